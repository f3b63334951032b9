/* Refusing to issue what the issuer does not hold. */
#ifndef HANDLERS_ISSUANCE_H
#define HANDLERS_ISSUANCE_H

#include <openssl/x509v3.h>
#include <rfc3779/set.h>

/* Passes where `ctx` names no issuer, or one that signs itself. */
bool issuance_check(const X509V3_CTX *ctx, const rfc3779_set *wanted, rfc3779_error **error);

#endif
