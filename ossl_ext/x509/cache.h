/* Each certificate's decoded resources, kept until the certificate is freed. */
#ifndef X509_CACHE_H
#define X509_CACHE_H

#include "x509/extensions.h"

/* As decode_found(), where `found` is from `cert`. */
rfc3779_set *cache_decode(const X509 *cert, const struct found *found, unsigned flags,
                          rfc3779_error **error);

#endif
