/* The CRLs that speak for a certificate of a path, among those that crl_choice.h has chosen. */
#ifndef CLI_VERIFY_CRLS_H
#define CLI_VERIFY_CRLS_H

#include "cli/verify/ca_index.h"

/*
 * Returns those for libcrypto to judge the certificate at that depth by. Each has been signed by
 * the CA that libcrypto will take for its signer. The caller frees all of it.
 */
STACK_OF(X509_CRL) *crls_for_libcrypto(const struct cert_path *path, int depth);

/* Returns a CRL in force that lists the certificate at that depth, or NULL. */
const struct crl_file *revoking_crl(const struct cert_path *path, int depth);

#endif
