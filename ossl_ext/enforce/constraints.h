/* Local limits on what the holder of a key may speak for, whatever its certificate claims. */
#ifndef ENFORCE_CONSTRAINTS_H
#define ENFORCE_CONSTRAINTS_H

#include "core/constraint_rules.h"
#include "enforce/key_ring.h"
#include "enforce/signature_cache.h"

#include <stdatomic.h>

/*
 * The constraints of one folder. They are shared by reference, so that a verification applies them
 * without holding a lock.
 */
struct constraints {
    atomic_size_t references;
    struct constraints *next; /* another provider's; under LOCK_SETTINGS */
    struct key_ring *keys;    /* one for each constraint, in the same order */
    struct signature_cache *signatures;
    size_t count;
    struct constraint {
        char *file; /* the folder, a slash and the name */
        struct constraint_rules rules;
    } each[];
};

/* Reads every NAME.constraints in the folder, and the key in NAME.tal, NAME.cer or NAME.pem. */
struct constraints *constraints_load(const char *folder, rfc3779_error **error);

/* Both functions accept NULL. */
struct constraints *constraints_share(struct constraints *constraints);
void constraints_free(struct constraints *constraints);

/* The providers' constraints form one list for the process. NULL is passed over. */
void constraints_add_to_process(struct constraints *constraints);
void constraints_remove_from_process(struct constraints *constraints);

/*
 * These functions walk that list. constraints_next() takes ownership of its argument. The caller
 * frees the result.
 */
struct constraints *constraints_of_process(void);
struct constraints *constraints_next(struct constraints *constraints);

#endif
