/*
 * We wrap two of a context's functions. `verify` runs our check after the signatures have been
 * checked. `verify_cb` drops the errors of OpenSSL's that our check supersedes.
 */
#include "x509/hooks.h"

#include "x509/check.h"
#include "x509/extensions.h"
#include "x509/process.h"
#include "x509/store.h"

#include <openssl/x509v3.h>

#include <stdatomic.h>

static int wrapped_verify(X509_STORE_CTX *ctx);
static int wrapped_callback(int ok, X509_STORE_CTX *ctx);

/* OpenSSL's own verify function has no public name; we learn it from a fresh context. */
static _Atomic(X509_STORE_CTX_verify_fn) openssl_verify;

static void wrap_verify(struct context *context, X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_verify_fn current = X509_STORE_CTX_get_verify(ctx);

    if (current == wrapped_verify)
        return;
    layers_push(&context->verify, (any_fn *)current);
    X509_STORE_CTX_set_verify(ctx, wrapped_verify);
}

static void wrap_callback(struct context *context, X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_verify_cb current = X509_STORE_CTX_get_verify_cb(ctx);

    if (current == wrapped_callback)
        return;
    layers_push(&context->callback, (any_fn *)current);
    X509_STORE_CTX_set_verify_cb(ctx, wrapped_callback);
}

static int wrapped_verify(X509_STORE_CTX *ctx)
{
    struct context *context = context_get(ctx);

    if (context == NULL)
        return check_out_of_memory(ctx);
    context->settled = false;
    X509_STORE_CTX_verify_fn inner = (X509_STORE_CTX_verify_fn)layers_enter(&context->verify);

    if (inner == NULL)
        inner = openssl_verify;
    int ok = inner != NULL ? inner(ctx) : 0;

    layers_leave(&context->verify);
    if (ok <= 0 || context->verify.running > 0)
        return ok;
    wrap_callback(context, ctx);
    context->standing = verdict_of(ctx);
    return check_chain(context, ctx);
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
static bool drop_unhandled_critical(struct context *context, X509_STORE_CTX *ctx)
{
    if (X509_STORE_CTX_get_error(ctx) != X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION ||
        !only_ours_are_unhandled(X509_STORE_CTX_get_current_cert(ctx), context->policy))
        return false;
    wrap_verify(context, ctx);
    verdict_set(ctx, context->standing);
    return true;
}

/*
 * OpenSSL's own RFC 3779 check runs after ours. It would repeat an overridden fault at the wrong
 * depth, and refuse valid chains with unknown AFIs or with both pairs of OIDs.
 */
static bool drop_builtin_verdict(const struct context *context, X509_STORE_CTX *ctx)
{
    int error = X509_STORE_CTX_get_error(ctx);

    if (!context->settled || X509_STORE_CTX_get0_current_crl(ctx) != NULL ||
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
    /* rfc3779_verify_cb() got to the leaf during this call, and the program goes on. */
    if (ok && outermost && reached != 0 && context->reported_down_to == 0)
        context->settled = true;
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
    /* 2 announces the policy tree. Inside our verify function, that function does the check. */
    if (ok != 1 || context->verify.running > 0)
        return ok;
    return check_current_depth(context, ctx);
}

static bool wrap_both(X509_STORE_CTX *ctx)
{
    struct context *context = context_find(ctx);

    if (context == NULL && !(store_policy(X509_STORE_CTX_get0_store(ctx)) & ENFORCING))
        return true;
    if (context == NULL && (context = context_get(ctx)) == NULL)
        return false;
    wrap_verify(context, ctx);
    wrap_callback(context, ctx);
    context->standing = verdict_of(ctx);
    return true;
}

void hook_new_context(X509_STORE_CTX *ctx)
{
    X509_STORE *store = X509_STORE_CTX_get0_store(ctx);
    X509_STORE_CTX_verify_fn current = X509_STORE_CTX_get_verify(ctx);

    if (openssl_verify == NULL && current != wrapped_verify &&
        (store == NULL || X509_STORE_get_verify(store) == NULL))
        openssl_verify = current;
    /* Initialisation cannot be made to fail from here, so the verification will. */
    if (!wrap_both(ctx))
        X509_STORE_CTX_set_verify(ctx, check_out_of_memory);
}

/*
 * libssl sets the program's callback after initialisation, and a program may set its own verify
 * function then. The search for issuers comes later than both, and before either is needed.
 */
static int wrap_and_get_issuer(X509 **issuer, X509_STORE_CTX *ctx, X509 *cert)
{
    if (wrap_both(ctx))
        return X509_STORE_CTX_get1_issuer(issuer, ctx, cert);
    check_out_of_memory(ctx);
    return -1;
}

void hook_store(X509_STORE *store)
{
    if (X509_STORE_get_get_issuer(store) == NULL)
        X509_STORE_set_get_issuer(store, wrap_and_get_issuer);
}
