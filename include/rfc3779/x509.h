/*
 * Certificates and extensions
 */
#ifndef RFC3779_X509_H
#define RFC3779_X509_H

#include <openssl/core.h>
#include <openssl/x509.h>
#include <rfc3779/set.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Returns what a certificate claims, or the empty set if it has neither extension. It verifies
 * nothing, and does not resolve "inherit". To authorise a peer, use rfc3779_set_from_ssl() or
 * rfc3779_set_from_store_ctx().
 */
rfc3779_set *rfc3779_set_from_cert(const X509 *cert, unsigned flags, rfc3779_error **error);

/* Returns what a certificate request asks for. */
rfc3779_set *rfc3779_set_from_request(X509_REQ *request, unsigned flags, rfc3779_error **error);

/* Reads one extension of RFC 3779 or RFC 8360. */
rfc3779_set *rfc3779_set_from_extension(X509_EXTENSION *extension, unsigned flags,
                                        rfc3779_error **error);

/*
 * Returns a critical extension with the set's resources of that kind. `nid` is
 * NID_sbgp_ipAddrBlock, NID_sbgp_autonomousSysNum, or either with v2 appended.
 */
X509_EXTENSION *rfc3779_set_to_extension(const rfc3779_set *set, int nid, rfc3779_error **error);

/* Receives one finding. The finding is valid only until this function returns. */
typedef void rfc3779_lint_fn(const rfc3779_error *finding, void *arg);

/*
 * Calls `report` for each fault, lapse and unmet SHOULD in the resource extensions among
 * `extensions`, which may be NULL if there are none. Returns true if it could complete the check,
 * even if it reported findings.
 *
 * Unless `meaning` is NULL, it stores there the set that the extensions clearly mean, or NULL if
 * their meaning is not clear. The caller frees that set. Encoding it gives the canonical form of
 * the extensions.
 */
bool rfc3779_lint(const STACK_OF(X509_EXTENSION) *extensions, unsigned flags,
                  rfc3779_lint_fn *report, void *arg, rfc3779_set **meaning, rfc3779_error **error);

/* The options of rfc3779_register_handlers(), combined with |. */
enum {
    RFC3779_REPLACE_BUILTIN = 0x100, /* as the provider's replace-builtin = yes */
    RFC3779_NO_ISSUER_CHECK = 0x200  /* as the provider's issuer-check = no */
};

/*
 * Makes OpenSSL print and create the extensions through this library, until the process ends. If
 * OpenSSL has its own handlers, they stay unless you give RFC3779_REPLACE_BUILTIN. A later call
 * replaces the options. Call it before other threads use certificates, because OpenSSL does not
 * lock its list of handlers. Verification does not need this call.
 */
bool rfc3779_register_handlers(unsigned options, rfc3779_error **error);

/*
 * The provider's entry point, which rfc3779.so calls. A program that links this library can pass it
 * to OSSL_PROVIDER_add_builtin(), and then does not need rfc3779.so.
 */
int rfc3779_provider_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in,
                          const OSSL_DISPATCH **out, void **provctx);

#ifdef __cplusplus
}
#endif

#endif
