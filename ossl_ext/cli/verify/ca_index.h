/* The CAs and CRLs that a run has found, by name and key identifier. */
#ifndef CLI_VERIFY_CA_INDEX_H
#define CLI_VERIFY_CA_INDEX_H

#include "cli/verify/memo.h"

#include <openssl/x509v3.h>

#include <stdbool.h>
#include <stdint.h>

enum {
    NO_PATH = -1,
    MOST_INTERMEDIATES = 100, /* OpenSSL's default */
    MOST_ON_PATH = MOST_INTERMEDIATES + 2,
    MOST_KEYS = 100 /* that are tried on one signature */
};

struct ca_list {
    struct ca **items;
    size_t count;
};

struct crl_file {
    X509_CRL *crl;

    /* These serve crl_choice.h while it works. */
    AUTHORITY_KEYID *authority; /* or NULL */
    ASN1_INTEGER *number;       /* or NULL */
    struct ca_list signers;
    int64_t date;
    bool is_issued, is_current, is_understood;

    char path[];
};

/* crl_choice.h explains the two uses. */
struct chosen_crl {
    const struct crl_file *file;
    const ASN1_OCTET_STRING *series; /* the extension that it was last sorted by, or NULL */
    bool is_in_force, is_for_libcrypto;
};

/* A certificate that may have issued others, or that -CAfile names. */
struct ca {
    X509 *cert;
    X509 *anchor;    /* if it is a trust anchor, a copy with the trust settings that count */
    bool is_trusted; /* -CAfile has it, which does not always make it an anchor */
    bool is_rejected;
    bool is_above_issuing_ca;

    /* The first CA with its name, key identifier and key. That one has the CRLs of them all. */
    struct ca *first_twin;
    struct issuers *by_name, *by_key_id; /* that it is among; they may be the same */

    int height; /* the fewest steps up to an anchor or a rejected CA, or NO_PATH */

    /* The most intermediate CAs that any path allows below it, and below its issuer. */
    int path_length_left, path_length_above;

    struct chosen_crl *crls;
    size_t crl_count;
    bool has_current_crl;
    const struct crl_file *revoked_by; /* only for a trusted CA that is no root */

    /* What would otherwise be worked out for each certificate below it. */
    struct memos links, claims, holdings, name_constraints;

    char *path; /* of the first file that had it */
};

struct crl_list {
    struct crl_file **items;
    size_t count;
};

/* The CAs that a name, or a name and a key identifier, can mean. */
struct issuers {
    const X509_NAME *name;
    const ASN1_OCTET_STRING *key_id; /* or NULL for any */
    struct ca_list cas, first_twins;
    struct ca_list issued; /* the CAs whose issuer is among these, once the index is complete */
    struct crl_list crls;  /* all in this name, if `key_id` is NULL */
    void *by_key;          /* a tree of the first twins, likewise */
    bool lacks_a_key_id;
};

struct ca_index {
    void *by_encoding, *by_crl, *by_issuer; /* trees of tsearch() */
    struct ca_list all;                     /* in the order found */
    struct crl_list crls;                   /* likewise */
    STACK_OF(X509) *rejected; /* those of -CAfile whose trust settings say so, or NULL */
};

/* A certification path, with the leaf first. The leaf need not be in the index. */
struct cert_path {
    int length;
    const struct ca *certs[MOST_ON_PATH];
};

void ca_list_append(struct ca_list *list, struct ca *ca);

/* Each is kept once, however often it is added. */
struct ca *ca_index_add_cert(struct ca_index *cas, X509 *cert, const char *path);
void ca_index_add_crl(struct ca_index *cas, X509_CRL *crl, const char *path);
void ca_index_complete(struct ca_index *cas);
void ca_index_clear(struct ca_index *cas);

/* These return NULL for one that was not added. */
struct ca *ca_index_find(const struct ca_index *cas, X509 *cert);
const struct crl_file *ca_index_find_crl(const struct ca_index *cas, X509_CRL *crl);

/*
 * These never return NULL. A key identifier is used only to tell namesakes apart, and only if each
 * of them has one. Otherwise, or if `key_id` is NULL, the result has all CAs with the name.
 */
const struct issuers *ca_index_named(const struct ca_index *cas, const X509_NAME *name,
                                     const ASN1_OCTET_STRING *key_id);
const struct issuers *ca_index_issuers_of(const struct ca_index *cas, X509 *cert);

/* Trying each of many keys on each of their signatures would take too long. */
bool has_too_many_keys(const struct issuers *issuers);

/* Either may be NULL, which comes first. */
int compare_strings(const ASN1_OCTET_STRING *a, const ASN1_OCTET_STRING *b);

/* One that is NULL agrees with any. */
bool key_ids_agree(const ASN1_OCTET_STRING *a, const ASN1_OCTET_STRING *b);

/* Whether libcrypto would link the two, by names, key identifiers and the kind of key. */
bool may_have_issued(const X509 *issuer, const X509 *cert);

/* Whether libcrypto takes the certificate for self-signed. The signature is not checked. */
bool is_root(const struct ca *ca);

#endif
