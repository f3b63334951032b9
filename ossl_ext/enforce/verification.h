/*
 * Our state for one verification, from when it first needs any to X509_STORE_CTX_cleanup(). Most
 * never do. docs/architecture.md draws the stages.
 */
#ifndef ENFORCE_VERIFICATION_H
#define ENFORCE_VERIFICATION_H

#include "attach/table.h"
#include "enforce/policy.h"

#include <rfc3779/verify.h>

enum stage {
    STAGE_UNCHECKED,  /* also that of a verification without state */
    STAGE_DESCENDING, /* rfc3779_verify_cb() has checked from the anchor down to `reached` */
    STAGE_AGREED,     /* checked, and OpenSSL's own check stands as a second opinion */
    STAGE_SUPERSEDED  /* checked, and OpenSSL's own check would be wrong, so its errors are dropped
                       */
};

/* What a callback sees of an error. */
struct context_error {
    int error, depth;
    X509 *cert;
};

struct verification {
    struct attachment attachment;
    enum stage stage;
    int reached;
    struct context_error standing; /* This is restored when we drop an error. */
    rfc3779_error *fault;          /* the last that was reported */
    bool keeps_policy;
    struct policy policy;
};

/*
 * verification_find() returns NULL if there is no state yet. verification_get() creates it, and
 * returns NULL if memory runs out.
 */
struct verification *verification_find(X509_STORE_CTX *ctx);
struct verification *verification_get(X509_STORE_CTX *ctx);

/* Returns the policy that the verification keeps, or else the present one, as policy_of() does. */
struct policy verification_policy(X509_STORE_CTX *ctx);

/* Makes the verification end under that policy. Returns false if memory runs out. */
bool verification_keep_policy(X509_STORE_CTX *ctx, struct policy policy);

/* Notes the context's error as the one that stands. Returns false if memory runs out. */
bool verification_note_standing(X509_STORE_CTX *ctx);
void verification_restore_standing(X509_STORE_CTX *ctx);

void context_error_set(X509_STORE_CTX *ctx, struct context_error verdict);

#endif
