#include "cli/verify/crls.h"

#include "cli/base/memory.h"

/*
 * Stores the CAs whose CRLs count for the certificate at that depth, and then NULL. The issuer is
 * first. A CA further up with its name follows, if the issuer is that CA with a new key, or has no
 * current CRL.
 */
static void find_crl_issuers(const struct cert_path *path, int depth, const struct ca **found)
{
    const X509_NAME *name = X509_get_issuer_name(path->certs[depth]->cert);

    for (int above = depth == path->length - 1 ? depth : depth + 1; above < path->length; above++) {
        const struct ca *ca = path->certs[above];

        if (X509_NAME_cmp(X509_get_subject_name(ca->cert), name) != 0)
            continue;
        *found++ = ca;
        if (!(X509_get_extension_flags(ca->cert) & EXFLAG_SI) && ca->first_twin->has_current_crl)
            break;
    }
    *found = NULL;
}

/* libcrypto takes the nearest CA for a CRL's signer, unless the key identifier says otherwise. */
static bool is_taken_for_own(const struct ca *const *issuers, size_t at,
                             const struct crl_file *file)
{
    AUTHORITY_KEYID *authority =
        X509_CRL_get_ext_d2i(file->crl, NID_authority_key_identifier, NULL, NULL);
    size_t taken = 0;

    while (taken <= at && X509_check_akid(issuers[taken]->cert, authority) != X509_V_OK)
        taken++;
    AUTHORITY_KEYID_free(authority);
    return taken == at;
}

STACK_OF(X509_CRL) *crls_for_libcrypto(const struct cert_path *path, int depth)
{
    STACK_OF(X509_CRL) *crls = or_exit(sk_X509_CRL_new_null());
    const struct ca *issuers[MOST_ON_PATH];

    find_crl_issuers(path, depth, issuers);
    for (size_t at = 0; issuers[at] != NULL; at++) {
        const struct ca *ca = issuers[at]->first_twin;

        for (size_t i = 0; i < ca->crl_count; i++) {
            const struct crl_file *file = ca->crls[i].file;

            if (ca->crls[i].is_for_libcrypto && is_taken_for_own(issuers, at, file))
                succeed_or_exit(X509_CRL_up_ref(file->crl) && sk_X509_CRL_push(crls, file->crl));
        }
    }
    return crls;
}

const struct crl_file *revoking_crl(const struct cert_path *path, int depth)
{
    const struct ca *subject = path->certs[depth];
    const struct ca *issuers[MOST_ON_PATH];

    if (depth == path->length - 1 && !is_root(subject))
        return subject->revoked_by;
    find_crl_issuers(path, depth, issuers);
    for (size_t at = 0; issuers[at] != NULL; at++) {
        const struct ca *ca = issuers[at]->first_twin;

        for (size_t i = 0; i < ca->crl_count; i++)
            if (ca->crls[i].is_in_force &&
                X509_CRL_get0_by_cert(ca->crls[i].file->crl, NULL, subject->cert) == 1)
                return ca->crls[i].file;
    }
    return NULL;
}
