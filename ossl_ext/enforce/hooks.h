/* Getting our check into X509_verify_cert(), on OpenSSL's public API alone. */
#ifndef ENFORCE_HOOKS_H
#define ENFORCE_HOOKS_H

#include <openssl/x509.h>

/* For a context that has just been initialised. */
void hook_new_context(X509_STORE_CTX *ctx);

/* Gives the store's contexts a second hook, for functions that are set after initialisation. */
void hook_store(X509_STORE *store);

#endif
