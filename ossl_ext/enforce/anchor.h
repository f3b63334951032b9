/* Only what is trusted may grant, and the top of OpenSSL's chain is not always that. */
#ifndef ENFORCE_ANCHOR_H
#define ENFORCE_ANCHOR_H

#include "x509/path.h"

/* For the chain that `ctx` has built. */
struct anchor anchor_of_context(X509_STORE_CTX *ctx);

/* For a connection's verified chain, against the store that verified it. */
struct anchor anchor_of_connection(SSL *ssl, X509_STORE *store, const STACK_OF(X509) *chain);

#endif
