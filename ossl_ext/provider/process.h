/* What is in effect for the whole process: the loaded providers and rfc3779_register_handlers(). */
#ifndef PROVIDER_PROCESS_H
#define PROVIDER_PROCESS_H

#include <rfc3779/x509.h>

/* These share one word with the public policy flags and handler options. */
enum {
    POLICY_FLAGS = RFC3779_STRICT | RFC3779_RPKI | RFC3779_RECONSIDERED,
    ENFORCING = 0x10000,
    MISCONFIGURED = 0x20000
};

/* One loaded provider. */
struct activation {
    unsigned settings;
    struct activation *next;
};

bool process_activate(struct activation *activation, OSSL_LIB_CTX *libctx, rfc3779_error **error);
void process_deactivate(struct activation *activation);

/*
 * OpenSSL carries on without a word when a provider named in openssl.cnf fails to load. So after a
 * failed load, and until one succeeds, resources are refused with its cause rather than unchecked.
 */
void process_misconfigure(unsigned wanted, OSSL_LIB_CTX *libctx, const rfc3779_error *cause);
rfc3779_error *process_misconfiguration(void);

/* Where providers differ, the stricter setting holds. */
unsigned process_settings(void);

#endif
