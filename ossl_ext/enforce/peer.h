/* The `peer-address` setting: a TLS client must hold the address that it connects from. */
#ifndef ENFORCE_PEER_H
#define ENFORCE_PEER_H

#include <rfc3779/verify.h>

/*
 * Returns what is wrong, as the end of a sentence about the client's certificate; NULL if nothing
 * is, or if `ctx` verifies no TLS client. It also sees to it that the client's session is not
 * resumed.
 */
rfc3779_error *peer_fault(const X509_STORE_CTX *ctx, const rfc3779_set *held);

#endif
