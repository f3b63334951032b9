/* The rules for a verification: its store's, as far as it has any, and otherwise the process's. */
#ifndef ENFORCE_POLICY_H
#define ENFORCE_POLICY_H

#include "enforce/constraints.h"
#include "x509/path.h"

/* As settings_get(). It has ENFORCING unless nobody has asked for that. `store` may be NULL. */
unsigned policy_of(const X509_STORE *store);

/*
 * These fail only for memory. The second takes the constraints, which are NULL for none; with
 * `failed`, they could not be loaded, and all resources are refused.
 */
bool policy_set_flags(X509_STORE *store, unsigned flags);
bool policy_set_constraints(X509_STORE *store, struct constraints *constraints, bool failed);

/* A provider's, which it keeps. NULL is passed over. */
void policy_add_process_constraints(struct constraints *constraints);
void policy_remove_process_constraints(const struct constraints *constraints);

/* Follows a chain under `policy`, which is from policy_of(store) or stands in for that. */
rfc3779_path *policy_follow(const X509_STORE *store, unsigned policy, const STACK_OF(X509) *chain,
                            struct anchor anchor, rfc3779_error **error);

#endif
