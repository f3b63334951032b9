#include "enforce/check.h"

#include "core/error.h"
#include "enforce/policy.h"
#include "enforce/verification.h"
#include "provider/process.h"
#include "x509/messages.h"
#include "x509/path.h"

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

static enum check_result give_up(X509_STORE_CTX *ctx, rfc3779_error *cause)
{
    X509_STORE_CTX_set_error(ctx, error_is_no_memory(cause) ? X509_V_ERR_OUT_OF_MEM
                                                            : X509_V_ERR_UNSPECIFIED);
    queue_and_free(cause);
    return CHECK_FAILED;
}

int check_out_of_memory(X509_STORE_CTX *ctx)
{
    give_up(ctx, error_no_memory());
    return 0;
}

/* Takes the fault. Short of memory it ends verification instead, and returns false. */
static bool announce(X509_STORE_CTX *ctx, rfc3779_error *fault)
{
    bool unnested = fault->code == RFC3779_ERR_EXCESS || fault->code == RFC3779_ERR_INHERIT;
    struct context *context = context_get(ctx);

    if (context == NULL) {
        rfc3779_error_free(fault);
        return check_out_of_memory(ctx);
    }
    verdict_set(ctx, (struct verdict){unnested ? X509_V_ERR_UNNESTED_RESOURCE
                                               : X509_V_ERR_INVALID_EXTENSION,
                                      fault->depth,
                                      sk_X509_value(X509_STORE_CTX_get0_chain(ctx), fault->depth)});
    rfc3779_error_free(context->fault);
    context->fault = fault;
    queue_error(fault);
    return true;
}

/* An overridden fault leaves the queue, or SSL_get_error() would blame it for the next retry. */
static bool is_overridden(X509_STORE_CTX *ctx, rfc3779_error *fault)
{
    X509_STORE_CTX_verify_cb callback = X509_STORE_CTX_get_verify_cb(ctx);

    ERR_set_mark();
    bool overridden = announce(ctx, fault) && callback != NULL && callback(0, ctx) != 0;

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

static enum check_result result_if_passed(const rfc3779_path *path)
{
    return path->has_faults || path->is_beyond_builtin ? CHECK_SUPERSEDES_BUILTIN : CHECK_PASSED;
}

enum check_result check_chain(X509_STORE_CTX *ctx, unsigned policy)
{
    rfc3779_error *fault = NULL;

    if (!has_chain(ctx))
        return CHECK_PASSED;
    rfc3779_path *path = path_under(policy, ctx, &fault);

    if (path == NULL)
        return give_up(ctx, fault);
    do
        fault = path_take_fault(path, path->length - 1, 0);
    while (fault != NULL && is_overridden(ctx, fault));
    enum check_result result = fault == NULL ? result_if_passed(path) : CHECK_FAILED;

    rfc3779_path_free(path);
    return result;
}

enum check_result check_current_depth(X509_STORE_CTX *ctx, unsigned policy, int *reached)
{
    int depth = X509_STORE_CTX_get_error_depth(ctx);
    rfc3779_error *fault = NULL;

    if (!has_chain(ctx))
        return CHECK_PASSED;
    rfc3779_path *path = path_under(policy, ctx, &fault);

    if (path == NULL)
        return give_up(ctx, fault);
    /* OpenSSL may pass over a depth. One that is no lower than the last starts a new pass. */
    fault = path_take_fault(path, depth < *reached ? *reached - 1 : path->length - 1, depth);
    *reached = fault != NULL ? fault->depth : depth;
    enum check_result result = depth == 0 ? result_if_passed(path) : CHECK_PASSED;

    rfc3779_path_free(path);
    if (fault == NULL)
        return result;
    announce(ctx, fault);
    return CHECK_FAILED;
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
