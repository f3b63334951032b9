/* The rules for a verification: its store's, else the process's. */
#ifndef ENFORCE_POLICY_H
#define ENFORCE_POLICY_H

#include "x509/path.h"

/* As settings_get(). It has ENFORCING unless nobody has asked for that. `store` may be NULL. */
unsigned policy_of(const X509_STORE *store);

/* Fails only for memory. */
bool policy_set_flags(X509_STORE *store, unsigned flags);

/* Follows a chain under the store's policy. */
rfc3779_path *policy_follow(const X509_STORE *store, const STACK_OF(X509) *chain,
                            struct anchor anchor, rfc3779_error **error);

#endif
