#include "cli/verify/crl_choice.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/parallel.h"
#include "cli/base/progress.h"

#include <openssl/err.h>

enum {
    WORTH_A_BAR = 200,
    MOST_CHOSEN = 1000 /* for one CA; each is searched for each certificate below it */
};

struct choice {
    struct verifier *verifier;
    size_t done;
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

/* A CRL with a critical extension that we do not know must not be used (RFC 5280 5.2, 5.3). */
static bool is_understood(X509_CRL *crl)
{
    const STACK_OF(X509_REVOKED) *entries = X509_CRL_get_REVOKED(crl);

    for (int at = -1; (at = X509_CRL_get_ext_by_critical(crl, 1, at)) >= 0;) {
        int nid = OBJ_obj2nid(X509_EXTENSION_get_object(X509_CRL_get_ext(crl, at)));

        if (nid != NID_issuing_distribution_point && nid != NID_delta_crl &&
            nid != NID_authority_key_identifier)
            return false;
    }
    for (int i = 0; i < sk_X509_REVOKED_num(entries); i++)
        if (X509_REVOKED_get_ext_by_critical(sk_X509_REVOKED_value(entries, i), 1, -1) >= 0)
            return false;
    return true;
}

static const ASN1_OCTET_STRING *key_id_of(const struct crl_file *file)
{
    return file->authority != NULL ? file->authority->keyid : NULL;
}

static const struct issuers *named_by(const struct verifier *verifier, const struct crl_file *file)
{
    return ca_index_named(&verifier->cas, X509_CRL_get_issuer(file->crl), key_id_of(file));
}

static bool may_have_signed(const struct ca *ca, const struct crl_file *file)
{
    return X509_get0_pubkey(ca->cert) != NULL &&
           key_ids_agree(key_id_of(file), X509_get0_subject_key_id(ca->cert));
}

/* A CRL whose date cannot be read replaces none, and none replaces it. */
static void describe(struct crl_file *file, time_t now)
{
    const ASN1_TIME *next = X509_CRL_get0_nextUpdate(file->crl);
    struct tm date;
    bool is_dated = ASN1_TIME_to_tm(X509_CRL_get0_lastUpdate(file->crl), &date);

    file->authority = X509_CRL_get_ext_d2i(file->crl, NID_authority_key_identifier, NULL, NULL);
    file->number = X509_CRL_get_ext_d2i(file->crl, NID_crl_number, NULL, NULL);
    file->date = is_dated ? timegm(&date) : INT64_MAX;
    file->is_issued = !is_dated || file->date <= now;
    file->is_current = file->is_issued && (next == NULL || ASN1_TIME_cmp_time_t(next, now) > 0);
    file->is_understood = is_dated && is_understood(file->crl);
}

static void find_signers(void *item, void *choice)
{
    const struct verifier *verifier = ((const struct choice *)choice)->verifier;
    struct crl_file *file = item;

    describe(file, verifier->time);
    const struct issuers *named = named_by(verifier, file);

    for (size_t i = 0; !has_too_many_keys(named) && i < named->first_twins.count; i++) {
        struct ca *ca = named->first_twins.items[i];

        if (may_have_signed(ca, file) && X509_CRL_verify(file->crl, X509_get0_pubkey(ca->cert)) > 0)
            ca_list_append(&file->signers, ca);
    }
    ERR_clear_error();
}

static void note_limit(struct verifier *verifier, const char *path, const char *what, int limit,
                       const char *unit)
{
    char *problem = text_new("has %s more than %d %s, which is the limit", what, limit, unit);

    progress_hide();
    trouble_add(&verifier->trouble, path, problem, ANY_VERDICT);
    free(problem);
}

/* A CRL that nobody has signed goes to each CA that it names, to see whether it matters. */
static void hand_out(void *item, void *arg)
{
    struct choice *choice = arg;
    const struct crl_file *file = item;
    const struct issuers *named = named_by(choice->verifier, file);
    const struct ca_list *cas = file->signers.count > 0 ? &file->signers : &named->first_twins;

    if (choice->verifier->cas.crls.count >= WORTH_A_BAR && wants_progress())
        progress_show(++choice->done, choice->verifier->cas.crls.count, "CRLs");
    if (has_too_many_keys(named)) {
        note_limit(choice->verifier, file->path, "a CRL that could have been signed by any of",
                   MOST_KEYS, "keys");
        return;
    }
    for (size_t i = 0; i < cas->count; i++)
        if (may_have_signed(cas->items[i], file))
            APPEND(cas->items[i]->crls, cas->items[i]->crl_count,
                   (struct chosen_crl){file, .is_in_force = true});
}

static int compare_series(const struct chosen_crl *a, const struct chosen_crl *b)
{
    int order = compare_strings(extension_value(a->file->crl, NID_issuing_distribution_point),
                                extension_value(b->file->crl, NID_issuing_distribution_point));

    return order != 0 ? order : compare_strings(a->series, b->series);
}

static int compare_numbers(const struct crl_file *a, const struct crl_file *b)
{
    return a->number != NULL && b->number != NULL ? ASN1_INTEGER_cmp(a->number, b->number) : 0;
}

static int newest_first(const void *a, const void *b)
{
    const struct crl_file *first = ((const struct chosen_crl *)a)->file;
    const struct crl_file *second = ((const struct chosen_crl *)b)->file;
    int order = compare_series(a, b);

    if (order == 0)
        order = (second->date > first->date) - (second->date < first->date);
    if (order == 0)
        order = (second->number != NULL) - (first->number != NULL);
    return order != 0 ? order : compare_numbers(second, first);
}

/* The CRLs of a series have one scope, and agree in that extension, unless it is NID_undef. */
static void sort_into_series(struct ca *ca, int nid)
{
    for (size_t i = 0; i < ca->crl_count; i++)
        ca->crls[i].series = nid != NID_undef ? extension_value(ca->crls[i].file->crl, nid) : NULL;
    qsort(ca->crls, ca->crl_count, sizeof *ca->crls, newest_first);
}

static bool starts_series(const struct ca *ca, size_t at)
{
    return at == 0 || compare_series(&ca->crls[at - 1], &ca->crls[at]) != 0;
}

/* RFC 5280 5.2.3 and RFC 6487 5. Where dates and numbers disagree, both CRLs stay in force. */
static bool replaces(const struct crl_file *newer, const struct crl_file *older)
{
    int by_number = compare_numbers(newer, older);

    return newer->date > older->date ? by_number >= 0 : by_number > 0;
}

/*
 * If any CRL before it in its series replaces a CRL, then the latest does, or the one with the
 * highest number. One without a number goes by its date alone, so it counts as the highest.
 */
static void find_replaced(struct ca *ca, int nid)
{
    const struct crl_file *latest = NULL;
    const struct crl_file *highest = NULL;

    sort_into_series(ca, nid);
    for (size_t i = 0; i < ca->crl_count; i++) {
        const struct crl_file *file = ca->crls[i].file;

        if (starts_series(ca, i))
            latest = NULL;
        if (latest != NULL && (replaces(latest, file) || replaces(highest, file)))
            ca->crls[i].is_in_force = false;
        if (file->signers.count == 0 || !file->is_issued || !file->is_understood ||
            (is_delta(file->crl) && nid != NID_delta_crl))
            continue;
        if (latest == NULL)
            latest = highest = file;
        else if (highest->number != NULL &&
                 (file->number == NULL || compare_numbers(file, highest) > 0))
            highest = file;
    }
}

/*
 * A CRL can be damaged and still be decoded. An older one would then take its place. One without a
 * key identifier is a namesake's if this CA writes them, which `openssl ca` does not by default.
 */
static void drop_unsigned(struct verifier *verifier, struct ca *ca)
{
    size_t own = 0;

    while (own < ca->crl_count && ca->crls[own].file->signers.count == 0)
        own++;
    bool writes_key_ids = own < ca->crl_count && key_id_of(ca->crls[own].file) != NULL;
    size_t kept = 0;

    for (size_t i = 0; i < ca->crl_count; i++) {
        const struct crl_file *file = ca->crls[i].file;

        if (file->signers.count > 0)
            ca->crls[kept++] = ca->crls[i];
        else if (ca->crls[i].is_in_force && (key_id_of(file) != NULL || !writes_key_ids))
            trouble_add(
                &verifier->trouble, file->path,
                "has a CRL that is damaged or forged: the CA that it names has not signed it",
                ANY_VERDICT);
    }
    ca->crl_count = kept;
}

/*
 * Of the full CRLs that cover the same and name their CA alike, libcrypto would take the newest
 * that it can use. It also gets the newest issued, or else the earliest, to say what is wrong with
 * that.
 */
static void find_those_for_libcrypto(struct ca *ca)
{
    bool has_usable = false;
    bool has_any = false;

    sort_into_series(ca, NID_authority_key_identifier);
    for (size_t i = 0; i < ca->crl_count; i++) {
        const struct crl_file *file = ca->crls[i].file;
        bool is_last = i + 1 == ca->crl_count || starts_series(ca, i + 1);
        bool is_usable = file->is_current && file->is_understood;

        if (starts_series(ca, i))
            has_usable = has_any = false;
        if (is_delta(file->crl))
            continue;
        ca->crls[i].is_for_libcrypto =
            is_usable ? !has_usable : !has_any && (file->is_issued || is_last);
        has_usable |= is_usable;
        has_any |= file->is_issued;
    }
}

static void choose_for(struct verifier *verifier, struct ca *ca)
{
    size_t kept = 0;

    /* A delta is replaced by a delta on the same base. Any CRL is replaced by a full one. */
    find_replaced(ca, NID_delta_crl);
    find_replaced(ca, NID_undef);
    drop_unsigned(verifier, ca);
    find_those_for_libcrypto(ca);
    for (size_t i = 0; i < ca->crl_count; i++) {
        struct chosen_crl chosen = ca->crls[i];

        chosen.is_in_force &= chosen.file->is_issued;
        ca->has_current_crl |=
            chosen.is_in_force && chosen.file->is_current && !is_delta(chosen.file->crl);
        if (chosen.is_in_force || chosen.is_for_libcrypto)
            ca->crls[kept++] = chosen;
    }
    if (kept > MOST_CHOSEN)
        note_limit(verifier, ca->path, "a CA with", MOST_CHOSEN, "CRLs in force");
    ca->crl_count = kept > MOST_CHOSEN ? 0 : kept;
}

/* The issuer of a partial chain's anchor is not on the path, so its CRLs are taken at their word.
 */
static const struct crl_file *crl_against_anchor(const struct verifier *verifier, X509 *anchor)
{
    const struct crl_list *named =
        &ca_index_named(&verifier->cas, X509_get_issuer_name(anchor), NULL)->crls;

    for (size_t i = 0; i < named->count; i++) {
        const struct crl_file *file = named->items[i];

        if (file->is_issued && key_ids_agree(key_id_of(file), X509_get0_authority_key_id(anchor)) &&
            X509_CRL_get0_by_cert(file->crl, NULL, anchor) == 1)
            return file;
    }
    return NULL;
}

void choose_crls(struct verifier *verifier, unsigned jobs)
{
    struct choice choice = {verifier, 0};
    struct pipeline *pipeline = pipeline_start(jobs, find_signers, hand_out, &choice);

    for (size_t i = 0; i < verifier->cas.crls.count; i++)
        pipeline_add(pipeline, verifier->cas.crls.items[i]);
    pipeline_end(pipeline);
    progress_hide();
    for (size_t i = 0; i < verifier->cas.all.count; i++) {
        struct ca *ca = verifier->cas.all.items[i];

        if (ca->crl_count > 0)
            choose_for(verifier, ca);
        if (ca->is_trusted && !is_root(ca))
            ca->revoked_by = crl_against_anchor(verifier, ca->cert);
    }
    for (size_t i = 0; i < verifier->cas.crls.count; i++) {
        AUTHORITY_KEYID_free(verifier->cas.crls.items[i]->authority);
        ASN1_INTEGER_free(verifier->cas.crls.items[i]->number);
        free(verifier->cas.crls.items[i]->signers.items);
    }
}
