/* Our check inside a verification, and how its faults reach the program. */
#ifndef ENFORCE_CHECK_H
#define ENFORCE_CHECK_H

#include <openssl/x509.h>

enum check_result {
    CHECK_FAILED,
    CHECK_PASSED,
    CHECK_SUPERSEDES_BUILTIN /* passed, where OpenSSL's own check is known to differ */
};

/* Offers every fault of the chain to the verify callback, the one nearest the anchor first. */
enum check_result check_chain(X509_STORE_CTX *ctx, unsigned policy);

/*
 * From inside the callback: sets the error if the certificate at the current depth is at fault.
 * `*reached` is the depth at which the last call stopped, or -1.
 */
enum check_result check_current_depth(X509_STORE_CTX *ctx, unsigned policy, int *reached);

/* Ends verification for want of memory. No callback is asked, so none can override it. */
int check_out_of_memory(X509_STORE_CTX *ctx);

#endif
