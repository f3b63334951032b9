/* What one run of `verify` goes by. Once it is set up, threads share it. */
#ifndef CLI_VERIFY_VERIFIER_H
#define CLI_VERIFY_VERIFIER_H

#include "cli/verify/ca_index.h"
#include "cli/verify/trouble.h"

#include <rfc3779/rfc3779.h>

enum revocation {
    CHECK_NONE,
    CHECK_LEAF,
    CHECK_ALL
};

struct verifier {
    X509_STORE *store; /* has the policy; its certificates serve only the constraints */
    struct ca_index cas;
    time_t time; /* one moment for the whole run, so that verdicts agree */
    unsigned policy;
    enum revocation revocation;
    bool partial_chain, has_constraints, has_seen_crls;
    rfc3779_set *required;       /* by -holds, or NULL */
    const struct ca *issuing_ca; /* with -issuer, the CA that is to sign; otherwise NULL */
    struct trouble trouble;
};

#endif
