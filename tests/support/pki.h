/* Certificates made in memory. All share one key, and their names link them. */
#ifndef SUPPORT_PKI_H
#define SUPPORT_PKI_H

#include "support/basics.h"

#include <openssl/x509v3.h>
#include <rfc3779/rfc3779.h>

/* Ed25519, unless pki_use_rsa() came first. */
EVP_PKEY *pki_key(void);
void pki_use_rsa(void);

/*
 * A signed CA certificate. Without an issuer it signs itself. `spec` is resources, or "-" for none,
 * after any of these words:
 *
 *   v2            RFC 8360's OIDs          noncritical   not critical
 *   ip=HEX        that IP extension        as=HEX        that AS extension
 *   router        a BGPsec router's EKU    foreign       an unknown critical extension
 *   expired       in the past              ee            not a CA; must come first
 *   certsign      the key usage of an RPKI CA
 */
X509 *pki_cert(const char *name, const char *spec, const X509 *issuer);
void pki_sign(X509 *cert);

/* A copy that has the key `own`, and that `signer` has signed. Takes `cert`. */
X509 *pki_rekey(X509 *cert, EVP_PKEY *own, EVP_PKEY *signer);

/* Like pki_chain(), but only the anchor has the shared key, and each other has one of its own. */
STACK_OF(X509) *pki_chain_with_own_keys(const char *specs);

/* A new key of the same kind as the shared one. */
EVP_PKEY *pki_new_key(void);

/* A copy that a stranger has signed. Takes `cert`. */
X509 *pki_forge(X509 *cert);

/* Specs between bars, anchor first, named a, b, c... The result has the leaf first. */
STACK_OF(X509) *pki_chain(const char *specs);
void pki_chain_free(STACK_OF(X509) *chain);

/* A store that trusts the chain's last certificate. */
X509_STORE *pki_store(STACK_OF(X509) *chain);

/* A context that is ready to verify the chain's first certificate. */
X509_STORE_CTX *pki_context(X509_STORE *store, STACK_OF(X509) *chain);

X509_EXTENSION *pki_extension(int nid, bool critical, const char *hex);

/* An extension's value, which may be changed in place. */
unsigned char *pki_bytes(const X509_EXTENSION *extension, size_t *size);

/* Loads the module named by $RFC3779_MODULE, with these lines in its section. NULL on failure. */
OSSL_PROVIDER *pki_load_provider(OSSL_LIB_CTX *libctx, const char *settings);
OSSL_PROVIDER *pki_load_provider_as(const char *name, OSSL_LIB_CTX *libctx, const char *settings);

#endif
