/*
 * Types, flags and limits
 */
#ifndef RFC3779_BASE_H
#define RFC3779_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * A set of IP addresses, autonomous system (AS) numbers and routing domain identifiers (RDIs),
 * grouped by family. The families are AS, RDI, and each address family (AFI) with or without a
 * subsequent address family identifier (SAFI), such as unicast. A family is absent, is "inherit",
 * or is a sorted list in which adjacent entries are merged.
 */
typedef struct rfc3779_set rfc3779_set;

/* Why a call failed, or what is wrong with a certificate. */
typedef struct rfc3779_error rfc3779_error;

/* The two extensions. RDIs belong to the second. */
typedef enum rfc3779_kind {
    RFC3779_IP = 1,
    RFC3779_AS = 2
} rfc3779_kind;

/*
 * The values for `flags` arguments, combined with |. 0 means the standard profile. An unknown bit
 * is an error. provider-rfc3779(7) describes the profiles, and lapses, which are small encoding
 * mistakes. The RPKI is the Resource Public Key Infrastructure.
 */
enum {
    RFC3779_STRICT = 0x1,      /* refuse lapses, and inheriting what the issuer lacks */
    RFC3779_RPKI = 0x2,        /* refuse lapses, and what RFC 6487 4.8.10-11 forbids */
    RFC3779_RECONSIDERED = 0x4 /* also read the extensions of RFC 8360, by its rules */
};

/* Input or output beyond these limits fails with RFC3779_ERR_LIMIT. */
enum {
    RFC3779_MAX_ENTRIES = 2000000,       /* in one extension or one text */
    RFC3779_MAX_DER = 64 * 1024 * 1024,  /* bytes of one extension */
    RFC3779_MAX_TEXT = 256 * 1024 * 1024 /* bytes of one text */
};

/* Returns the library's version, such as "1.4.0". */
const char *rfc3779_version(void);

#ifdef __cplusplus
}
#endif

#endif
