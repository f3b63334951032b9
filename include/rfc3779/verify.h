/*
 * Enforcement and authorisation
 */
#ifndef RFC3779_VERIFY_H
#define RFC3779_VERIFY_H

#include <openssl/x509.h>
#include <rfc3779/set.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Makes later verifications with `store` check resources under `flags`. The flags take the place of
 * the provider's `profile` and `reconsidered`. The store's verify callback stays in place, and
 * receives the faults.
 *
 * For TLS, pass the store that verifies peers. That is the verify store if the program has set one,
 * as with SSL_CTX_set1_verify_cert_store(), and only otherwise that of SSL_CTX_get_cert_store().
 * Each context's store, and each new store that a reload makes, needs a call of its own.
 *
 * Make a store's first call, of this function or the next, before other threads use the store.
 * Later calls are safe beside running threads. Each verification, and each function that reads the
 * store's flags and constraints, then goes wholly by the old ones or wholly by the new ones.
 */
bool rfc3779_store_enforce(X509_STORE *store, unsigned flags, rfc3779_error **error);

/*
 * Reads each NAME.constraints in `folder`, with the key in NAME.tal, NAME.cer or NAME.pem, and
 * applies them to later verifications with `store`. The rules are in provider-rfc3779(7). These
 * constraints take the place of the provider's. If `folder` is NULL, the store has no constraints.
 *
 * The call also turns the resource check on. Call it again to reload the folder. The old
 * constraints hold until it has read all files. If a file is bad, the call fails, and the store
 * refuses chains with resources until a later call succeeds. TLS sessions that exist already can
 * still be resumed, unless the program changes its session ID context.
 */
bool rfc3779_store_constrain(X509_STORE *store, const char *folder, rfc3779_error **error);

/*
 * A verify callback that checks resources, for X509_STORE_set_verify_cb() and SSL_CTX_set_verify().
 * It uses the flags of the store if it has any, or else the provider's settings, or else the
 * standard profile. To use it in your own callback, start with `ok = rfc3779_verify_cb(ok, ctx);`
 * and continue as if OpenSSL had passed that value.
 */
int rfc3779_verify_cb(int ok, X509_STORE_CTX *ctx);

/*
 * Returns the last resource fault that was reported in `ctx`, or NULL. The result is valid until
 * the next fault is reported or the context is cleaned up.
 */
const rfc3779_error *rfc3779_store_ctx_fault(X509_STORE_CTX *ctx);

/*
 * Returns what the peer of a TLS connection validly holds, with "inherit" resolved. Call it after
 * the handshake, or in a callback that stores the new session or makes its ticket.
 *
 * It checks the resources from the trust anchor down, and fails if it finds a fault. It goes by the
 * store that the connection has now, with that store's present anchors, flags and constraints. So a
 * reload or SSL_set_SSL_CTX() can change the result. Take the set once, right after the handshake.
 *
 * It fails with RFC3779_ERR_UNVERIFIED unless this peer was verified in this handshake, and that
 * store or a record in the DNS (DANE) trusts the chain. So it fails on a resumed session. It also
 * fails if a verify callback has tolerated an error without resetting it by
 * X509_STORE_CTX_set_error(ctx, X509_V_OK). That erases earlier errors too, so such a callback must
 * return 0 for all that it does not tolerate.
 */
rfc3779_set *rfc3779_set_from_ssl(SSL *ssl, rfc3779_error **error);

/*
 * Works like rfc3779_set_from_ssl(), for the chain in `ctx`. Call it after X509_verify_cert(), or
 * in the verify callback for depth 0. It fails with RFC3779_ERR_UNVERIFIED unless the context's
 * error is X509_V_OK and a certificate of the chain is trusted. So a callback that tolerates an
 * error must reset it here too.
 */
rfc3779_set *rfc3779_set_from_store_ctx(X509_STORE_CTX *ctx, rfc3779_error **error);

/*
 * Works like rfc3779_set_from_ssl(), for a chain that starts with the end entity and ends with a
 * certificate that the caller trusts. It checks neither trust nor signatures. The provider's
 * constraints apply, and those of a store do not.
 *
 * Prefer the two functions above. With a partial chain or DANE, the last certificate of OpenSSL's
 * chain can be one that the peer made up.
 */
rfc3779_set *rfc3779_set_from_chain(const STACK_OF(X509) *chain, unsigned flags,
                                    rfc3779_error **error);

/*
 * What each certificate of a certification path validly holds, and what it claims in excess. The
 * end entity has depth 0.
 */
typedef struct rfc3779_path rfc3779_path;

/*
 * Computes the resources of each certificate in a chain that starts with the end entity and ends
 * with the trust anchor. It checks neither trust nor signatures. A faulty certificate does not make
 * the call fail, so call rfc3779_path_fault() for each depth.
 */
rfc3779_path *rfc3779_path_new(const STACK_OF(X509) *chain, unsigned flags, rfc3779_error **error);

/*
 * Works like rfc3779_path_new(), with the flags and constraints of `store`. The constraints apply
 * to the certificate at depth 0. If the chain ends in no root, each key of the constraints may be
 * tried on its last signature, so do not pass a chain that a stranger has sent.
 */
rfc3779_path *rfc3779_path_from_store(const X509_STORE *store, const STACK_OF(X509) *chain,
                                      rfc3779_error **error);

/*
 * Returns the verified resource set (RFC 8360) at `depth`. This is the part of what the certificate
 * claims or inherits that its issuer validly holds. It is empty if the certificate's extensions are
 * invalid. This function and the next two return NULL for a depth outside the chain.
 */
const rfc3779_set *rfc3779_path_held(const rfc3779_path *path, int depth);

/*
 * Returns what the certificate claims and its issuer does not validly hold. The set may be empty.
 */
const rfc3779_set *rfc3779_path_excess(const rfc3779_path *path, int depth);

/*
 * Returns the fault that makes the certificate invalid, or NULL. An excess that RFC 8360 allows is
 * not a fault.
 */
const rfc3779_error *rfc3779_path_fault(const rfc3779_path *path, int depth);

/* Frees a path. */
void rfc3779_path_free(rfc3779_path *path);

#ifdef __cplusplus
}
#endif

#endif
