#include "cli/verify/path_validation.h"

#include "cli/base/memory.h"
#include "cli/base/times.h"
#include "cli/verify/crls.h"
#include "x509/compat.h"

#include <string.h>

struct validation {
    const struct verifier *verifier;
    const struct cert_path *path;
    enum revocation revocation;
    struct problems *problems;
    bool is_unlinked;
};

static struct problem classify(int error)
{
    switch (error) {
    case X509_V_ERR_CERT_SIGNATURE_FAILURE:
        return (struct problem){.cause = CAUSE_SIGNATURE, .reach = UNDER_THIS_ISSUER};
    case X509_V_ERR_CERT_HAS_EXPIRED:
        return (struct problem){.cause = CAUSE_EXPIRED, .reach = ON_EVERY_PATH};
    case X509_V_ERR_CERT_NOT_YET_VALID:
        return (struct problem){.cause = CAUSE_NOT_YET_VALID, .reach = ON_EVERY_PATH};
    case X509_V_ERR_CERT_REVOKED:
        return (struct problem){.cause = CAUSE_REVOKED, .reach = UNDER_THIS_ISSUER};
    case X509_V_ERR_UNABLE_TO_GET_CRL:
    case X509_V_ERR_UNABLE_TO_GET_CRL_ISSUER:
    case X509_V_ERR_CRL_SIGNATURE_FAILURE:
    case X509_V_ERR_CRL_NOT_YET_VALID:
    case X509_V_ERR_CRL_HAS_EXPIRED:
    case X509_V_ERR_ERROR_IN_CRL_LAST_UPDATE_FIELD:
    case X509_V_ERR_ERROR_IN_CRL_NEXT_UPDATE_FIELD:
    case X509_V_ERR_DIFFERENT_CRL_SCOPE:
    case X509_V_ERR_KEYUSAGE_NO_CRL_SIGN:
    case X509_V_ERR_UNHANDLED_CRITICAL_CRL_EXTENSION:
        return (struct problem){.cause = CAUSE_CRL, .reach = UNDER_THIS_ISSUER};
    case X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION:
    case X509_V_ERR_KEYUSAGE_NO_CERTSIGN:
        return (struct problem){.cause = CAUSE_OTHER, .reach = ON_EVERY_PATH};
    case X509_V_ERR_PERMITTED_VIOLATION:
    case X509_V_ERR_EXCLUDED_VIOLATION:
        return (struct problem){.cause = CAUSE_OTHER, .reach = UNDER_THESE_NAME_CONSTRAINTS};
    default:
        return (struct problem){.cause = CAUSE_OTHER, .reach = ON_THIS_PATH};
    }
}

static const ASN1_TIME *date_of(int error, const X509_STORE_CTX *ctx)
{
    const X509 *cert = X509_STORE_CTX_get_current_cert(ctx);
    const X509_CRL *crl = X509_STORE_CTX_get0_current_crl(ctx);

    if (error == X509_V_ERR_CERT_HAS_EXPIRED && cert != NULL)
        return X509_get0_notAfter(cert);
    if (error == X509_V_ERR_CERT_NOT_YET_VALID && cert != NULL)
        return X509_get0_notBefore(cert);
    if (error == X509_V_ERR_CRL_HAS_EXPIRED && crl != NULL)
        return X509_CRL_get0_nextUpdate(crl);
    return error == X509_V_ERR_CRL_NOT_YET_VALID && crl != NULL ? X509_CRL_get0_lastUpdate(crl)
                                                                : NULL;
}

static void add_error(struct problems *problems, int error, int depth, const ASN1_TIME *date)
{
    struct problem problem = classify(error);
    char *when = date != NULL ? time_text(date) : NULL;
    const char *text = X509_verify_cert_error_string(error);

    problem.depth = depth;
    problem.text = when != NULL ? format("%s (%s)", text, when) : format("%s", text);
    problems_add(problems, problem);
    free(when);
}

static bool has_stand_in(const struct validation *in)
{
    return in->verifier->issuing_ca != NULL;
}

/* With -issuer, the CA is the certificate that -crl_check is about. */
static bool checks_revocation_at(const struct validation *in, int depth)
{
    int first = has_stand_in(in) ? 1 : 0;

    return in->revocation == CHECK_ALL ? depth >= first
                                       : in->revocation == CHECK_LEAF && depth == first;
}

static bool counts(const struct validation *in, int error, int depth)
{
    const char *cause = classify(error).cause;
    bool is_partial_anchor = depth == in->path->length - 1 && !is_root(in->path->certs[depth]);

    /* The CRL of an anchor that is no root would come from an issuer that is not on the path. */
    if (strcmp(cause, CAUSE_CRL) == 0 || error == X509_V_ERR_CERT_REVOKED)
        return checks_revocation_at(in, depth) && !is_partial_anchor;
    return depth > 0 || !has_stand_in(in) || strcmp(cause, CAUSE_OTHER) == 0;
}

static bool means_no_link(int error)
{
    return error == X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT ||
           error == X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY ||
           error == X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT ||
           error == X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN || error == X509_V_ERR_CERT_CHAIN_TOO_LONG;
}

/* Notes each error and goes on. The caller finds the faults in the resources again, and in full. */
static int note_error(int ok, X509_STORE_CTX *ctx)
{
    struct validation *in = X509_STORE_CTX_get_app_data(ctx);
    int error = X509_STORE_CTX_get_error(ctx);
    int depth = X509_STORE_CTX_get_error_depth(ctx);

    /* After the leaf's signature comes OpenSSL's slow RFC 3779 check, which a failed path can skip.
     */
    if (ok || in == NULL)
        return ok && (in == NULL || depth > 0 || in->problems->count == 0);
    if (rfc3779_store_ctx_fault(ctx) != NULL &&
        (error == X509_V_ERR_UNNESTED_RESOURCE || error == X509_V_ERR_INVALID_EXTENSION))
        return 1;
    in->is_unlinked = means_no_link(error) || depth >= in->path->length;
    if (!in->is_unlinked && counts(in, error, depth))
        add_error(in->problems, error, depth, date_of(error, ctx));
    return !in->is_unlinked && error != X509_V_ERR_CERT_REJECTED;
}

/* The CA has not signed the stand-in, so libcrypto would not link the two by itself. */
static int link_stand_in(X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert, CONST_SINCE_4 X509 *issuer)
{
    const struct validation *in = X509_STORE_CTX_get_app_data(ctx);

    if (cert == in->path->certs[0]->cert)
        return X509_cmp(issuer, in->path->certs[1]->cert) == 0;
    return may_have_issued(issuer, cert);
}

void prepare_path_validation(const struct verifier *verifier)
{
    X509_STORE_set_verify_cb(verifier->store, note_error);
    if (verifier->issuing_ca != NULL)
        X509_STORE_set_check_issued(verifier->store, link_stand_in);
}

/* The lists borrow their members. */
struct inputs {
    STACK_OF(X509) *trusted, *untrusted;
    STACK_OF(X509_CRL) *crls;
};

static struct inputs inputs_for(const struct verifier *verifier, const struct cert_path *path)
{
    const struct ca *top = path->certs[path->length - 1];
    struct inputs inputs = {must(sk_X509_new_null()), must(sk_X509_new_null()),
                            must(sk_X509_CRL_new_null())};
    bool ok = (top->is_rejected || sk_X509_push(inputs.trusted, top->anchor)) &&
              X509_add_certs(inputs.trusted, verifier->cas.rejected, X509_ADD_FLAG_DEFAULT);

    for (int depth = path->length > 1 ? 1 : 0; ok && depth < path->length; depth++) {
        const struct ca *ca = path->certs[depth];

        ok = ca == top || sk_X509_push(inputs.untrusted, ca->cert);
        for (int i = 0; ok && i < sk_X509_CRL_num(ca->full_crls); i++)
            ok = sk_X509_CRL_push(inputs.crls, sk_X509_CRL_value(ca->full_crls, i));
    }
    if (!ok)
        out_of_memory();
    return inputs;
}

/*
 * Only the path's own anchor is trusted, so a partial chain lets in no other. It also has libcrypto
 * check the dates of an anchor that is no root.
 */
static unsigned long flags_for(const struct validation *in)
{
    unsigned long flags =
        in->verifier->partial_chain || in->path->length > 1 ? X509_V_FLAG_PARTIAL_CHAIN : 0;

    if (in->revocation != CHECK_NONE)
        flags |= X509_V_FLAG_CRL_CHECK;
    return in->revocation == CHECK_ALL || checks_revocation_at(in, 1)
               ? flags | X509_V_FLAG_CRL_CHECK_ALL
               : flags;
}

/* libcrypto may take a short cut. That is another path, which has its own turn. */
static bool is_same_path(const STACK_OF(X509) *chain, const struct cert_path *path)
{
    bool is_same = sk_X509_num(chain) == path->length;

    for (int depth = 0; is_same && depth < path->length; depth++)
        is_same = X509_cmp(sk_X509_value(chain, depth), path->certs[depth]->cert) == 0;
    return is_same;
}

/* libcrypto would fail with an error that blames something else. */
static bool has_usable_keys(const struct cert_path *path)
{
    for (int depth = 0; depth < path->length; depth++)
        if (X509_get0_pubkey(path->certs[depth]->cert) == NULL)
            return false;
    return true;
}

bool validate_path(const struct verifier *verifier, const struct cert_path *path,
                   enum revocation revocation, struct problems *problems)
{
    if (!has_usable_keys(path))
        return false;
    struct validation validation = {verifier, path, revocation, problems, false};
    struct inputs inputs = inputs_for(verifier, path);
    X509_STORE_CTX *ctx = must(X509_STORE_CTX_new());

    if (!X509_STORE_CTX_init(ctx, verifier->store, path->certs[0]->cert, inputs.untrusted) ||
        !X509_STORE_CTX_set_app_data(ctx, &validation))
        out_of_memory();
    X509_STORE_CTX_set0_trusted_stack(ctx, inputs.trusted);
    X509_STORE_CTX_set0_crls(ctx, inputs.crls);
    X509_STORE_CTX_set_flags(ctx, flags_for(&validation));
    X509_STORE_CTX_set_time(ctx, 0, verifier->time);
    /* An error that libcrypto has given to no callback ends the validation early. */
    if (X509_verify_cert(ctx) <= 0 && problems->count == 0)
        add_error(problems, X509_STORE_CTX_get_error(ctx), 0, NULL);
    bool is_taken = !validation.is_unlinked && is_same_path(X509_STORE_CTX_get0_chain(ctx), path);

    for (int depth = 0; is_taken && depth < path->length; depth++)
        if (checks_revocation_at(&validation, depth) && is_revoked(verifier, path, depth))
            add_error(problems, X509_V_ERR_CERT_REVOKED, depth, NULL);
    X509_STORE_CTX_free(ctx);
    sk_X509_free(inputs.trusted);
    sk_X509_free(inputs.untrusted);
    sk_X509_CRL_free(inputs.crls);
    return is_taken;
}
