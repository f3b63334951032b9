/* Whether this OpenSSL can use a public key. */
#ifndef CLI_OBJECTS_KEY_SUPPORT_H
#define CLI_OBJECTS_KEY_SUPPORT_H

#include <openssl/x509.h>

/* Returns NULL, or a text such as "has a kind of key ...", which the caller frees. */
char *key_fault(const X509_PUBKEY *key);

#endif
