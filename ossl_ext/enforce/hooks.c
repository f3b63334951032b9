/*
 * We wrap two of a context's functions. `verify` runs our check after the signatures have been
 * checked. `verify_cb` drops the errors of OpenSSL's that our check supersedes.
 */
#include "enforce/hooks.h"

#include "enforce/check.h"
#include "enforce/policy.h"
#include "enforce/verification.h"
#include "provider/process.h"
#include "x509/extensions.h"

#include <openssl/x509v3.h>

#include <stdatomic.h>

static int wrapped_verify(X509_STORE_CTX *ctx);
static int wrapped_callback(int ok, X509_STORE_CTX *ctx);

/* OpenSSL's own verify function has no public name; we learn it from a fresh context. */
static _Atomic(X509_STORE_CTX_verify_fn) openssl_verify;

static unsigned policy_of(const X509_STORE_CTX *ctx)
{
    return store_policy(X509_STORE_CTX_get0_store(ctx));
}

/* In the usual case there is nothing to remember, and so no state. Fails only for memory. */
static bool wrap_verify(X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_verify_fn current = X509_STORE_CTX_get_verify(ctx);

    if (current == wrapped_verify)
        return true;
    struct context *context = current == openssl_verify ? context_find(ctx) : context_get(ctx);

    if (context != NULL)
        layers_push(&context->verify, (any_fn *)current);
    else if (current != openssl_verify)
        return false;
    X509_STORE_CTX_set_verify(ctx, wrapped_verify);
    return true;
}

static void wrap_callback(struct context *context, X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_verify_cb current = X509_STORE_CTX_get_verify_cb(ctx);

    if (current == wrapped_callback)
        return;
    layers_push(&context->callback, (any_fn *)current);
    X509_STORE_CTX_set_verify_cb(ctx, wrapped_callback);
}

/* From outside the callback, where the context's error is the one that stands. */
static struct context *watch_callback(X509_STORE_CTX *ctx)
{
    struct context *context = context_get(ctx);

    if (context != NULL) {
        wrap_callback(context, ctx);
        context->standing = verdict_of(ctx);
    }
    return context;
}

static int run_displaced_verify(struct context *context, X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_verify_fn inner = NULL;

    if (context != NULL) {
        context->supersedes_builtin = false;
        inner = (X509_STORE_CTX_verify_fn)layers_enter(&context->verify);
    }
    if (inner == NULL)
        inner = openssl_verify;
    int ok = inner != NULL ? inner(ctx) : 0;

    if (context != NULL)
        layers_leave(&context->verify);
    return ok;
}

static int wrapped_verify(X509_STORE_CTX *ctx)
{
    struct context *context = context_find(ctx);
    int ok = run_displaced_verify(context, ctx);

    if (ok <= 0 || (context != NULL && context->verify.running > 0))
        return ok;
    enum check_result result = check_chain(ctx, policy_of(ctx));

    if (result != CHECK_SUPERSEDES_BUILTIN)
        return result == CHECK_PASSED;
    context = watch_callback(ctx);
    if (context == NULL)
        return check_out_of_memory(ctx);
    context->supersedes_builtin = true;
    return 1;
}

static bool only_ours_are_unhandled(const X509 *cert, unsigned policy)
{
    bool any = false;

    for (int i = 0; cert != NULL && i < X509_get_ext_count(cert); i++) {
        X509_EXTENSION *extension = X509_get_ext(cert, i);

        if (!X509_EXTENSION_get_critical(extension) || X509_supported_extension(extension))
            continue;
        if (type_of_extension(extension, policy) == NULL)
            return false;
        any = true;
    }
    return any;
}

/* This error comes before `verify` runs, so wrapping that now means our check cannot be skipped. */
static bool drop_unhandled_critical(const struct context *context, X509_STORE_CTX *ctx)
{
    if (X509_STORE_CTX_get_error(ctx) != X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION ||
        !only_ours_are_unhandled(X509_STORE_CTX_get_current_cert(ctx), policy_of(ctx)) ||
        !wrap_verify(ctx))
        return false;
    verdict_set(ctx, context->standing);
    return true;
}

/*
 * OpenSSL's own RFC 3779 check runs after ours, and mostly stands as a second opinion. But it would
 * repeat an overridden fault at the wrong depth, and refuse valid chains with unknown AFIs or with
 * both pairs of OIDs.
 */
static bool drop_builtin_verdict(const struct context *context, X509_STORE_CTX *ctx)
{
    int error = X509_STORE_CTX_get_error(ctx);

    if (!context->supersedes_builtin || X509_STORE_CTX_get0_current_crl(ctx) != NULL ||
        (error != X509_V_ERR_UNNESTED_RESOURCE && error != X509_V_ERR_INVALID_EXTENSION))
        return false;
    verdict_set(ctx, context->standing);
    return true;
}

static int wrapped_callback(int ok, X509_STORE_CTX *ctx)
{
    struct context *context = context_get(ctx);

    if (context == NULL)
        return check_out_of_memory(ctx);
    bool outermost = context->callback.running == 0;
    int reached = context->reported_down_to;

    if (!ok && outermost &&
        (drop_unhandled_critical(context, ctx) || drop_builtin_verdict(context, ctx)))
        return 1;
    X509_STORE_CTX_verify_cb inner = (X509_STORE_CTX_verify_cb)layers_enter(&context->callback);

    if (inner != NULL)
        ok = inner(ok, ctx);
    layers_leave(&context->callback);
    context->standing = verdict_of(ctx);
    /* rfc3779_verify_cb() got to the leaf during this call, and the program overrode a fault. */
    if (ok && outermost && reached != 0 && context->reported_down_to == 0 && context->fault != NULL)
        context->supersedes_builtin = true;
    return ok;
}

int rfc3779_verify_cb(int ok, X509_STORE_CTX *ctx)
{
    if (ctx == NULL)
        return 0;
    struct context *context = context_get(ctx);

    if (context == NULL)
        return check_out_of_memory(ctx);
    wrap_callback(context, ctx);
    if (!ok && drop_unhandled_critical(context, ctx))
        return 1;
    context->standing = verdict_of(ctx);
    /* 2 announces the policy tree. Where our verify function is in place, it does the check. */
    if (ok != 1 || context->verify.running > 0 || X509_STORE_CTX_get_verify(ctx) == wrapped_verify)
        return ok;
    enum check_result result = check_current_depth(ctx, policy_of(ctx), &context->reported_down_to);

    context->supersedes_builtin = result == CHECK_SUPERSEDES_BUILTIN;
    return result != CHECK_FAILED;
}

/* Whether this libcrypto accepts id-pe 7 and 8 as critical extensions. In doubt, no. */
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

static bool wrap_context(X509_STORE_CTX *ctx)
{
    unsigned policy = policy_of(ctx);

    if (!(policy & ENFORCING))
        return true;
    bool all_are_handled = !(policy & RFC3779_RECONSIDERED) && openssl_handles_critical();

    return wrap_verify(ctx) && (all_are_handled || watch_callback(ctx) != NULL);
}

static void learn_openssl_verify(const X509_STORE_CTX *fresh)
{
    const X509_STORE *store = X509_STORE_CTX_get0_store(fresh);
    X509_STORE_CTX_verify_fn current = X509_STORE_CTX_get_verify(fresh);

    if (current != wrapped_verify && (store == NULL || X509_STORE_get_verify(store) == NULL))
        openssl_verify = current;
}

void hook_new_context(X509_STORE_CTX *ctx)
{
    if (openssl_verify == NULL)
        learn_openssl_verify(ctx);
    /* Initialisation cannot be made to fail from here, so the verification will. */
    if (!wrap_context(ctx))
        X509_STORE_CTX_set_verify(ctx, check_out_of_memory);
}

/*
 * libssl sets the program's callback after initialisation, and a program may set its own verify
 * function then. The search for issuers comes later than both, and before either is needed.
 */
static int wrap_and_get_issuer(X509 **issuer, X509_STORE_CTX *ctx, X509 *cert)
{
    if (wrap_context(ctx))
        return X509_STORE_CTX_get1_issuer(issuer, ctx, cert);
    check_out_of_memory(ctx);
    return -1;
}

void hook_store(X509_STORE *store)
{
    if (X509_STORE_get_get_issuer(store) == NULL)
        X509_STORE_set_get_issuer(store, wrap_and_get_issuer);
}
