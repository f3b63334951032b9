/* A scratch folder with constraints on the key that all test certificates share. */
#ifndef SUPPORT_FOLDER_H
#define SUPPORT_FOLDER_H

#include <openssl/x509.h>

/* Writes ta.constraints and ta.pem, and returns the folder. It goes when the process exits. */
const char *folder_with(const char *rules);

/* Adds or replaces a file there. NULL removes it. */
void folder_write(const char *name, const void *bytes, size_t size);

/* Adds a certificate there as PEM. */
void folder_write_cert(const char *name, X509 *cert);

/* Adds constraints on that many other keys. They forbid all addresses, and sort before ta's. */
void folder_add_strangers(int count);

#endif
