#include "handlers/issuance.h"

#include "core/error.h"
#include "core/nesting.h"
#include "core/set.h"
#include "x509/cache.h"
#include "x509/messages.h"

#include <openssl/err.h>

#include <stdio.h>

static rfc3779_set *issuer_claims(const X509 *issuer, rfc3779_error **error)
{
    struct resource_extensions found = find_extensions(X509_get0_extensions(issuer), 0);

    if (!found_any(&found))
        found = find_extensions(X509_get0_extensions(issuer), RFC3779_RECONSIDERED);
    return check_found(&found, 0, error) ? cache_decode(issuer, &found, 0, error) : NULL;
}

/* Where either side inherits, one certificate cannot tell; verification will. */
static rfc3779_set *comparable_part(const rfc3779_set *wanted, const rfc3779_set *issuer,
                                    rfc3779_error **error)
{
    rfc3779_set *part = set_empty();

    for (size_t i = 0; i < wanted->count; i++) {
        const struct family *own = &wanted->families[i];
        const struct family *above = set_find(issuer, own->id);

        if (own->list != NULL && (above == NULL || above->list != NULL))
            set_add_shared(&part, own);
    }
    return set_finish(part, error);
}

static rfc3779_error *issuance_fault(const X509 *issuer, const rfc3779_set *wanted)
{
    rfc3779_error *fault = NULL;
    rfc3779_set *held = issuer_claims(issuer, &fault);
    rfc3779_set *part = held != NULL ? comparable_part(wanted, held, &fault) : NULL;
    rfc3779_set *excess = part != NULL ? rfc3779_set_difference(part, held, &fault) : NULL;

    if (excess != NULL && excess->count > 0)
        fault = excess_error("does not hold", excess, held);
    rfc3779_set_free(held);
    rfc3779_set_free(part);
    rfc3779_set_free(excess);
    return fault;
}

/* What has the issuer's own name and key signs itself, as when a root is renewed. */
static bool is_self_signing(const X509V3_CTX *ctx)
{
    const X509 *cert = ctx->subject_cert;

    if (cert == ctx->issuer_cert)
        return true;
    if (cert == NULL ||
        X509_NAME_cmp(X509_get_subject_name(cert), X509_get_subject_name(ctx->issuer_cert)) != 0)
        return false;
    ERR_set_mark();
    const EVP_PKEY *key = X509_get0_pubkey(cert);
    bool same = key != NULL && EVP_PKEY_eq(key, X509_get0_pubkey(ctx->issuer_cert)) == 1;

    ERR_pop_to_mark();
    return same;
}

bool issuance_check(const X509V3_CTX *ctx, const rfc3779_set *wanted, rfc3779_error **error)
{
    char subject[SUBJECT_SIZE];
    char context[SUBJECT_SIZE + 16];

    if (ctx == NULL || ctx->issuer_cert == NULL || is_self_signing(ctx))
        return true;
    rfc3779_error *fault = issuance_fault(ctx->issuer_cert, wanted);

    if (fault == NULL)
        return true;
    snprintf(context, sizeof context, "issuer \"%s\"", subject_of(subject, ctx->issuer_cert));
    return fail_with(error, error_prefix(context, fault));
}
