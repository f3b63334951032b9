#include "cli/verify/path_errors.h"

#include "cli/base/memory.h"
#include "cli/base/times.h"

struct problem classify(int error)
{
    switch (error) {
    case X509_V_ERR_CERT_SIGNATURE_FAILURE:
        return (struct problem){.cause = CAUSE_SIGNATURE, .recurs = UNDER_THIS_ISSUER};
    case X509_V_ERR_CERT_HAS_EXPIRED:
        return (struct problem){.cause = CAUSE_EXPIRED, .recurs = ON_EVERY_PATH};
    case X509_V_ERR_CERT_NOT_YET_VALID:
        return (struct problem){.cause = CAUSE_NOT_YET_VALID, .recurs = ON_EVERY_PATH};
    case X509_V_ERR_CERT_REVOKED:
        return (struct problem){.cause = CAUSE_REVOKED, .recurs = UNDER_THIS_ISSUER};
    case X509_V_ERR_UNABLE_TO_GET_CRL:
    case X509_V_ERR_UNABLE_TO_GET_CRL_ISSUER:
    case X509_V_ERR_CRL_NOT_YET_VALID:
    case X509_V_ERR_CRL_HAS_EXPIRED:
    case X509_V_ERR_ERROR_IN_CRL_LAST_UPDATE_FIELD:
    case X509_V_ERR_ERROR_IN_CRL_NEXT_UPDATE_FIELD:
    case X509_V_ERR_DIFFERENT_CRL_SCOPE:
    case X509_V_ERR_KEYUSAGE_NO_CRL_SIGN:
    case X509_V_ERR_UNHANDLED_CRITICAL_CRL_EXTENSION:
        return (struct problem){.cause = CAUSE_CRL, .recurs = UNDER_THIS_ISSUER};
    case X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION:
    case X509_V_ERR_KEYUSAGE_NO_CERTSIGN:
        return (struct problem){.cause = CAUSE_OTHER, .recurs = ON_EVERY_PATH};
    default:
        return (struct problem){.cause = CAUSE_OTHER, .recurs = ON_THIS_PATH};
    }
}

static const ASN1_TIME *date_of(int error, X509 *cert, const struct crl_file *crl)
{
    X509_REVOKED *entry;

    if (error == X509_V_ERR_CERT_HAS_EXPIRED)
        return X509_get0_notAfter(cert);
    if (error == X509_V_ERR_CERT_NOT_YET_VALID)
        return X509_get0_notBefore(cert);
    if (crl == NULL)
        return NULL;
    if (error == X509_V_ERR_CERT_REVOKED && X509_CRL_get0_by_cert(crl->crl, &entry, cert))
        return X509_REVOKED_get0_revocationDate(entry);
    if (error == X509_V_ERR_CRL_HAS_EXPIRED)
        return X509_CRL_get0_nextUpdate(crl->crl);
    return error == X509_V_ERR_CRL_NOT_YET_VALID ? X509_CRL_get0_lastUpdate(crl->crl) : NULL;
}

/* It is in hexadecimal, as `openssl crl -text` has it. */
static void print_serial(struct buffer *text, const X509 *cert)
{
    BIGNUM *serial = or_exit(ASN1_INTEGER_to_BN(X509_get0_serialNumber(cert), NULL));
    char *hex = or_exit(BN_bn2hex(serial));

    text_print(text, ", serial number %s", hex);
    OPENSSL_free(hex);
    BN_free(serial);
}

struct problem problem_from(int error, const struct cert_path *path, int depth,
                            const struct crl_file *crl)
{
    struct problem problem = classify(error);
    const ASN1_TIME *date = date_of(error, path->certs[depth]->cert, crl);
    char *when = time_text(date);
    struct buffer text = {0};

    text_print(&text, date != NULL ? "%s (%s)" : "%s", X509_verify_cert_error_string(error), when);
    if (problem.cause == CAUSE_REVOKED)
        print_serial(&text, path->certs[depth]->cert);
    if (crl != NULL && error != X509_V_ERR_UNABLE_TO_GET_CRL &&
        (problem.cause == CAUSE_REVOKED || problem.cause == CAUSE_CRL))
        text_print(&text, ", see the CRL in %s", crl->path);
    problem.depth = depth;
    problem.text = text_finish(&text);
    free(when);
    return problem;
}
