/* Where a certificate gets its algorithms. A program may have left the default context empty. */
#ifndef X509_LIBRARY_CONTEXT_H
#define X509_LIBRARY_CONTEXT_H

#include <openssl/x509.h>

struct library_context {
    OSSL_LIB_CTX *libctx; /* never NULL */
    const char *properties;
};

struct library_context library_context_of(const X509 *cert);

/*
 * Returns a context for looking into a store, which may be NULL. What the store loads on demand
 * gets the library context of `cert`. Returns NULL if memory runs out. The caller frees the result.
 */
X509_STORE_CTX *lookup_context_new(const X509_STORE *store, const X509 *cert);

#endif
