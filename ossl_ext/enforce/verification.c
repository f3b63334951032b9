#include "enforce/verification.h"

#include "attach/watch.h"

#include <stdlib.h>

/*
 * Each initialisation gives a context new parameters, and their inheritance flags are never copied.
 * So state that has outlived its verification is told by the lack of this one, which OpenSSL does
 * not use. A name would do too, but OpenSSL never frees that.
 */
static const uint32_t mark = UINT32_C(1) << 30;

static void release(void *attached)
{
    struct verification *state = attached;

    rfc3779_error_free(state->fault);
    constraints_list_free(state->policy.constraints);
    free(state);
}

static void lend(void *attached, void *out)
{
    *(struct verification **)out = attached;
}

static bool is_marked(const X509_STORE_CTX *ctx)
{
    const X509_VERIFY_PARAM *param = X509_STORE_CTX_get0_param(ctx);

    return param != NULL && (X509_VERIFY_PARAM_get_inh_flags(param) & mark) != 0;
}

static bool set_mark(const X509_STORE_CTX *ctx)
{
    X509_VERIFY_PARAM *param = X509_STORE_CTX_get0_param(ctx);

    /* The context that verifies a CRL's signer shares its parent's parameters. */
    detach(X509_STORE_CTX_get0_parent_ctx(ctx));
    return param != NULL &&
           X509_VERIFY_PARAM_set_inh_flags(param, X509_VERIFY_PARAM_get_inh_flags(param) | mark);
}

struct verification *verification_find(X509_STORE_CTX *ctx)
{
    struct verification *found = NULL;

    if (is_marked(ctx))
        attachment_use(ctx, release, lend, &found);
    return found;
}

struct verification *verification_get(X509_STORE_CTX *ctx)
{
    struct verification *state = verification_find(ctx);

    if (state != NULL || !watch_objects() || (state = calloc(1, sizeof *state)) == NULL)
        return state;
    attach(ctx, &state->attachment, release);
    return is_marked(ctx) || set_mark(ctx) ? state : NULL;
}

struct policy verification_policy(X509_STORE_CTX *ctx)
{
    const struct verification *state = verification_find(ctx);

    return state != NULL && state->keeps_policy ? policy_share(state->policy)
                                                : policy_of(X509_STORE_CTX_get0_store(ctx));
}

bool verification_keep_policy(X509_STORE_CTX *ctx, struct policy policy)
{
    struct verification *state = verification_get(ctx);

    if (state != NULL && !state->keeps_policy) {
        state->keeps_policy = true;
        state->policy = policy_share(policy);
    }
    return state != NULL;
}

bool verification_note_standing(X509_STORE_CTX *ctx)
{
    int error = X509_STORE_CTX_get_error(ctx);
    struct verification *state =
        error == X509_V_OK ? verification_find(ctx) : verification_get(ctx);

    if (state != NULL)
        state->standing = (struct context_error){error, X509_STORE_CTX_get_error_depth(ctx),
                                                 X509_STORE_CTX_get_current_cert(ctx)};
    return state != NULL || error == X509_V_OK;
}

void verification_restore_standing(X509_STORE_CTX *ctx)
{
    const struct verification *state = verification_find(ctx);

    context_error_set(ctx,
                      state != NULL ? state->standing : (struct context_error){X509_V_OK, 0, NULL});
}

void context_error_set(X509_STORE_CTX *ctx, struct context_error verdict)
{
    X509_STORE_CTX_set_error(ctx, verdict.error);
    X509_STORE_CTX_set_error_depth(ctx, verdict.depth);
    X509_STORE_CTX_set_current_cert(ctx, verdict.cert);
}

const rfc3779_error *rfc3779_store_ctx_fault(X509_STORE_CTX *ctx)
{
    const struct verification *state = ctx != NULL ? verification_find(ctx) : NULL;

    return state != NULL ? state->fault : NULL;
}
