#include "enforce/check.h"

#include "core/error.h"
#include "core/settings.h"
#include "enforce/anchor.h"
#include "enforce/log.h"
#include "enforce/peer.h"
#include "enforce/policy.h"
#include "enforce/verification.h"
#include "x509/messages.h"

#include <openssl/err.h>

bool check_give_up(X509_STORE_CTX *ctx, rfc3779_error *cause)
{
    X509_STORE_CTX_set_error(ctx, error_is_no_memory(cause) ? X509_V_ERR_OUT_OF_MEM
                                                            : X509_V_ERR_UNSPECIFIED);
    log_fault(ctx, cause);
    queue_and_free(cause);
    return false;
}

/* A raw public key (RFC 7250) is verified without a chain. */
static bool has_chain(const X509_STORE_CTX *ctx)
{
    return sk_X509_num(X509_STORE_CTX_get0_chain(ctx)) > 0;
}

/* A peer without a chain holds no resources, so it cannot pass peer-address. */
static bool check_without_chain(X509_STORE_CTX *ctx)
{
    rfc3779_error *fault = settings_get() & PEER_ADDRESS ? peer_fault(ctx, NULL) : NULL;

    return fault == NULL || check_give_up(ctx, error_prefix("a raw public key", fault));
}

/*
 * Follows the resources down the context's chain. Returns NULL if the verification had to be ended.
 * The caller frees the result.
 */
static rfc3779_path *follow(X509_STORE_CTX *ctx)
{
    struct built_chain built = built_by_context(ctx);
    struct policy policy = verification_policy(ctx);
    bool is_trusted = built.anchor.trust != TRUST_NONE;
    rfc3779_error *cause = NULL;
    rfc3779_path *path = policy_follow(policy, &built, &cause);

    if (path != NULL && (policy.settings & PEER_ADDRESS) &&
        !path_blame_leaf(path, built.chain,
                         peer_fault(ctx, is_trusted ? path->links[0].held : NULL)))
        cause = error_no_memory();
    if (cause == NULL)
        return path;
    rfc3779_path_free(path);
    check_give_up(ctx, cause);
    return NULL;
}

/* OpenSSL's own check would repeat an overridden fault at the wrong depth. */
static enum stage stage_after(const rfc3779_path *path)
{
    return path->has_faults || path->is_beyond_builtin ? STAGE_SUPERSEDED : STAGE_AGREED;
}

static int verify_error_for(const rfc3779_error *fault)
{
    if (fault->code == RFC3779_ERR_PEER)
        return X509_V_ERR_IP_ADDRESS_MISMATCH;
    return fault->excess != NULL || fault->code == RFC3779_ERR_INHERIT
               ? X509_V_ERR_UNNESTED_RESOURCE
               : X509_V_ERR_INVALID_EXTENSION;
}

/*
 * Takes ownership of `fault`. The first fault is logged even if the callback overrides it, because
 * nginx and Node override all errors and refuse afterwards.
 */
static void announce(struct verification *state, X509_STORE_CTX *ctx, rfc3779_error *fault)
{
    context_error_set(
        ctx, (struct context_error){verify_error_for(fault), fault->depth,
                                    sk_X509_value(X509_STORE_CTX_get0_chain(ctx), fault->depth)});
    if (state->fault == NULL)
        log_fault(ctx, fault);
    rfc3779_error_free(state->fault);
    state->fault = fault;
    queue_error(fault);
}

/* An overridden fault leaves the queue, or SSL_get_error() would blame it for the next retry. */
static bool is_overridden(struct verification *state, X509_STORE_CTX *ctx, rfc3779_error *fault)
{
    X509_STORE_CTX_verify_cb callback = X509_STORE_CTX_get_verify_cb(ctx);

    ERR_set_mark();
    announce(state, ctx, fault);
    bool overridden = callback != NULL && callback(0, ctx) != 0;

    if (overridden)
        ERR_pop_to_mark();
    else
        ERR_clear_last_mark();
    return overridden;
}

static bool offer_faults(X509_STORE_CTX *ctx, rfc3779_path *path)
{
    enum stage next = stage_after(path);
    struct verification *state =
        next == STAGE_AGREED ? verification_find(ctx) : verification_get(ctx);

    if (state == NULL)
        return next == STAGE_AGREED || check_give_up(ctx, error_no_memory());
    state->stage = STAGE_UNCHECKED;
    for (rfc3779_error *fault; (fault = path_take_fault(path, path->length - 1, 0)) != NULL;)
        if (!is_overridden(state, ctx, fault))
            return false;
    state->stage = next;
    return true;
}

bool check_chain(X509_STORE_CTX *ctx)
{
    if (!has_chain(ctx))
        return check_without_chain(ctx);
    rfc3779_path *path = follow(ctx);
    bool ok = path != NULL && offer_faults(ctx, path);

    rfc3779_path_free(path);
    return ok;
}

static bool descend(X509_STORE_CTX *ctx, rfc3779_path *path)
{
    int depth = X509_STORE_CTX_get_error_depth(ctx);

    if (stage_after(path) == STAGE_AGREED)
        return true;
    struct verification *state = verification_get(ctx);

    if (state == NULL)
        return check_give_up(ctx, error_no_memory());
    /* OpenSSL may pass over a depth. One that is no lower than the last starts a new pass. */
    bool goes_on = state->stage == STAGE_DESCENDING && depth < state->reached;
    rfc3779_error *fault =
        path_take_fault(path, goes_on ? state->reached - 1 : path->length - 1, depth);

    state->reached = fault != NULL ? fault->depth : depth;
    state->stage = state->reached > 0 ? STAGE_DESCENDING : STAGE_SUPERSEDED;
    if (fault != NULL)
        announce(state, ctx, fault);
    return fault == NULL;
}

bool check_current_depth(X509_STORE_CTX *ctx)
{
    if (!has_chain(ctx))
        return check_without_chain(ctx);
    rfc3779_path *path = follow(ctx);
    bool ok = path != NULL && descend(ctx, path);

    rfc3779_path_free(path);
    return ok;
}
