/* The program's libssl, found at run time so that a program without one does not gain it. */
#ifndef ENFORCE_TLS_H
#define ENFORCE_TLS_H

#include <openssl/ssl.h>

#define LIBSSL_FUNCTIONS(X)                                                                        \
    X(SSL_get_ex_data_X509_STORE_CTX_idx)                                                          \
    X(SSL_get0_dane_authority)                                                                     \
    X(SSL_get0_dane_tlsa)                                                                          \
    X(SSL_get_verify_result)                                                                       \
    X(SSL_set_verify_result)                                                                       \
    X(SSL_get0_verified_chain)                                                                     \
    X(SSL_get0_peer_certificate)                                                                   \
    X(SSL_get_state)                                                                               \
    X(SSL_session_reused)                                                                          \
    X(SSL_state_string)                                                                            \
    X(SSL_SESSION_get_protocol_version)                                                            \
    X(SSL_is_server)                                                                               \
    X(SSL_get_rfd)                                                                                 \
    X(SSL_get_session)                                                                             \
    X(SSL_set_num_tickets)                                                                         \
    X(SSL_SESSION_set1_id_context)                                                                 \
    X(SSL_ctrl)                                                                                    \
    X(SSL_get_SSL_CTX)                                                                             \
    X(SSL_CTX_get_cert_store)

#define LIBSSL_MEMBER(name) __typeof__(name) *(name);

struct libssl {
    LIBSSL_FUNCTIONS(LIBSSL_MEMBER)
};

/* Returns NULL as long as the program has not loaded libssl. */
const struct libssl *libssl(void);

/*
 * Returns the connection whose peer is being verified, or NULL. If there is one, libssl() is not
 * NULL.
 */
SSL *tls_connection(const X509_STORE_CTX *ctx);

#endif
