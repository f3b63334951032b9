/* The effective set of a verified leaf. */
#include "core/error.h"
#include "core/set.h"
#include "enforce/anchor.h"
#include "enforce/policy.h"

#include <openssl/ssl.h>

#include <string.h>

/* OpenSSL 3.0.3 added this. A build against earlier headers may well run on a later libssl. */
#ifndef SSL_CTRL_GET_VERIFY_CERT_STORE
#define SSL_CTRL_GET_VERIFY_CERT_STORE 137
#endif

/* Takes ownership of `path`, which may be NULL. The caller frees the result. */
static rfc3779_set *held_by_leaf(rfc3779_path *path, rfc3779_error **error)
{
    if (path == NULL)
        return NULL;
    rfc3779_error *fault = path_take_fault(path, path->length - 1, 0);
    rfc3779_set *held = fault == NULL ? set_share(path->links[0].held) : NULL;

    if (fault != NULL)
        error_store(error, fault);
    rfc3779_path_free(path);
    return held;
}

static bool require_verified(long verdict, rfc3779_error **error)
{
    return verdict == X509_V_OK ||
           FAIL(error, RFC3779_ERR_UNVERIFIED, "the chain is not verified: %s",
                X509_verify_cert_error_string(verdict));
}

static rfc3779_set *held_under(struct built_chain built, rfc3779_error **error)
{
    if (built.anchor.trust != TRUST_NONE)
        return held_by_leaf(policy_follow(policy_of(built.store), &built, error), error);
    FAIL(error, RFC3779_ERR_UNVERIFIED,
         "no certificate of the chain is trusted, so nothing vouches for its resources");
    return NULL;
}

rfc3779_set *rfc3779_set_from_chain(const STACK_OF(X509) *chain, unsigned flags,
                                    rfc3779_error **error)
{
    struct built_chain built = built_by_caller(NULL, chain);

    if (!require_policy(flags, error))
        return NULL;
    return held_by_leaf(policy_follow(policy_with_flags(flags), &built, error), error);
}

rfc3779_path *rfc3779_path_from_store(const X509_STORE *store, const STACK_OF(X509) *chain,
                                      rfc3779_error **error)
{
    struct built_chain built = built_by_caller(store, chain);

    return require(store, "store", error) ? policy_follow(policy_of(store), &built, error) : NULL;
}

static bool starts_with(const STACK_OF(X509) *chain, const X509 *cert)
{
    return cert != NULL && sk_X509_num(chain) > 0 && X509_cmp(sk_X509_value(chain, 0), cert) == 0;
}

rfc3779_set *rfc3779_set_from_store_ctx(X509_STORE_CTX *ctx, rfc3779_error **error)
{
    if (!require(ctx, "context", error) || !require_verified(X509_STORE_CTX_get_error(ctx), error))
        return NULL;
    const STACK_OF(X509) *chain = X509_STORE_CTX_get0_chain(ctx);

    if (starts_with(chain, X509_STORE_CTX_get0_cert(ctx)))
        return held_under(built_by_context(ctx), error);
    FAIL(error, RFC3779_ERR_UNVERIFIED, "the chain is not verified: call X509_verify_cert() first");
    return NULL;
}

/* Returns the store that libssl verifies this connection's peer against. */
static X509_STORE *store_of(SSL *ssl)
{
    X509_STORE *store = NULL;

    SSL_ctrl(ssl, SSL_CTRL_GET_VERIFY_CERT_STORE, 0, &store);
    return store != NULL ? store : SSL_CTX_get_cert_store(SSL_get_SSL_CTX(ssl));
}

/*
 * Before TLS 1.3 a ticket comes ahead of the server's Finished. The session is asked because QUIC,
 * which uses TLS 1.3, has a version number of its own.
 */
static bool tickets_follow_handshake(const SSL *ssl)
{
    const SSL_SESSION *session = SSL_get_session(ssl);

    return session != NULL && SSL_SESSION_get_protocol_version(session) == TLS1_3_VERSION;
}

/*
 * Anybody can send a certificate. The peer has proved that it has the key once the handshake is
 * over, and also where the callbacks that store a session run.
 *
 * The states go by name, because OpenSSL renumbers them under the same soname. Only TLS_ST_OK has
 * always kept its number. We need that one, as a connection that breaks later is named "SSLERR".
 */
static bool peer_has_proved_its_key(const SSL *ssl)
{
    static const char reads_ticket[] = "TRST";
    static const char *const writes_ticket_or_updates_keys[] = {"TWST",  "TWSKU", "TWCKU",
                                                                "TRSKU", "TRCKU", NULL};
    const char *state = SSL_state_string(ssl);

    for (const char *const *name = writes_ticket_or_updates_keys; *name != NULL; name++)
        if (strcmp(state, *name) == 0)
            return true;
    return SSL_get_state(ssl) == TLS_ST_OK ||
           (strcmp(state, reads_ticket) == 0 && tickets_follow_handshake(ssl));
}

/*
 * SSL_clear() keeps the chain of the previous peer, so this returns the chain only if it is that of
 * the present one. On a resumed session, the peer signs only if it authenticates anew.
 */
static const STACK_OF(X509) *chain_of_present_peer(SSL *ssl)
{
    const STACK_OF(X509) *chain = SSL_get0_verified_chain(ssl);
    int digest;
    bool was_verified_anew =
        !SSL_session_reused(ssl) || SSL_ctrl(ssl, SSL_CTRL_GET_PEER_SIGNATURE_NID, 0, &digest) > 0;

    return was_verified_anew && starts_with(chain, SSL_get0_peer_certificate(ssl)) ? chain : NULL;
}

rfc3779_set *rfc3779_set_from_ssl(SSL *ssl, rfc3779_error **error)
{
    if (!require(ssl, "connection", error))
        return NULL;
    const STACK_OF(X509) *chain = chain_of_present_peer(ssl);
    X509_STORE *store = store_of(ssl);

    if (!require_verified(SSL_get_verify_result(ssl), error) || !require_chain(chain, error))
        return NULL;
    if (peer_has_proved_its_key(ssl))
        return held_under(built_by_connection(ssl, store, chain), error);
    FAIL(error, RFC3779_ERR_UNVERIFIED, "the peer is not verified: the handshake is not complete");
    return NULL;
}
