/* The signatures and dates of a path. libcrypto gets one link at a time, and a CA's only once. */
#ifndef CLI_VERIFY_LINKS_H
#define CLI_VERIFY_LINKS_H

#include "cli/verify/ca_index.h"

typedef void link_error_fn(int error, int depth, void *arg);

/*
 * Reports what `verify`, which is libcrypto's function of that name, finds on the path from the top
 * down. `ctx` has the time and flags. Its chain and callback are of no use afterwards.
 */
void check_links(X509_STORE_CTX *ctx, X509_STORE_CTX_verify_fn verify, const struct cert_path *path,
                 link_error_fn *report, void *arg);

#endif
