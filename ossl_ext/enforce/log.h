/* The `log` setting: most programs refuse a chain without showing OpenSSL's error queue. */
#ifndef ENFORCE_LOG_H
#define ENFORCE_LOG_H

#include <openssl/x509.h>
#include <rfc3779/error.h>

/* Writes one line, if that was asked for and the rate allows it. */
void log_fault(const X509_STORE_CTX *ctx, const rfc3779_error *fault);

#endif
