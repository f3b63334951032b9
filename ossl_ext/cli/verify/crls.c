#include "cli/verify/crls.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/parallel.h"
#include "cli/base/progress.h"

#include <openssl/err.h>
#include <openssl/x509v3.h>

enum {
    WORTH_A_BAR = 200
};

struct signed_crl {
    X509_CRL *crl;
    ASN1_INTEGER *number;           /* or NULL */
    const ASN1_OCTET_STRING *scope; /* its issuing distribution point, or NULL */
    const ASN1_OCTET_STRING *base;  /* of a delta CRL, or NULL */
    bool is_understood;
};

struct signed_crls {
    struct signed_crl *items;
    size_t count;
};

static const ASN1_OCTET_STRING *extension_value(const X509_CRL *crl, int nid)
{
    int at = X509_CRL_get_ext_by_NID(crl, nid, -1);

    return at >= 0 ? X509_EXTENSION_get_data(X509_CRL_get_ext(crl, at)) : NULL;
}

static bool is_delta(const X509_CRL *crl)
{
    return extension_value(crl, NID_delta_crl) != NULL;
}

static bool has_been_issued(const struct verifier *verifier, const X509_CRL *crl)
{
    return ASN1_TIME_cmp_time_t(X509_CRL_get0_lastUpdate(crl), verifier->time) <= 0;
}

static int compare_numbers(const struct signed_crl *a, const struct signed_crl *b)
{
    return a->number != NULL && b->number != NULL ? ASN1_INTEGER_cmp(a->number, b->number) : 0;
}

static bool are_equal(const ASN1_OCTET_STRING *a, const ASN1_OCTET_STRING *b)
{
    return a == NULL || b == NULL ? a == b : ASN1_OCTET_STRING_cmp(a, b) == 0;
}

/* A CRL with a critical extension that we do not know must not be used (RFC 5280 5.2, 5.3). */
static bool is_understood(X509_CRL *crl)
{
    const STACK_OF(X509_REVOKED) *entries = X509_CRL_get_REVOKED(crl);

    for (int at = -1; (at = X509_CRL_get_ext_by_critical(crl, 1, at)) >= 0;) {
        int nid = OBJ_obj2nid(X509_EXTENSION_get_object(X509_CRL_get_ext(crl, at)));

        if (nid != NID_issuing_distribution_point && nid != NID_delta_crl)
            return false;
    }
    for (int i = 0; i < sk_X509_REVOKED_num(entries); i++)
        if (X509_REVOKED_get_ext_by_critical(sk_X509_REVOKED_value(entries, i), 1, -1) >= 0)
            return false;
    return true;
}

/* Returns `if_unknown` if either of the two has no key identifier. */
static bool has_key_id(const X509_CRL *crl, const ASN1_OCTET_STRING *wanted, bool if_unknown)
{
    AUTHORITY_KEYID *own = X509_CRL_get_ext_d2i(crl, NID_authority_key_identifier, NULL, NULL);
    bool fits = own == NULL || own->keyid == NULL || wanted == NULL ? if_unknown
                                                                    : are_equal(own->keyid, wanted);

    AUTHORITY_KEYID_free(own);
    return fits;
}

static struct signed_crl describe(X509_CRL *crl)
{
    return (struct signed_crl){crl, X509_CRL_get_ext_d2i(crl, NID_crl_number, NULL, NULL),
                               extension_value(crl, NID_issuing_distribution_point),
                               extension_value(crl, NID_delta_crl), is_understood(crl)};
}

/* RFC 5280 5.2.3 and RFC 6487 5. Where dates and numbers disagree, both CRLs stay in force. */
static bool replaces(const struct signed_crl *newer, const struct signed_crl *older)
{
    int by_number = compare_numbers(newer, older);
    int by_date = ASN1_TIME_compare(X509_CRL_get0_lastUpdate(newer->crl),
                                    X509_CRL_get0_lastUpdate(older->crl));

    return by_number >= 0 && by_date >= 0 && by_number + by_date > 0 && newer->is_understood &&
           are_equal(newer->scope, older->scope) &&
           (newer->base == NULL || are_equal(newer->base, older->base));
}

static bool is_replaced(const struct verifier *verifier, const struct signed_crl *crl,
                        struct signed_crls all)
{
    for (size_t i = 0; i < all.count; i++)
        if (replaces(&all.items[i], crl) && has_been_issued(verifier, all.items[i].crl))
            return true;
    return false;
}

/* Of two CRLs with one date, libcrypto takes the first. */
static int highest_number_first(const void *a, const void *b)
{
    const struct signed_crl *first = a;
    const struct signed_crl *second = b;
    int by_presence = (second->number != NULL) - (first->number != NULL);

    return by_presence != 0 ? by_presence : compare_numbers(second, first);
}

static void choose(struct ca *ca, X509_CRL *crl, bool is_in_force)
{
    APPEND(ca->crls, ca->crl_count, (struct chosen_crl){crl, !is_delta(crl), is_in_force});
}

/* Returns those that the CA has signed, with the highest number first. */
static struct signed_crls signed_by(const struct ca *ca, const struct crl_list *named)
{
    EVP_PKEY *key = X509_get0_pubkey(ca->cert);
    struct signed_crls own = {0};

    for (size_t i = 0; key != NULL && i < named->count; i++) {
        X509_CRL *crl = named->items[i]->crl;

        if (!has_key_id(crl, X509_get0_subject_key_id(ca->cert), true) ||
            X509_CRL_verify(crl, key) <= 0)
            continue;
        named->items[i]->is_signed = true;
        APPEND(own.items, own.count, describe(crl));
    }
    if (own.count > 1)
        qsort(own.items, own.count, sizeof *own.items, highest_number_first);
    return own;
}

/*
 * A CRL can be damaged and still be decoded. An older one would then take its place. One without a
 * key identifier is a namesake's, unless this CA leaves it out too, as `openssl ca` does by
 * default.
 */
static void note_if_missed(const struct verifier *verifier, struct crl_file *file,
                           const struct ca *ca, struct signed_crls own)
{
    const ASN1_OCTET_STRING *key_id = X509_get0_subject_key_id(ca->cert);

    if (file->is_signed ||
        !has_key_id(file->crl, key_id, !has_key_id(own.items[0].crl, key_id, false)))
        return;
    struct signed_crl crl = describe(file->crl);

    if (!is_replaced(verifier, &crl, own))
        file->is_missed = true;
    ASN1_INTEGER_free(crl.number);
}

static void choose_for(const struct verifier *verifier, struct ca *ca)
{
    const struct crl_list *named =
        &ca_index_named(&verifier->cas, X509_get_subject_name(ca->cert), NULL)->crls;
    struct signed_crls own = signed_by(ca, named);

    ca->has_signed_crls = own.count > 0;
    for (size_t i = 0; i < own.count; i++) {
        const struct signed_crl *each = &own.items[i];

        choose(ca, each->crl,
               has_been_issued(verifier, each->crl) && !is_replaced(verifier, each, own));
    }
    for (size_t i = 0; i < named->count; i++) {
        /* If it has signed none, libcrypto gets the others, and says what is wrong with them. */
        if (own.count == 0)
            choose(ca, named->items[i]->crl, false);
        else
            note_if_missed(verifier, named->items[i], ca, own);
    }
    for (size_t i = 0; i < own.count; i++)
        ASN1_INTEGER_free(own.items[i].number);
    free(own.items);
}

struct choice {
    const struct verifier *verifier;
    size_t done;
};

static void choose_if_first(void *item, void *arg)
{
    const struct verifier *verifier = ((const struct choice *)arg)->verifier;
    struct ca *ca = item;

    if (ca->first_twin == ca)
        choose_for(verifier, ca);
    ERR_clear_error();
}

/* Items are finished in order, so the first twin has its CRLs by now. */
static void copy_from_twin(void *item, void *arg)
{
    struct choice *choice = arg;
    struct ca *ca = item;

    if (choice->verifier->cas.all.count >= WORTH_A_BAR && wants_progress())
        progress_show(++choice->done, choice->verifier->cas.all.count, "CAs");
    if (ca->height == NO_PATH || ca->crl_count > 0)
        return;
    const struct ca *twin = ca->first_twin;

    ca->has_signed_crls = twin->has_signed_crls;
    for (size_t i = 0; i < twin->crl_count; i++)
        APPEND(ca->crls, ca->crl_count, twin->crls[i]);
}

void choose_crls(struct verifier *verifier, unsigned jobs)
{
    struct choice choice = {verifier, 0};
    struct pipeline *pipeline = pipeline_start(jobs, choose_if_first, copy_from_twin, &choice);

    for (size_t i = 0; i < verifier->cas.all.count; i++)
        pipeline_add(pipeline, verifier->cas.all.items[i]);
    pipeline_end(pipeline);
    progress_hide();
    for (size_t i = 0; i < verifier->cas.crls.count; i++) {
        const struct crl_file *file = verifier->cas.crls.items[i];

        if (file->is_missed && !file->is_signed)
            trouble_add(
                &verifier->trouble, file->path,
                "has a CRL that is damaged or forged: the CA that it names has not signed it",
                ANY_VERDICT);
    }
}

bool has_signed_crl(const struct ca *ca, const X509_CRL *crl)
{
    for (size_t i = 0; ca->has_signed_crls && i < ca->crl_count; i++)
        if (ca->crls[i].crl == crl && ca->crls[i].is_full)
            return true;
    return false;
}

static bool lists(X509_CRL *crl, X509 *cert)
{
    return X509_CRL_get0_by_cert(crl, NULL, cert) == 1;
}

/*
 * The issuer of a partial chain's anchor is not on the path, so its CRLs are taken at their word.
 */
static bool is_anchor_revoked(const struct verifier *verifier, X509 *anchor)
{
    const struct crl_list *named =
        &ca_index_named(&verifier->cas, X509_get_issuer_name(anchor), NULL)->crls;

    for (size_t i = 0; i < named->count; i++) {
        X509_CRL *crl = named->items[i]->crl;

        if (lists(crl, anchor) && has_been_issued(verifier, crl) &&
            has_key_id(crl, X509_get0_authority_key_id(anchor), true))
            return true;
    }
    return false;
}

static bool has_current_crl(const struct verifier *verifier, const struct ca *ca)
{
    for (size_t i = 0; i < ca->crl_count; i++) {
        const ASN1_TIME *next = X509_CRL_get0_nextUpdate(ca->crls[i].crl);

        if (ca->crls[i].is_in_force && ca->crls[i].is_full &&
            (next == NULL || ASN1_TIME_cmp_time_t(next, verifier->time) > 0))
            return true;
    }
    return false;
}

/*
 * Returns the full CRLs, or those in force, that speak for the certificate at that depth. A CA
 * further up may have the issuer's name. Its CRLs count if the issuer is the same CA with a new
 * key, or has no current CRL.
 */
static STACK_OF(X509_CRL) *crls_for(const struct verifier *verifier, const struct cert_path *path,
                                    int depth, bool in_force)
{
    const X509_NAME *issuer = X509_get_issuer_name(path->certs[depth]->cert);
    STACK_OF(X509_CRL) *found = or_exit(sk_X509_CRL_new_null());

    for (int above = depth == path->length - 1 ? depth : depth + 1; above < path->length; above++) {
        const struct ca *ca = path->certs[above];

        if (X509_NAME_cmp(X509_get_subject_name(ca->cert), issuer) != 0)
            continue;
        for (size_t i = 0; i < ca->crl_count; i++)
            if (in_force ? ca->crls[i].is_in_force : ca->crls[i].is_full)
                succeed_or_exit(X509_CRL_up_ref(ca->crls[i].crl) &&
                                sk_X509_CRL_push(found, ca->crls[i].crl));
        if (!(X509_get_extension_flags(ca->cert) & EXFLAG_SI) && has_current_crl(verifier, ca))
            break;
    }
    return found;
}

STACK_OF(X509_CRL) *full_crls_for(const struct verifier *verifier, const struct cert_path *path,
                                  int depth)
{
    return crls_for(verifier, path, depth, false);
}

bool is_revoked(const struct verifier *verifier, const struct cert_path *path, int depth)
{
    X509 *cert = path->certs[depth]->cert;

    if (depth == path->length - 1 && !is_root(path->certs[depth]))
        return is_anchor_revoked(verifier, cert);
    STACK_OF(X509_CRL) *crls = crls_for(verifier, path, depth, true);
    bool is_listed = false;

    for (int i = 0; i < sk_X509_CRL_num(crls); i++)
        is_listed |= lists(sk_X509_CRL_value(crls, i), cert);
    sk_X509_CRL_pop_free(crls, X509_CRL_free);
    return is_listed;
}
