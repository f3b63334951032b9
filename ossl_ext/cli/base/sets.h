/* What the library does for sets, but has no name for. */
#ifndef CLI_BASE_SETS_H
#define CLI_BASE_SETS_H

#include "cli/base/memory.h"

#include <rfc3779/rfc3779.h>

/* No set holds a family that is "inherit", not even the set itself. */
static inline bool inherits(const rfc3779_set *set)
{
    return !rfc3779_set_contains(set, set);
}

/* The copy shares the set's lists, so it is cheap. The caller frees it. */
static inline rfc3779_set *copy_of(const rfc3779_set *set)
{
    return or_exit(rfc3779_set_resolve(set, set, NULL));
}

#endif
