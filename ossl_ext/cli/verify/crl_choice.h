/*
 * Choosing a CA's CRLs, once, among those that it has signed. They have two uses.
 *
 * libcrypto judges a certificate by one full CRL, and gets the few that it could prefer. But it
 * picks by date alone, and knows no deltas. So a certificate must also be on none of the CRLs in
 * force: those that have been issued, and that no CRL with a later date and number has replaced.
 */
#ifndef CLI_VERIFY_CRL_CHOICE_H
#define CLI_VERIFY_CRL_CHOICE_H

#include "cli/verify/verifier.h"

/* Fills in what each CA has to do with CRLs, and notes damaged ones as trouble. */
void choose_crls(struct verifier *verifier, unsigned jobs);

#endif
