/* The way from a verification to the TLS connection that has asked for it. */
#ifndef ENFORCE_TLS_H
#define ENFORCE_TLS_H

#include <openssl/ssl.h>

/*
 * Returns the connection whose peer is being verified, or NULL. A second copy of libssl in the
 * process has an index of its own, so its connections are not seen.
 */
static inline SSL *tls_connection(const X509_STORE_CTX *ctx)
{
    int index = SSL_get_ex_data_X509_STORE_CTX_idx();

    return index >= 0 ? X509_STORE_CTX_get_ex_data(ctx, index) : NULL;
}

#endif
