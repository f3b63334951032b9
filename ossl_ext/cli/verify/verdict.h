/* The verdict on one object, with every reason why it fails. */
#ifndef CLI_VERIFY_VERDICT_H
#define CLI_VERIFY_VERDICT_H

#include "cli/verify/holdings.h"
#include "cli/verify/problem.h"

struct verdict {
    STACK_OF(X509) *chain; /* as far as it could be built; it borrows the certificates */
    struct claims claims;  /* of the leaf */
    struct holdings holdings;
    rfc3779_set *missing; /* what the leaf lacks of the required; NULL if not asked or not known */
    struct problems problems;
    bool has_valid_path;
    bool holds_payload; /* the leaf was found to hold all that its object speaks for */
};

/*
 * Follows the resources down a path that has been validated, with `leaf` in the first place. Takes
 * ownership of `problems`, which are those that the validation found.
 */
void verdict_start(struct verdict *verdict, const struct verifier *verifier, X509 *leaf,
                   const struct cert_path *path, struct problems problems);
void verdict_clear(struct verdict *verdict);

/* The verdict or the CA keeps the set. */
struct claims claims_at(const struct verdict *verdict, const struct verifier *verifier, int depth);

/* Whether the path is valid and gives the leaf all that it claims, so that no other gives more. */
bool holds_all_it_can(const struct verdict *verdict);

/* The part of `wanted` that no fault from `depth` upwards explains. Takes ownership of `wanted`. */
rfc3779_set *unexplained(const struct verdict *verdict, int depth, rfc3779_set *wanted);

static inline bool verdict_passed(const struct verdict *verdict)
{
    return verdict->problems.count == 0;
}

#endif
