/* Installing what the loaded providers and rfc3779_register_handlers() ask for. */
#ifndef PROVIDER_PROCESS_H
#define PROVIDER_PROCESS_H

#include "enforce/constraints.h"

#include <rfc3779/x509.h>

/* One provider. Where they differ, the stricter setting holds. */
struct activation {
    unsigned settings;
    struct constraints *constraints; /* or NULL */
    struct activation *next;
};

/* `name` is what OpenSSL calls the provider. */
bool process_activate(struct activation *activation, const char *name, OSSL_LIB_CTX *libctx,
                      rfc3779_error **error);
void process_deactivate(struct activation *activation);

/*
 * OpenSSL carries on without a word when a provider named in openssl.cnf fails to load. So this
 * prints the cause, and until one of that name does load, resources are refused with it rather than
 * unchecked.
 */
void process_misconfigure(const char *name, unsigned wanted, OSSL_LIB_CTX *libctx,
                          const rfc3779_error *cause);

#endif
