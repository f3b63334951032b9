#include "cli/doctor/settings_trials.h"

#include "cli/base/memory.h"
#include "cli/doctor/capture.h"
#include "cli/doctor/test_certs.h"
#include "x509/compat.h"
#include "x509/constraints_folder.h"
#include "x509/key_file.h"

#include <openssl/ssl.h>

#include <string.h>

#define EVERYTHING "0/0, IPv6:::/0, AS0-4294967295"

static void shake_hands(SSL_CTX *ctx)
{
    SSL *client = or_exit(SSL_new(ctx));
    SSL *server = or_exit(SSL_new(ctx));
    BIO *wires[2];

    succeed_or_exit(BIO_new_bio_pair(&wires[0], 0, &wires[1], 0));
    SSL_set_bio(client, wires[0], wires[0]);
    SSL_set_bio(server, wires[1], wires[1]);
    SSL_set_verify(server, SSL_VERIFY_PEER, NULL);
    for (int flight = 0; flight < 3 && SSL_get_verify_result(server) == X509_V_OK; flight++) {
        SSL_connect(client);
        SSL_accept(server);
    }
    SSL_free(client);
    SSL_free(server);
}

bool checks_peer_address(EVP_PKEY *key)
{
    STACK_OF(X509) *chain = test_chain_new(CHAIN(HOLDING(EVERYTHING), HOLDING(EVERYTHING)), key);
    SSL_CTX *ctx = SSL_CTX_new(TLS_method());

    if (ctx != NULL) {
        SSL_CTX_set_security_level(ctx, 0);
        if (X509_STORE_add_cert(SSL_CTX_get_cert_store(ctx), sk_X509_value(chain, 1)) &&
            SSL_CTX_use_cert_and_key(ctx, sk_X509_value(chain, 0), key, NULL, true) > 0) {
            SSL_CTX_set_mode(ctx, SSL_MODE_NO_AUTO_CHAIN);
            shake_hands(ctx);
        }
    }
    SSL_CTX_free(ctx);
    sk_X509_pop_free(chain, X509_free);
    return take_our_error() == RFC3779_ERR_PEER;
}

/*
 * Returns the key that a constraints file limits. The provider has loaded, so one of these files
 * has it.
 */
static EVP_PKEY *key_beside(const char *path)
{
    EVP_PKEY *found = NULL;

    for (size_t i = 0; found == NULL && key_file_endings[i] != NULL; i++) {
        char *other =
            text_new("%.*s%s", (int)(strrchr(path, '.') - path), path, key_file_endings[i]);
        struct public_key key;

        if (key_file_read(other, &key) == NULL)
            found = d2i_PUBKEY(NULL, &(const unsigned char *){ASN1_STRING_get0_data(key.info)},
                               (long)string_size(key.info));
        public_key_clear(&key);
        free(other);
    }
    return found;
}

/*
 * We cannot sign for the anchor, but OpenSSL links certificates only if the kind of signature fits.
 */
static EVP_PKEY *key_like(EVP_PKEY *model)
{
    EVP_PKEY_CTX *ctx = model != NULL ? EVP_PKEY_CTX_new_from_pkey(NULL, model, NULL) : NULL;
    EVP_PKEY *key = NULL;

    if (ctx != NULL && EVP_PKEY_keygen_init(ctx) > 0)
        EVP_PKEY_keygen(ctx, &key);
    EVP_PKEY_CTX_free(ctx);
    return key;
}

bool applies_constraints(const char *path)
{
    struct capture capture = capture_start();
    EVP_PKEY *anchors = key_beside(path);
    EVP_PKEY *signer = key_like(anchors);
    const struct test_cert *chain =
        CHAIN({.resources = EVERYTHING, .key = anchors}, HOLDING(EVERYTHING));
    bool applies = signer != NULL && test_chain_verify(chain, signer) == RFC3779_ERR_CONSTRAINT;

    EVP_PKEY_free(signer);
    EVP_PKEY_free(anchors);
    free(capture_finish(capture));
    return applies;
}
