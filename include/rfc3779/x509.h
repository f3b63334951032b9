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
 * Returns what a certificate claims: the empty set if it has neither extension. Nothing is
 * verified, and "inherit" stays. To authorise, use rfc3779_set_from_ssl() or
 * rfc3779_set_from_store_ctx().
 */
rfc3779_set *rfc3779_set_from_cert(const X509 *cert, unsigned flags, rfc3779_error **error);

/* Returns what a certificate request asks for. */
rfc3779_set *rfc3779_set_from_request(X509_REQ *request, unsigned flags, rfc3779_error **error);

/* Reads one extension: id-pe 7, 8, 28 or 29. */
rfc3779_set *rfc3779_set_from_extension(X509_EXTENSION *extension, unsigned flags,
                                        rfc3779_error **error);

/*
 * Returns a critical extension with the set's resources of that kind. `nid` is
 * NID_sbgp_ipAddrBlock, NID_sbgp_autonomousSysNum, or either with v2 appended.
 */
X509_EXTENSION *rfc3779_set_to_extension(const rfc3779_set *set, int nid, rfc3779_error **error);

/* Receives one finding, which lasts until it returns. */
typedef void rfc3779_lint_fn(const rfc3779_error *finding, void *arg);

/*
 * Calls `report` for every fault, lapse and unmet SHOULD in the resource extensions among
 * `extensions`, which may be NULL for none. Findings are no failure: it returns true if it could
 * look at everything. Unless `meaning` is NULL, it stores there the set that the extensions plainly
 * mean, whose encoding is their canonical form, or NULL if they have no plain meaning.
 */
bool rfc3779_lint(const STACK_OF(X509_EXTENSION) *extensions, unsigned flags,
                  rfc3779_lint_fn *report, void *arg, rfc3779_set **meaning, rfc3779_error **error);

/* The options of rfc3779_register_handlers(), combined with |. */
enum {
    RFC3779_REPLACE_BUILTIN = 0x100, /* as the provider's replace-builtin = yes */
    RFC3779_NO_ISSUER_CHECK = 0x200  /* as the provider's issuer-check = no */
};

/*
 * Makes OpenSSL print and create the extensions through this library, for the rest of the process.
 * Where OpenSSL has its own handlers they stay, unless RFC3779_REPLACE_BUILTIN is given. A later
 * call replaces the options. OpenSSL's list of handlers has no lock, so call it before other
 * threads use certificates. Verification does not need it.
 */
bool rfc3779_register_handlers(unsigned options, rfc3779_error **error);

/*
 * The provider's entry point, which rfc3779.so calls. A program that links this library can give it
 * to OSSL_PROVIDER_add_builtin() and do without the module.
 */
int rfc3779_provider_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in,
                          const OSSL_DISPATCH **out, void **provctx);

#ifdef __cplusplus
}
#endif

#endif
