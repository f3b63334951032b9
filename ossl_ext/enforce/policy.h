/* The rules for a verification: its store's, as far as it has any, and otherwise the process's. */
#ifndef ENFORCE_POLICY_H
#define ENFORCE_POLICY_H

#include "core/settings.h"
#include "enforce/end_entity.h"

/*
 * The rules as they were at one moment. Under CONSTRAINED, `constraints` is NULL only if they could
 * not be loaded, and all resources are then refused.
 */
struct policy {
    unsigned settings;
    struct constraints_list *constraints; /* a reference of its own */
};

/* `store` may be NULL. The caller frees the constraints, or passes the policy on. */
struct policy policy_of(const X509_STORE *store);

/* Returns only that policy's settings, which is quicker. */
unsigned policy_settings(const X509_STORE *store);

/* For a caller without a store who chooses the flags. The provider's constraints still apply. */
struct policy policy_with_flags(unsigned flags);

static inline struct policy policy_share(struct policy policy)
{
    return (struct policy){policy.settings, constraints_list_share(policy.constraints)};
}

/* Takes ownership of `policy`. */
void policy_set_for_process(struct policy policy);

/*
 * Gives the store a policy of its own, which so far replaces nothing, unless it has one. Returns
 * false if memory runs out.
 */
bool policy_attach(X509_STORE *store);

/*
 * Replaces the settings in `part`, which is POLICY_FLAGS or CONSTRAINED, in one step that cannot
 * fail. The store must have a policy. Takes ownership of `changed`.
 */
void policy_change(X509_STORE *store, unsigned part, struct policy changed);

/* Follows the resources down a chain. Takes ownership of `policy`. The caller frees the result. */
rfc3779_path *policy_follow(struct policy policy, const struct built_chain *built,
                            rfc3779_error **error);

#endif
