/* The CAs and CRLs that a run has found, by name. */
#ifndef CLI_VERIFY_CA_INDEX_H
#define CLI_VERIFY_CA_INDEX_H

#include "cli/verify/memo.h"

#include <openssl/x509.h>

#include <stdatomic.h>
#include <stdbool.h>

enum {
    NO_PATH = -1,
    MOST_INTERMEDIATES = 100, /* OpenSSL's default */
    MOST_ON_PATH = MOST_INTERMEDIATES + 2
};

struct chosen_crl {
    X509_CRL *crl;
    bool is_full, is_in_force;
};

/* A certificate that may have issued others, or that -CAfile names. */
struct ca {
    X509 *cert;
    X509 *anchor;    /* if it is a trust anchor, a copy with the trust settings that count */
    bool is_trusted; /* -CAfile has it, which does not always make it an anchor */
    bool is_rejected;
    int height;           /* the fewest steps up to an anchor or a rejected CA, or NO_PATH */
    int path_length_left; /* the most intermediate CAs that the path lengths of any path allow below
                             it */

    /* Its CRLs, if revocation is checked. crls.h says how they are chosen. */
    struct chosen_crl *crls;
    size_t crl_count;
    bool has_signed_crls; /* or else they are those of others in its name */

    /* What would otherwise be worked out for each certificate below it. */
    struct memos links, claims, holdings;

    char *path; /* of the first file that had it */
};

struct ca_list {
    struct ca **items;
    size_t count;
};

struct crl_file {
    X509_CRL *crl;
    atomic_bool is_signed; /* by a CA that has a height */
    atomic_bool is_missed; /* a CA that it names has not signed it, and has signed no newer one */
    char path[];
};

struct crl_list {
    struct crl_file **items;
    size_t count;
};

/* The CAs that have this name, and the CAs and CRLs that were issued in this name. */
struct name_entry {
    const X509_NAME *name;
    struct ca_list subjects, issued;
    struct crl_list crls;
};

struct ca_index {
    void *by_name;
    struct ca_list all;       /* in the order found */
    struct crl_list crls;     /* likewise */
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
void ca_index_clear(struct ca_index *cas);

/*
 * ca_index_named() never returns NULL. ca_index_find() returns NULL for a certificate that was not
 * added.
 */
const struct name_entry *ca_index_named(const struct ca_index *cas, const X509_NAME *name);
struct ca *ca_index_find(const struct ca_index *cas, const X509 *cert);

/* Whether libcrypto would link the two, by names, key identifiers and the kind of key. */
bool may_have_issued(const X509 *issuer, const X509 *cert);

/* Whether libcrypto takes the certificate for self-signed. The signature is not checked. */
bool is_root(const struct ca *ca);

#endif
