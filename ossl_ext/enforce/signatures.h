/* Who has signed a certificate. Signatures are checked in the certificate's library context. */
#ifndef ENFORCE_SIGNATURES_H
#define ENFORCE_SIGNATURES_H

#include "enforce/answer.h"
#include "enforce/signature_cache.h"

/* Whether the key of `issuer` has signed `cert`. It is ANSWER_MAYBE if OpenSSL cannot check that.
 */
enum answer signature_is_by(struct signature_cache *cache, X509 *cert, X509 *issuer);

/*
 * Marks the keys that have signed the certificate. If this OpenSSL cannot check its signature, that
 * is each key that might have. Returns false if memory runs out.
 */
bool signature_mark_signers(struct signature_cache *cache, X509 *cert, const struct key_ring *ring,
                            key_marks *marks);

#endif
