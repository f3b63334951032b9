#include "enforce/verification.h"

#include "attach/watch.h"

#include <stdlib.h>

/* To verify a CRL's signer, OpenSSL makes a child context and copies the callback into it. */
static void adopt_parents_callbacks(struct context *context, X509_STORE_CTX *ctx)
{
    X509_STORE_CTX *parent_ctx = X509_STORE_CTX_get0_parent_ctx(ctx);

    if (parent_ctx == NULL || context->has_parents_callbacks)
        return;
    const struct context *parent = table_get(TABLE_CONTEXTS, parent_ctx);

    if (parent != NULL)
        context->callback = parent->callback;
    context->callback.running = 0;
    context->has_parents_callbacks = true;
}

struct context *context_find(X509_STORE_CTX *ctx)
{
    struct context *context = table_get(TABLE_CONTEXTS, ctx);

    if (context != NULL)
        adopt_parents_callbacks(context, ctx);
    return context;
}

struct context *context_get(X509_STORE_CTX *ctx)
{
    struct context *context = context_find(ctx);

    if (context != NULL || !watch_objects(NULL))
        return context;
    context = malloc(sizeof *context);
    if (context == NULL)
        return NULL;
    *context = (struct context){.reported_down_to = -1};
    adopt_parents_callbacks(context, ctx);
    table_swap(TABLE_CONTEXTS, ctx, &context->entry);
    return context;
}

void context_forget(const X509_STORE_CTX *ctx)
{
    struct context *context = table_swap(TABLE_CONTEXTS, ctx, NULL);

    if (context != NULL)
        rfc3779_error_free(context->fault);
    free(context);
}

void layers_push(struct layers *layers, any_fn *function)
{
    if (layers->count < MOST_LAYERS)
        layers->count++;
    layers->displaced[layers->count - 1] = function;
}

struct verdict verdict_of(const X509_STORE_CTX *ctx)
{
    return (struct verdict){X509_STORE_CTX_get_error(ctx), X509_STORE_CTX_get_error_depth(ctx),
                            X509_STORE_CTX_get_current_cert(ctx)};
}

void verdict_set(X509_STORE_CTX *ctx, struct verdict verdict)
{
    X509_STORE_CTX_set_error(ctx, verdict.error);
    X509_STORE_CTX_set_error_depth(ctx, verdict.depth);
    X509_STORE_CTX_set_current_cert(ctx, verdict.cert);
}
