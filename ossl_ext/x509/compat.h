/* All that differs between OpenSSL 3 and 4. */
#ifndef X509_COMPAT_H
#define X509_COMPAT_H

#include <openssl/asn1.h>

#include <stdbool.h>

/* For the parameters and results that became const. */
#if OPENSSL_VERSION_MAJOR >= 4
#define CONST_SINCE_4 const
#else
#define CONST_SINCE_4
#endif

/* ASN1_STRING is opaque since 4.0, and its length is a size_t since 4.1. */
static inline size_t string_size(const ASN1_STRING *string)
{
#if OPENSSL_VERSION_PREREQ(4, 1)
    return ASN1_STRING_get_length(string);
#else
    return (size_t)ASN1_STRING_length(string);
#endif
}

/* How many bits of a BIT STRING's last octet are unused; 8 if that makes no sense. */
static inline unsigned char unused_bits(const ASN1_BIT_STRING *string)
{
#if OPENSSL_VERSION_MAJOR >= 4
    size_t size;
    int unused;

    return ASN1_BIT_STRING_get_length(string, &size, &unused) ? (unsigned char)unused : 8;
#else
    return (unsigned char)(string->flags & 7);
#endif
}

#endif
