#include "cli/verify/ca_index.h"

#include "cli/base/memory.h"

#include <search.h>
#include <string.h>

int compare_strings(const ASN1_OCTET_STRING *a, const ASN1_OCTET_STRING *b)
{
    return a == NULL || b == NULL ? (a != NULL) - (b != NULL) : ASN1_OCTET_STRING_cmp(a, b);
}

bool key_ids_agree(const ASN1_OCTET_STRING *a, const ASN1_OCTET_STRING *b)
{
    return a == NULL || b == NULL || ASN1_OCTET_STRING_cmp(a, b) == 0;
}

static int compare_encodings(const void *a, const void *b, const ASN1_ITEM *item)
{
    unsigned char *first = NULL;
    unsigned char *second = NULL;
    int size = ASN1_item_i2d(a, &first, item);
    int order = size - ASN1_item_i2d(b, &second, item);

    if (order == 0)
        order = size > 0 ? memcmp(first, second, (size_t)size) : 1;
    OPENSSL_free(first);
    OPENSSL_free(second);
    return order;
}

/* X509_cmp() would first decode all extensions, which for a registry's list takes megabytes. */
static int by_encoding(const void *a, const void *b)
{
    const X509 *certs[] = {((const struct ca *)a)->cert, ((const struct ca *)b)->cert};
    const ASN1_BIT_STRING *signatures[2];

    X509_get0_signature(&signatures[0], NULL, certs[0]);
    X509_get0_signature(&signatures[1], NULL, certs[1]);
    int order = ASN1_STRING_cmp(signatures[0], signatures[1]);

    return order != 0 || certs[0] == certs[1]
               ? order
               : compare_encodings(certs[0], certs[1], ASN1_ITEM_rptr(X509));
}

static int by_issuer(const void *a, const void *b)
{
    const struct issuers *first = a;
    const struct issuers *second = b;
    int order = X509_NAME_cmp(first->name, second->name);

    return order != 0 ? order : compare_strings(first->key_id, second->key_id);
}

/* It compares CAs of one name. */
static int by_key(const void *a, const void *b)
{
    const struct ca *first = a;
    const struct ca *second = b;
    int order = compare_strings(X509_get0_subject_key_id(first->cert),
                                X509_get0_subject_key_id(second->cert));

    return order != 0
               ? order
               : compare_encodings(X509_get_X509_PUBKEY(first->cert),
                                   X509_get_X509_PUBKEY(second->cert), ASN1_ITEM_rptr(X509_PUBKEY));
}

static int by_crl(const void *a, const void *b)
{
    return X509_CRL_match(((const struct crl_file *)a)->crl, ((const struct crl_file *)b)->crl);
}

/* Adds the item, unless the tree has an equal one. Returns the one that is in the tree. */
static void *add_to(void **tree, void *item, int (*compare)(const void *, const void *))
{
    return *(void **)or_exit(tsearch(item, tree, compare));
}

/* Nothing is copied, so both must belong to a certificate or CRL that the index keeps. */
static struct issuers *add_issuers(struct ca_index *cas, const X509_NAME *name,
                                   const ASN1_OCTET_STRING *key_id)
{
    struct issuers *fresh = or_exit(calloc(1, sizeof *fresh));

    *fresh = (struct issuers){.name = name, .key_id = key_id};
    struct issuers *kept = add_to(&cas->by_issuer, fresh, by_issuer);

    if (kept != fresh)
        free(fresh);
    return kept; /* NOLINT(clang-analyzer-unix.Malloc): the tree keeps it */
}

static struct issuers *find_issuers(const struct ca_index *cas, const X509_NAME *name,
                                    const ASN1_OCTET_STRING *key_id)
{
    static struct issuers none;
    struct issuers **found =
        tfind(&(struct issuers){.name = name, .key_id = key_id}, &cas->by_issuer, by_issuer);

    return found != NULL ? *found : &none;
}

const struct issuers *ca_index_named(const struct ca_index *cas, const X509_NAME *name,
                                     const ASN1_OCTET_STRING *key_id)
{
    const struct issuers *all = find_issuers(cas, name, NULL);

    return all->cas.count < 2 || all->lacks_a_key_id ? all : find_issuers(cas, name, key_id);
}

const struct issuers *ca_index_issuers_of(const struct ca_index *cas, X509 *cert)
{
    return ca_index_named(cas, X509_get_issuer_name(cert), X509_get0_authority_key_id(cert));
}

bool has_too_many_keys(const struct issuers *issuers)
{
    return issuers->first_twins.count > MOST_KEYS;
}

void ca_list_append(struct ca_list *list, struct ca *ca)
{
    APPEND(list->items, list->count, ca);
}

struct ca *ca_index_find(const struct ca_index *cas, X509 *cert)
{
    struct ca **found = tfind(&(struct ca){.cert = cert}, &cas->by_encoding, by_encoding);

    return found != NULL ? *found : NULL;
}

const struct crl_file *ca_index_find_crl(const struct ca_index *cas, X509_CRL *crl)
{
    struct crl_file **found = tfind(&(struct crl_file){.crl = crl}, &cas->by_crl, by_crl);

    return found != NULL ? *found : NULL;
}

static void join(struct issuers *issuers, struct ca *ca)
{
    ca_list_append(&issuers->cas, ca);
    if (ca->first_twin == ca)
        ca_list_append(&issuers->first_twins, ca);
}

static void tell_from_namesakes(struct ca_index *cas, struct ca *ca)
{
    ca->first_twin = add_to(&ca->by_name->by_key, ca, by_key);
    ca->by_key_id = add_issuers(cas, ca->by_name->name, X509_get0_subject_key_id(ca->cert));
    if (ca->by_key_id != ca->by_name)
        join(ca->by_key_id, ca);
    else
        ca->by_name->lacks_a_key_id = true;
}

struct ca *ca_index_add_cert(struct ca_index *cas, X509 *cert, const char *path)
{
    struct ca *ca = ca_index_find(cas, cert);

    if (ca != NULL)
        return ca;
    struct issuers *named = add_issuers(cas, X509_get_subject_name(cert), NULL);

    ca = or_exit(malloc(sizeof *ca));
    *ca = (struct ca){or_exit(X509_up_ref(cert) ? cert : NULL),
                      .first_twin = ca,
                      .by_name = named,
                      .by_key_id = named,
                      .height = NO_PATH,
                      .path = text_new("%s", path)};
    ca_list_append(&cas->all, add_to(&cas->by_encoding, ca, by_encoding));
    /* Most names have only one CA, which needs no further entry until there is another. */
    if (named->cas.count == 1)
        tell_from_namesakes(cas, named->cas.items[0]);
    if (named->cas.count > 0)
        tell_from_namesakes(cas, ca);
    join(named, ca);
    return ca;
}

void ca_index_add_crl(struct ca_index *cas, X509_CRL *crl, const char *path)
{
    if (ca_index_find_crl(cas, crl) != NULL)
        return;
    struct crl_list *named = &add_issuers(cas, X509_CRL_get_issuer(crl), NULL)->crls;
    struct crl_file *file = or_exit(calloc(1, sizeof *file + strlen(path) + 1));

    file->crl = or_exit(X509_CRL_up_ref(crl) ? crl : NULL);
    memcpy(file->path, path, strlen(path) + 1);
    APPEND(named->items, named->count, add_to(&cas->by_crl, file, by_crl));
    APPEND(cas->crls.items, cas->crls.count, file);
}

void ca_index_complete(struct ca_index *cas)
{
    for (size_t i = 0; i < cas->all.count; i++) {
        struct ca *ca = cas->all.items[i];
        struct issuers *issuers = (struct issuers *)ca_index_issuers_of(cas, ca->cert);

        if (issuers->cas.count > 0 && !has_too_many_keys(issuers) && !is_root(ca))
            ca_list_append(&issuers->issued, ca);
    }
}

static void free_nothing(void *node)
{
    (void)node;
}

static void free_issuers(void *node)
{
    struct issuers *issuers = node;

    tdestroy(issuers->by_key, free_nothing);
    free(issuers->cas.items);
    free(issuers->first_twins.items);
    free(issuers->issued.items);
    free(issuers->crls.items);
    free(issuers);
}

static void free_ca(void *node)
{
    struct ca *ca = node;

    memos_clear(&ca->links);
    memos_clear(&ca->claims);
    memos_clear(&ca->holdings);
    memos_clear(&ca->name_constraints);
    free(ca->crls);
    free(ca->path);
    X509_free(ca->anchor);
    X509_free(ca->cert);
    free(ca);
}

static void free_crl(void *node)
{
    struct crl_file *file = node;

    X509_CRL_free(file->crl);
    free(file);
}

void ca_index_clear(struct ca_index *cas)
{
    tdestroy(cas->by_issuer, free_issuers);
    tdestroy(cas->by_encoding, free_ca);
    tdestroy(cas->by_crl, free_crl);
    free(cas->all.items);
    free(cas->crls.items);
    sk_X509_pop_free(cas->rejected, X509_free);
}

/* A key usage that forbids signing is a fault of the path, which libcrypto is left to report. */
bool may_have_issued(const X509 *issuer, const X509 *cert)
{
    int result = X509_check_issued((X509 *)issuer, (X509 *)cert);

    return result == X509_V_OK || result == X509_V_ERR_KEYUSAGE_NO_CERTSIGN ||
           result == X509_V_ERR_KEYUSAGE_NO_DIGITAL_SIGNATURE;
}

bool is_root(const struct ca *ca)
{
    return X509_self_signed(ca->cert, 0) == 1;
}
