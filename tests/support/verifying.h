/* Running a verification, and seeing what a program would see of it. */
#ifndef SUPPORT_VERIFYING_H
#define SUPPORT_VERIFYING_H

#include "support/pki.h"
#include "support/suite.h"

#include <openssl/err.h>
#include <openssl/provider.h>

/* OpenSSL's own check passes the CA's IPv6 prefix, as the leaf has none. */
#define SNEAKY_CHAIN "10/8 | 10/8, 2001:db8::/32 | 10.1/16"
#define GOOD_CHAIN "10/8, AS1-9 | IPv4:inherit, AS5 | 10.1/16, AS:inherit"

struct result {
    bool valid;
    int error, depth;
    char queue[8192]; /* the error queue's text, which is then cleared */
};

/* The first releases the context. */
struct result verify_in(X509_STORE_CTX *ctx);
struct result verify_chain(const char *specs, void (*set_up)(X509_STORE *store));

void drain_queue(char *out, size_t size);

/* That it was refused, and by our code. */
void assert_refused(const struct result *result, int error, int depth, const char *says);
void assert_accepted(const struct result *result);

/* Whether this OpenSSL has RFC 3779 code of its own. */
#ifdef OPENSSL_NO_RFC3779
#define HAS_BUILTIN false
#else
#define HAS_BUILTIN true
#endif

/* Loads the provider into a new library context, and unloads it by freeing that. */
void provider_start(const char *settings);
void provider_stop(void);

#endif
