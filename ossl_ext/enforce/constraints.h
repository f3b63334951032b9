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
    struct key_ring *keys; /* one for each constraint, in the same order */
    struct signature_cache *signatures;
    size_t count;
    struct constraint {
        char *file; /* the folder, a slash and the name */
        struct constraint_rules rules;
    } each[];
};

/* Reads every NAME.constraints in the folder, and the key in NAME.tal, NAME.cer or NAME.pem. */
struct constraints *constraints_load(const char *folder, rfc3779_error **error);

/* Accepts NULL, as the functions that share and free a list do. */
void constraints_free(struct constraints *constraints);

/* The folders of a policy: one for a store, and one for each provider. It is filled only once. */
struct constraints_list {
    atomic_size_t references;
    size_t count;
    struct constraints *each[];
};

/* Returns an empty list with room for `most` folders, or NULL if memory runs out. */
struct constraints_list *constraints_list_new(size_t most);

/* The list takes a reference of its own. */
void constraints_list_add(struct constraints_list *list, struct constraints *constraints);

struct constraints_list *constraints_list_share(struct constraints_list *list);
void constraints_list_free(struct constraints_list *list);

#endif
