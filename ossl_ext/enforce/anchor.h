/* Only what is trusted may grant, and the top of OpenSSL's chain is not always that. */
#ifndef ENFORCE_ANCHOR_H
#define ENFORCE_ANCHOR_H

#include "x509/path.h"

/* A chain, and all that is known of how it came to be trusted. */
struct built_chain {
    const STACK_OF(X509) *chain;
    struct anchor anchor;
    const X509_STORE *store; /* or NULL */
    X509_STORE_CTX *ctx;     /* that built it, or NULL */
    bool is_tls_peers;       /* Set for a TLS peer's chain if `ctx` is NULL. */
};

struct built_chain built_by_context(X509_STORE_CTX *ctx);

/* For a connection's verified chain, and the store that it has now. */
struct built_chain built_by_connection(SSL *ssl, X509_STORE *store, const STACK_OF(X509) *chain);

/* For a chain whose last certificate the caller trusts. */
static inline struct built_chain built_by_caller(const X509_STORE *store,
                                                 const STACK_OF(X509) *chain)
{
    return (struct built_chain){chain, anchor_at_top(chain), .store = store};
}

#endif
