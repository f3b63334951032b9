#include "cli/verify/ca_index.h"

#include "cli/base/memory.h"

#include <openssl/x509v3.h>

#include <search.h>
#include <string.h>

static int by_name(const void *a, const void *b)
{
    return X509_NAME_cmp(((const struct name_entry *)a)->name,
                         ((const struct name_entry *)b)->name);
}

const struct name_entry *ca_index_named(const struct ca_index *cas, const X509_NAME *name)
{
    static const struct name_entry none;
    struct name_entry **found = tfind(&(struct name_entry){.name = name}, &cas->by_name, by_name);

    return found != NULL ? *found : &none;
}

/* `name` must belong to a certificate or CRL that the index keeps, as it is not copied. */
static struct name_entry *entry_for(struct ca_index *cas, const X509_NAME *name)
{
    struct name_entry *fresh = or_exit(calloc(1, sizeof *fresh));

    fresh->name = name;
    struct name_entry *entry =
        *(struct name_entry **)or_exit(tsearch(fresh, &cas->by_name, by_name));

    if (entry != fresh)
        free(fresh);
    return entry; /* NOLINT(clang-analyzer-unix.Malloc): the tree keeps it */
}

void ca_list_append(struct ca_list *list, struct ca *ca)
{
    APPEND(list->items, list->count, ca);
}

static const ASN1_BIT_STRING *signature_of(const X509 *cert)
{
    const ASN1_BIT_STRING *signature;

    X509_get0_signature(&signature, NULL, cert);
    return signature;
}

static bool are_encoded_alike(const X509 *a, const X509 *b)
{
    if (a == b || ASN1_STRING_cmp(signature_of(a), signature_of(b)) != 0)
        return a == b;
    unsigned char *first = NULL;
    unsigned char *second = NULL;
    int size = i2d_X509(a, &first);
    bool are_alike =
        size > 0 && i2d_X509(b, &second) == size && memcmp(first, second, (size_t)size) == 0;

    OPENSSL_free(first);
    OPENSSL_free(second);
    return are_alike;
}

/*
 * X509_cmp() first decodes all extensions, which for a registry's list takes megabytes. It then
 * compares hashes, so it pays only among namesakes.
 */
struct ca *ca_index_find(const struct ca_index *cas, const X509 *cert)
{
    const struct ca_list *named = &ca_index_named(cas, X509_get_subject_name(cert))->subjects;

    if (named->count == 1)
        return are_encoded_alike(named->items[0]->cert, cert) ? named->items[0] : NULL;
    for (size_t i = 0; i < named->count; i++)
        if (X509_cmp(named->items[i]->cert, cert) == 0)
            return named->items[i];
    return NULL;
}

struct ca *ca_index_add_cert(struct ca_index *cas, X509 *cert, const char *path)
{
    struct ca *ca = ca_index_find(cas, cert);

    if (ca != NULL)
        return ca;
    ca = or_exit(calloc(1, sizeof *ca));
    ca->height = NO_PATH;
    ca->path = text_new("%s", path);
    ca->cert = or_exit(X509_up_ref(cert) ? cert : NULL);
    ca_list_append(&cas->all, ca);
    ca_list_append(&entry_for(cas, X509_get_subject_name(cert))->subjects, ca);
    ca_list_append(&entry_for(cas, X509_get_issuer_name(cert))->issued, ca);
    return ca;
}

void ca_index_add_crl(struct ca_index *cas, X509_CRL *crl, const char *path)
{
    struct name_entry *entry = entry_for(cas, X509_CRL_get_issuer(crl));

    for (size_t i = 0; i < entry->crls.count; i++)
        if (X509_CRL_match(entry->crls.items[i]->crl, crl) == 0)
            return;
    struct crl_file *file = or_exit(calloc(1, sizeof *file + strlen(path) + 1));

    file->crl = or_exit(X509_CRL_up_ref(crl) ? crl : NULL);
    memcpy(file->path, path, strlen(path) + 1);
    APPEND(entry->crls.items, entry->crls.count, file);
    APPEND(cas->crls.items, cas->crls.count, file);
}

static void free_entry(void *node)
{
    struct name_entry *entry = node;

    free(entry->subjects.items);
    free(entry->issued.items);
    free(entry->crls.items);
    free(entry);
}

void ca_index_clear(struct ca_index *cas)
{
    tdestroy(cas->by_name, free_entry);
    for (size_t i = 0; i < cas->all.count; i++) {
        struct ca *ca = cas->all.items[i];

        memos_clear(&ca->links);
        memos_clear(&ca->claims);
        memos_clear(&ca->holdings);
        free(ca->crls);
        free(ca->path);
        X509_free(ca->anchor);
        X509_free(ca->cert);
        free(ca);
    }
    for (size_t i = 0; i < cas->crls.count; i++) {
        X509_CRL_free(cas->crls.items[i]->crl);
        free(cas->crls.items[i]);
    }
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
