/* TLS in memory. Needs libssl. */
#ifndef SUPPORT_HANDSHAKE_H
#define SUPPORT_HANDSHAKE_H

#include "support/pki.h"

#include <openssl/ssl.h>

/* An end that presents the first `count` certificates of the chain. */
static inline SSL *presenting(SSL_CTX *ctx, STACK_OF(X509) *chain, int count)
{
    SSL *ssl = SSL_new(ctx);

    NEED(ssl != NULL && SSL_use_certificate(ssl, sk_X509_value(chain, 0)) &&
         SSL_use_PrivateKey(ssl, pki_key()));
    SSL_set_mode(ssl, SSL_MODE_NO_AUTO_CHAIN);
    for (int i = 1; i < count; i++)
        NEED(SSL_add1_chain_cert(ssl, sk_X509_value(chain, i)));
    return ssl;
}

static inline void shake_hands(SSL *client, SSL *server)
{
    BIO *wires[2];

    NEED(BIO_new_bio_pair(&wires[0], 0, &wires[1], 0));
    SSL_set_bio(client, wires[0], wires[0]);
    SSL_set_bio(server, wires[1], wires[1]);
    for (int flight = 0; flight < 2; flight++) {
        SSL_connect(client);
        SSL_accept(server);
    }
}

#endif
