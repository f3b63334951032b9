/* Our state for one verification, from when it first needs any to X509_STORE_CTX_cleanup(). */
#ifndef ENFORCE_VERIFICATION_H
#define ENFORCE_VERIFICATION_H

#include "attach/table.h"

#include <rfc3779/verify.h>

enum {
    MOST_LAYERS = 4
};

typedef void any_fn(void);

/*
 * The functions that one of our wrappers has displaced, oldest first. A program may replace the
 * wrapper with a function that calls it, and be wrapped in turn. Each nested entry then goes one
 * layer further down, so everything runs once.
 */
struct layers {
    any_fn *displaced[MOST_LAYERS];
    unsigned count, running;
};

/* What a callback sees of an error. */
struct verdict {
    int error, depth;
    X509 *cert;
};

struct context {
    struct table_entry entry;
    struct layers verify, callback;
    bool has_parents_callbacks;
    struct verdict standing; /* as it was before the error that is now being reported */
    int reported_down_to;    /* the depth that rfc3779_verify_cb() has reached, or -1 */
    bool supersedes_builtin; /* our check is over, and OpenSSL's own would be wrong */
    rfc3779_error *fault;
};

/* The first returns NULL if there is none. The second makes it, and fails only for memory. */
struct context *context_find(X509_STORE_CTX *ctx);
struct context *context_get(X509_STORE_CTX *ctx);
void context_forget(const X509_STORE_CTX *ctx);

void layers_push(struct layers *layers, any_fn *function);

/* Returns the function to call, or NULL below the last. Each entry needs its layers_leave(). */
static inline any_fn *layers_enter(struct layers *layers)
{
    unsigned level = layers->running++;

    return level < layers->count ? layers->displaced[layers->count - 1 - level] : NULL;
}

static inline void layers_leave(struct layers *layers)
{
    layers->running--;
}

struct verdict verdict_of(const X509_STORE_CTX *ctx);
void verdict_set(X509_STORE_CTX *ctx, struct verdict verdict);

#endif
