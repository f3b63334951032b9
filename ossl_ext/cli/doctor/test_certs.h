/* Certificates made in memory, and what plain libcrypto calls make of them. */
#ifndef CLI_DOCTOR_TEST_CERTS_H
#define CLI_DOCTOR_TEST_CERTS_H

#include <rfc3779/rfc3779.h>

struct test_cert {
    const char *resources;
    bool reconsidered, is_ca;
    EVP_PKEY *key; /* NULL for the signer's */
};

#define CHAIN(...) ((const struct test_cert[]){__VA_ARGS__, {0}})
#define HOLDING(text)                                                                              \
    {                                                                                              \
        .resources = (text)                                                                        \
    }

/*
 * Returns a certificate that is named after its depth below the anchor. Without an issuer it is
 * self-signed. The caller frees the result.
 */
X509 *test_cert_new(struct test_cert spec, const X509 *issuer, EVP_PKEY *signer);

/*
 * `specs` starts with the anchor, and ends with an entry whose resources are NULL. The chain has
 * the leaf first. The caller frees the result.
 */
STACK_OF(X509) *test_chain_new(const struct test_cert *specs, EVP_PKEY *signer);

/* Empties OpenSSL's error queue. Returns the code of our first error there, or RFC3779_OK. */
rfc3779_code take_our_error(void);

/*
 * Returns why X509_verify_cert() refuses the chain, which is RFC3779_ERR_UNVERIFIED if we gave no
 * reason, or else RFC3779_OK. The chain's signatures are not held against it.
 */
rfc3779_code test_chain_verify(const struct test_cert *specs, EVP_PKEY *signer);

#endif
