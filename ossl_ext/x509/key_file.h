/* The public key in a trust anchor locator (RFC 8630) or in a certificate, DER or PEM. */
#ifndef X509_KEY_FILE_H
#define X509_KEY_FILE_H

#include <openssl/x509.h>

#include <stdbool.h>

/* It is not decoded: a provider that is being loaded cannot count on any algorithm. */
struct public_key {
    ASN1_STRING *info;  /* the SubjectPublicKeyInfo's DER */
    ASN1_STRING *value; /* the part that every encoding of this key has */
    X509_ALGOR *algorithm;
};

/* Returns NULL, or what is wrong with the file. Either way the key needs public_key_clear(). */
const char *key_file_read(const char *path, struct public_key *key);
void public_key_clear(struct public_key *key);

#endif
