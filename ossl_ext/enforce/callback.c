#include "enforce/callback.h"

#include "core/error.h"
#include "enforce/check.h"
#include "enforce/policy.h"
#include "enforce/verification.h"
#include "enforce/wrappers.h"
#include "x509/defaults.h"
#include "x509/extensions.h"

#include <openssl/x509v3.h>

#include <stdatomic.h>

static around_callback_fn around_callback;

static int lacks_wrapper(X509_STORE_CTX *ctx)
{
    return check_give_up(ctx,
                         error_new(RFC3779_ERR_LIMIT, NULL,
                                   "resources cannot be checked in a program with more than %d "
                                   "verify functions or %d verify callbacks",
                                   MOST_VERIFY_FUNCTIONS, MOST_CALLBACKS));
}

static int lacks_memory(X509_STORE_CTX *ctx)
{
    return check_give_up(ctx, error_no_memory());
}

static bool wrap_callback(X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_verify_cb current = X509_STORE_CTX_get_verify_cb(ctx);
    X509_STORE_CTX_verify_cb wrapper = current ? callback_wrapper(current, around_callback) : NULL;

    if (wrapper != NULL)
        X509_STORE_CTX_set_verify_cb(ctx, wrapper);
    return wrapper != NULL;
}

static bool is_superseded(X509_STORE_CTX *ctx)
{
    const struct verification *state = verification_find(ctx);

    return state != NULL && state->stage == STAGE_SUPERSEDED;
}

static int around_verify(X509_STORE_CTX_verify_fn displaced, bool nested, X509_STORE_CTX *ctx)
{
    int ok = displaced(ctx);

    if (ok <= 0 || nested)
        return ok;
    if (!check_chain(ctx))
        return 0;
    if (!is_superseded(ctx))
        return ok;
    return verification_note_standing(ctx) && (wrap_callback(ctx) || lacks_wrapper(ctx));
}

X509_STORE_CTX_verify_fn checking_verify(X509_STORE_CTX_verify_fn verify)
{
    X509_STORE_CTX_verify_fn wrapper = verify_wrapper(verify, around_verify);

    return wrapper != NULL ? wrapper : lacks_wrapper;
}

/* If the context's verify function is NULL, OpenSSL uses its default one. */
static void wrap_verify(X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_verify_fn current = X509_STORE_CTX_get_verify(ctx);

    if (current == NULL && openssl_defaults() != NULL)
        current = openssl_defaults()->verify;
    X509_STORE_CTX_set_verify(ctx, current != NULL ? checking_verify(current) : lacks_memory);
}

static bool only_ours_are_unhandled(const X509 *cert, unsigned flags)
{
    const STACK_OF(X509_EXTENSION) *extensions = cert != NULL ? X509_get0_extensions(cert) : NULL;
    bool any = false;

    for (int i = 0; i < sk_X509_EXTENSION_num(extensions); i++) {
        X509_EXTENSION *extension = sk_X509_EXTENSION_value(extensions, i);

        if (!X509_EXTENSION_get_critical(extension) || X509_supported_extension(extension))
            continue;
        if (type_of_extension(extension, flags) == NULL)
            return false;
        any = true;
    }
    return any;
}

/* A later policy might not read RFC 8360's extensions, so the one that lets them pass is kept. */
static bool will_be_handled(X509_STORE_CTX *ctx)
{
    const X509 *cert = X509_STORE_CTX_get_current_cert(ctx);

    if (only_ours_are_unhandled(cert, 0))
        return true;
    struct policy policy = verification_policy(ctx);
    bool is_handled = only_ours_are_unhandled(cert, policy.settings & POLICY_FLAGS) &&
                      verification_keep_policy(ctx, policy);

    constraints_list_free(policy.constraints);
    return is_handled;
}

/* This error comes before `verify` runs, so wrapping that now means our check cannot be skipped. */
static bool drop_unhandled_critical(X509_STORE_CTX *ctx)
{
    if (X509_STORE_CTX_get_error(ctx) != X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION ||
        !will_be_handled(ctx))
        return false;
    wrap_verify(ctx);
    verification_restore_standing(ctx);
    return true;
}

static bool drop_builtin_verdict(X509_STORE_CTX *ctx)
{
    int error = X509_STORE_CTX_get_error(ctx);

    if ((error != X509_V_ERR_UNNESTED_RESOURCE && error != X509_V_ERR_INVALID_EXTENSION) ||
        !is_superseded(ctx))
        return false;
    verification_restore_standing(ctx);
    return true;
}

static int around_callback(X509_STORE_CTX_verify_cb displaced, bool nested, int ok,
                           X509_STORE_CTX *ctx)
{
    if (!ok && !nested && (drop_unhandled_critical(ctx) || drop_builtin_verdict(ctx)))
        return 1;
    ok = displaced(ok, ctx);
    return !ok || verification_note_standing(ctx) ? ok : lacks_memory(ctx);
}

int rfc3779_verify_cb(int ok, X509_STORE_CTX *ctx)
{
    if (ctx == NULL)
        return 0;
    if (chain_has_resources(X509_STORE_CTX_get0_chain(ctx)) && !wrap_callback(ctx))
        return lacks_wrapper(ctx);
    if (!ok && drop_unhandled_critical(ctx))
        return 1;
    /* 2 announces the policy tree. Where our verify function is in place, it does the check. */
    if (ok == 1 && !verify_is_wrapped(ctx))
        ok = check_current_depth(ctx);
    return verification_note_standing(ctx) ? ok : lacks_memory(ctx);
}

/*
 * Whether this libcrypto accepts id-pe 7 and 8 as critical extensions. Returns false if memory runs
 * out.
 */
static bool openssl_handles_critical(void)
{
    static atomic_int known; /* 1 for yes, -1 for no */

    if (known == 0) {
        X509_EXTENSION *probe = X509_EXTENSION_new();

        if (probe != NULL && X509_EXTENSION_set_object(probe, OBJ_nid2obj(NID_sbgp_ipAddrBlock)))
            known = X509_supported_extension(probe) ? 1 : -1;
        X509_EXTENSION_free(probe);
    }
    return known > 0;
}

void engage(X509_STORE_CTX *ctx, unsigned flags)
{
    wrap_verify(ctx);
    if (!(flags & RFC3779_RECONSIDERED) && openssl_handles_critical())
        return;
    /* Without the wrapper, OpenSSL itself refuses what it calls unhandled. */
    if (wrap_callback(ctx) && !verification_note_standing(ctx))
        X509_STORE_CTX_set_verify(ctx, lacks_memory);
}
