/*
 * What each certificate of a path holds.
 *
 * The library is the judge of that, but on each call it must compare every CA's list with the one
 * that it has decoded. Our certificates do not change. So what a CA holds is kept, and a
 * certificate that lies within that needs no call. Any fault is left to the library.
 */
#ifndef CLI_VERIFY_HOLDINGS_H
#define CLI_VERIFY_HOLDINGS_H

#include "cli/verify/verifier.h"

/* What a certificate lists or inherits. */
struct claims {
    rfc3779_set *set; /* NULL if its extensions are invalid under every profile */
    bool meet_policy;
};

/* The caller frees the set. */
struct claims claims_of_cert(const struct verifier *verifier, X509 *cert);

/* The CA keeps the set. */
struct claims claims_of_ca(const struct verifier *verifier, const struct ca *ca);

/* It is all zeros for a chain that reaches no anchor. */
struct holdings {
    rfc3779_set *of_leaf;               /* if it has no fault; otherwise `own` has it */
    const struct ca_holding *of_issuer; /* if NULL, `own` speaks for every depth */
    rfc3779_path *own;
    rfc3779_set *no_excess; /* the empty set, for where the library was not asked */
};

/* `chain` has the certificates of `path`, but may have another leaf, whose claims are given. */
struct holdings holdings_follow(const struct verifier *verifier, const struct cert_path *path,
                                const STACK_OF(X509) *chain, struct claims leaf);
void holdings_clear(struct holdings *holdings);

/* These answer as the library's functions for an rfc3779_path do. */
const rfc3779_set *held_at(const struct holdings *holdings, int depth);
const rfc3779_set *excess_at(const struct holdings *holdings, int depth);
const rfc3779_error *fault_at(const struct holdings *holdings, int depth);

#endif
