/* Lines of "allow" and "deny", as in rpki-client's .constraints files. */
#ifndef CORE_ALLOWANCE_H
#define CORE_ALLOWANCE_H

#include <rfc3779/set.h>

#include <stdio.h>

struct allowance {
    rfc3779_set *allowed, *denied;
};

/* The error names the line. Either way the allowance needs allowance_clear(). */
bool allowance_read(struct allowance *allowance, FILE *file, rfc3779_error **error);
void allowance_clear(struct allowance *allowance);

/*
 * The part of `set` that is not denied and, if any resource of its kind is allowed, is allowed. A
 * SAFI makes no difference, and "inherit" is dropped. NULL for want of memory.
 */
rfc3779_set *allowance_cut(const struct allowance *allowance, const rfc3779_set *set);

#endif
