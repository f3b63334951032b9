/*
 * Choosing a CA's CRLs, once.
 *
 * libcrypto judges the full CRLs that the CA has signed. But it looks at only one of them, which it
 * picks by date alone, and it knows no deltas. So a certificate must also be on none of the CRLs in
 * force: those that have been issued, and that no CRL with a later date and number has replaced.
 */
#ifndef CLI_VERIFY_CRLS_H
#define CLI_VERIFY_CRLS_H

#include "cli/verify/verifier.h"

/* Fills in the CRLs of each CA that has a height, and notes damaged ones as trouble. */
void choose_crls(struct verifier *verifier, unsigned jobs);

/* Whether it is a full CRL that was found to have the CA's signature. */
bool has_signed_crl(const struct ca *ca, const X509_CRL *crl);

/* Those for libcrypto to judge the certificate at that depth by. The caller frees all of it. */
STACK_OF(X509_CRL) *full_crls_for(const struct verifier *verifier, const struct cert_path *path,
                                  int depth);

/* Whether a CRL in force lists the certificate at that depth. */
bool is_revoked(const struct verifier *verifier, const struct cert_path *path, int depth);

#endif
