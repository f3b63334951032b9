#include "x509/check.h"

#include "core/error.h"
#include "x509/messages.h"
#include "x509/path.h"
#include "x509/process.h"
#include "x509/store.h"

#include <openssl/err.h>

static rfc3779_path *path_under(unsigned policy, const X509_STORE_CTX *ctx, rfc3779_error **error)
{
    rfc3779_path *path =
        rfc3779_path_new(X509_STORE_CTX_get0_chain(ctx), policy & POLICY_FLAGS, error);

    if (path == NULL || !(policy & MISCONFIGURED) || !path->has_extensions)
        return path;
    rfc3779_path_free(path);
    error_store(error, process_misconfiguration());
    return NULL;
}

static int give_up(X509_STORE_CTX *ctx, rfc3779_error *cause)
{
    X509_STORE_CTX_set_error(ctx, error_is_no_memory(cause) ? X509_V_ERR_OUT_OF_MEM
                                                            : X509_V_ERR_UNSPECIFIED);
    queue_and_free(cause);
    return 0;
}

int check_out_of_memory(X509_STORE_CTX *ctx)
{
    return give_up(ctx, error_no_memory());
}

/* Takes the fault. */
static void announce(struct context *context, X509_STORE_CTX *ctx, rfc3779_error *fault)
{
    bool unnested = fault->code == RFC3779_ERR_EXCESS || fault->code == RFC3779_ERR_INHERIT;

    verdict_set(ctx, (struct verdict){unnested ? X509_V_ERR_UNNESTED_RESOURCE
                                               : X509_V_ERR_INVALID_EXTENSION,
                                      fault->depth,
                                      sk_X509_value(X509_STORE_CTX_get0_chain(ctx), fault->depth)});
    rfc3779_error_free(context->fault);
    context->fault = fault;
    queue_error(fault);
}

/* An overridden fault leaves the queue, or SSL_get_error() would blame it for the next retry. */
static bool is_overridden(struct context *context, X509_STORE_CTX *ctx, rfc3779_error *fault)
{
    X509_STORE_CTX_verify_cb callback = X509_STORE_CTX_get_verify_cb(ctx);

    ERR_set_mark();
    announce(context, ctx, fault);
    bool overridden = callback != NULL && callback(0, ctx) != 0;

    if (overridden)
        ERR_pop_to_mark();
    else
        ERR_clear_last_mark();
    return overridden;
}

/* A raw public key (RFC 7250) is verified without a chain. */
static bool has_chain(const X509_STORE_CTX *ctx)
{
    return sk_X509_num(X509_STORE_CTX_get0_chain(ctx)) > 0;
}

int check_chain(struct context *context, X509_STORE_CTX *ctx)
{
    rfc3779_error *fault = NULL;

    if (!has_chain(ctx))
        return 1;
    rfc3779_path *path = path_under(context->policy, ctx, &fault);

    if (path == NULL)
        return give_up(ctx, fault);
    do
        fault = path_take_fault(path, path->length - 1, 0);
    while (fault != NULL && is_overridden(context, ctx, fault));
    context->settled = fault == NULL && path->has_extensions;
    rfc3779_path_free(path);
    return fault == NULL;
}

int check_current_depth(struct context *context, X509_STORE_CTX *ctx)
{
    int depth = X509_STORE_CTX_get_error_depth(ctx);
    rfc3779_error *fault = NULL;

    if (!has_chain(ctx))
        return 1;
    rfc3779_path *path = path_under(context->policy, ctx, &fault);

    if (path == NULL)
        return give_up(ctx, fault);
    /* OpenSSL may pass over a depth. One that is no lower than the last starts a new pass. */
    int top = depth < context->reported_down_to ? context->reported_down_to - 1 : path->length - 1;

    fault = path_take_fault(path, top, depth);
    context->reported_down_to = fault != NULL ? fault->depth : depth;
    context->settled = fault == NULL && depth == 0 && path->has_extensions;
    rfc3779_path_free(path);
    if (fault != NULL)
        announce(context, ctx, fault);
    return fault == NULL;
}

const rfc3779_error *rfc3779_store_ctx_fault(X509_STORE_CTX *ctx)
{
    const struct context *context = context_find(ctx);

    return context != NULL ? context->fault : NULL;
}

rfc3779_set *rfc3779_set_from_store_ctx(X509_STORE_CTX *ctx, rfc3779_error **error)
{
    if (!require(ctx, "context", error))
        return NULL;
    int verdict = X509_STORE_CTX_get_error(ctx);

    if (verdict != X509_V_OK || !has_chain(ctx)) {
        FAIL(error, RFC3779_ERR_UNVERIFIED, "the chain is not verified: %s",
             verdict != X509_V_OK ? X509_verify_cert_error_string(verdict)
                                  : "call X509_verify_cert() first");
        return NULL;
    }
    return path_into_leaf_set(path_under(store_policy(X509_STORE_CTX_get0_store(ctx)), ctx, error),
                              error);
}
