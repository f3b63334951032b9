/*
 * X509_verify_cert() gets the certificates of one path. Run as it is, it would go over the lists
 * and CRLs of all CAs again for each object below them. So its steps fare as follows, in its order.
 *
 * Run:      Building the chain, under the real trust settings. If it arrives at another chain than
 *           ours, the path is dropped.
 * Run:      The checks of extensions: the CA flag, key usage, path lengths and critical ones.
 * Run:      Revocation, which is choosing a CRL, checking its dates, scope and cRLSign, and
 *           searching it. look_up_crls() gives it the CRLs to choose from. It uses one CRL and no
 *           delta, so validate_path() searches the others that are in force.
 * Replaced: The CRL's signature, which takes a hash of all its entries. crl_choice.h has checked it
 *           once, and libcrypto gets no CRL that failed. See check_crl_without_signature().
 * Run:      The signatures and dates of certificates, but link by link (links.h), so that a CA's
 *           result can be kept. verify_and_end() does that, and then ends the verification.
 * Replaced: Name constraints. They come after that end, so name_constraints.h walks the path, and
 *           has libcrypto judge each name.
 * Replaced: OpenSSL's own RFC 3779 check, which is the reason for ending early: it reads each CA's
 *           list again, and cannot be turned off. holdings.h follows the resources.
 * Skipped:  Policies, purposes, host names and security levels, as in `openssl verify` by default.
 */
#include "cli/verify/path_validation.h"

#include "cli/base/memory.h"
#include "cli/verify/crls.h"
#include "cli/verify/links.h"
#include "cli/verify/name_constraints.h"
#include "cli/verify/path_errors.h"
#include "x509/compat.h"

struct validation {
    const struct verifier *verifier;
    const struct cert_path *path;
    struct problems *problems;
    bool is_unlinked;
    bool is_complete;           /* every step has run on this very path */
    const struct crl_file *crl; /* the one that is being checked */
};

/* libcrypto's own functions, which have no public names. */
static X509_STORE_CTX_verify_fn usual_verify;
static X509_STORE_CTX_check_crl_fn usual_check_crl;

static bool has_stand_in(const struct validation *in)
{
    return in->verifier->issuing_ca != NULL;
}

/* With -issuer, the CA is the certificate that -crl_check is about. */
static bool checks_revocation_at(const struct validation *in, int depth)
{
    int first = has_stand_in(in) ? 1 : 0;
    enum revocation revocation = in->verifier->revocation;

    return revocation == CHECK_ALL ? depth >= first : revocation == CHECK_LEAF && depth == first;
}

static bool is_fault_of_path(const struct validation *in, int error, int depth)
{
    enum cause cause = classify(error).cause;
    bool is_partial_anchor = depth == in->path->length - 1 && !is_root(in->path->certs[depth]);

    /* The CRL of an anchor that is no root would come from an issuer that is not on the path. */
    if (cause == CAUSE_CRL || cause == CAUSE_REVOKED)
        return checks_revocation_at(in, depth) && !is_partial_anchor;
    return depth > 0 || !has_stand_in(in) || cause == CAUSE_OTHER;
}

static bool means_no_link(int error)
{
    return error == X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT ||
           error == X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY ||
           error == X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT ||
           error == X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN || error == X509_V_ERR_CERT_CHAIN_TOO_LONG;
}

static void note_error(int error, int depth, void *validation)
{
    const struct validation *in = validation;

    if (error == X509_V_ERR_OUT_OF_MEM)
        out_of_memory();
    if (is_fault_of_path(in, error, depth))
        problems_add(in->problems, problem_from(error, in->path, depth, in->crl));
}

/* The chain has the trusted copy of an anchor. */
static bool is_same_cert(const X509 *cert, const struct ca *ca)
{
    return cert == ca->cert || cert == ca->anchor || X509_cmp(cert, ca->cert) == 0;
}

/* Notes each error and goes on. */
static int on_error(int ok, X509_STORE_CTX *ctx)
{
    struct validation *in = X509_STORE_CTX_get_app_data(ctx);
    int error = X509_STORE_CTX_get_error(ctx);
    int depth = X509_STORE_CTX_get_error_depth(ctx);

    if (ok || in == NULL)
        return ok;
    if (error == X509_V_ERR_CRL_SIGNATURE_FAILURE) /* See check_crl_without_signature(). */
        return 1;
    in->is_unlinked = means_no_link(error) || depth >= in->path->length;
    if (!in->is_unlinked)
        note_error(error, depth, in);
    return !in->is_unlinked && error != X509_V_ERR_CERT_REJECTED;
}

/* Given all CRLs of the path, libcrypto could prefer that of a namesake further up. */
static STACK_OF(X509_CRL) *look_up_crls(const X509_STORE_CTX *ctx, const X509_NAME *issuer)
{
    const struct validation *in = X509_STORE_CTX_get_app_data(ctx);
    int depth = X509_STORE_CTX_get_error_depth(ctx);

    (void)issuer;
    return depth < in->path->length ? crls_for_libcrypto(in->path, depth) : NULL;
}

/*
 * libcrypto has chosen the CRL and its signer, and would now hash all of it to check the signature
 * again. So it gets an unsigned CRL with the same dates, and on_error() drops the error that
 * follows. It still searches the real one.
 */
static int check_crl_without_signature(X509_STORE_CTX *ctx, X509_CRL *crl)
{
    struct validation *in = X509_STORE_CTX_get_app_data(ctx);
    X509_CRL *dates = or_exit(X509_CRL_new());
    const ASN1_TIME *next = X509_CRL_get0_nextUpdate(crl);

    succeed_or_exit(X509_CRL_set1_lastUpdate(dates, X509_CRL_get0_lastUpdate(crl)) &&
                    (next == NULL || X509_CRL_set1_nextUpdate(dates, next)));
    in->crl = ca_index_find_crl(&in->verifier->cas, crl);
    int ok = usual_check_crl(ctx, dates);

    X509_CRL_free(dates);
    return ok;
}

/* libcrypto may take a short cut. That is another path, which has its own turn. */
static bool is_same_path(const STACK_OF(X509) *chain, const struct cert_path *path)
{
    bool is_same = sk_X509_num(chain) == path->length;

    for (int depth = 0; is_same && depth < path->length; depth++)
        is_same = is_same_cert(sk_X509_value(chain, depth), path->certs[depth]);
    return is_same;
}

/* Returning 0 ends the verification, whether or not the path has a fault. */
static int verify_and_end(X509_STORE_CTX *ctx)
{
    struct validation *in = X509_STORE_CTX_get_app_data(ctx);

    if (is_same_path(X509_STORE_CTX_get0_chain(ctx), in->path)) {
        check_links(ctx, usual_verify, in->path, note_error, in);
        check_name_constraints(in->path, in->problems);
        in->is_complete = true;
    }
    return 0;
}

/* The CA has not signed the stand-in, so libcrypto would not link the two by itself. */
static int link_stand_in(X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert, CONST_SINCE_4 X509 *issuer)
{
    const struct validation *in = X509_STORE_CTX_get_app_data(ctx);

    if (cert == in->path->certs[0]->cert)
        return X509_cmp(issuer, in->path->certs[1]->cert) == 0;
    return may_have_issued(issuer, cert);
}

X509_STORE *new_store_for_paths(bool has_stand_ins)
{
    X509_STORE *store = or_exit(X509_STORE_new());
    X509_STORE_CTX *fresh = or_exit(X509_STORE_CTX_new());

    succeed_or_exit(X509_STORE_CTX_init(fresh, NULL, NULL, NULL));
    usual_verify = X509_STORE_CTX_get_verify(fresh);
    usual_check_crl = X509_STORE_CTX_get_check_crl(fresh);
    X509_STORE_CTX_free(fresh);
    X509_STORE_set_verify(store, verify_and_end);
    X509_STORE_set_verify_cb(store, on_error);
    X509_STORE_set_lookup_crls(store, look_up_crls);
    X509_STORE_set_check_crl(store, check_crl_without_signature);
    if (has_stand_ins)
        X509_STORE_set_check_issued(store, link_stand_in);
    return store;
}

/* This list and the next borrow their members. */
static STACK_OF(X509) *trusted_for(const struct verifier *verifier, const struct ca *top)
{
    STACK_OF(X509) *trusted = or_exit(sk_X509_new_null());

    succeed_or_exit((top->is_rejected || sk_X509_push(trusted, top->anchor)) &&
                    X509_add_certs(trusted, verifier->cas.rejected, X509_ADD_FLAG_DEFAULT));
    return trusted;
}

static STACK_OF(X509) *intermediates_of(const struct cert_path *path)
{
    STACK_OF(X509) *intermediates = or_exit(sk_X509_new_null());

    for (int depth = 1; depth < path->length - 1; depth++)
        succeed_or_exit(sk_X509_push(intermediates, path->certs[depth]->cert));
    return intermediates;
}

/*
 * Only the path's own anchor is trusted, so a partial chain lets in no other. It also has libcrypto
 * check the dates of an anchor that is no root.
 */
static unsigned long flags_for(const struct validation *in)
{
    unsigned long flags =
        in->verifier->partial_chain || in->path->length > 1 ? X509_V_FLAG_PARTIAL_CHAIN : 0;

    if (in->verifier->revocation != CHECK_NONE)
        flags |= X509_V_FLAG_CRL_CHECK;
    return checks_revocation_at(in, 1) ? flags | X509_V_FLAG_CRL_CHECK_ALL : flags;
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
                   struct problems *problems)
{
    if (!has_usable_keys(path))
        return false;
    struct validation validation = {verifier, path, .problems = problems};
    STACK_OF(X509) *trusted = trusted_for(verifier, path->certs[path->length - 1]);
    STACK_OF(X509) *untrusted = intermediates_of(path);
    X509_STORE_CTX *ctx = or_exit(X509_STORE_CTX_new());

    succeed_or_exit(X509_STORE_CTX_init(ctx, verifier->store, path->certs[0]->cert, untrusted) &&
                    X509_STORE_CTX_set_app_data(ctx, &validation));
    X509_STORE_CTX_set0_trusted_stack(ctx, trusted);
    X509_STORE_CTX_set_flags(ctx, flags_for(&validation));
    X509_STORE_CTX_set_time(ctx, 0, verifier->time);
    X509_verify_cert(ctx);
    if (X509_STORE_CTX_get_error(ctx) == X509_V_ERR_OUT_OF_MEM) /* in our library's hooks */
        out_of_memory();
    /* An error that libcrypto has given to no callback ends the validation early. */
    if (!validation.is_complete && problems->count == 0)
        problems_add(problems, problem_from(X509_STORE_CTX_get_error(ctx), path, 0, NULL));
    bool is_taken = validation.is_complete ||
                    (!validation.is_unlinked && is_same_path(X509_STORE_CTX_get0_chain(ctx), path));

    for (int depth = 0; is_taken && depth < path->length; depth++) {
        const struct crl_file *crl =
            checks_revocation_at(&validation, depth) ? revoking_crl(path, depth) : NULL;

        if (crl != NULL)
            problems_add(problems, problem_from(X509_V_ERR_CERT_REVOKED, path, depth, crl));
    }
    X509_STORE_CTX_free(ctx);
    sk_X509_free(trusted);
    sk_X509_free(untrusted);
    return is_taken;
}
