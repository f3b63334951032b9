#include "enforce/wrappers.h"

#include <stdatomic.h>

typedef void any_fn(void);

/* Wrapper n stands for displaced[n]. They are given out in order, and never taken back. */
struct pool {
    int size;
    any_fn *const *wrappers;
    _Atomic(any_fn *) *displaced;
    _Atomic(any_fn *) around;
};

static int run_verify(int n, X509_STORE_CTX *ctx);
static int run_callback(int n, int ok, X509_STORE_CTX *ctx);

/* clang-format off */
#define TIMES_16(X, p) X(p##0) X(p##1) X(p##2) X(p##3) X(p##4) X(p##5) X(p##6) X(p##7) \
                       X(p##8) X(p##9) X(p##a) X(p##b) X(p##c) X(p##d) X(p##e) X(p##f)
#define TIMES_256(X) TIMES_16(X, 0x0) TIMES_16(X, 0x1) TIMES_16(X, 0x2) TIMES_16(X, 0x3) \
                     TIMES_16(X, 0x4) TIMES_16(X, 0x5) TIMES_16(X, 0x6) TIMES_16(X, 0x7) \
                     TIMES_16(X, 0x8) TIMES_16(X, 0x9) TIMES_16(X, 0xa) TIMES_16(X, 0xb) \
                     TIMES_16(X, 0xc) TIMES_16(X, 0xd) TIMES_16(X, 0xe) TIMES_16(X, 0xf)
#define VERIFY(n) static int verify_##n(X509_STORE_CTX *ctx) { return run_verify(n, ctx); }
#define CALLBACK(n) \
    static int callback_##n(int ok, X509_STORE_CTX *ctx) { return run_callback(n, ok, ctx); }
#define VERIFY_ENTRY(n) (any_fn *)verify_##n,
#define CALLBACK_ENTRY(n) (any_fn *)callback_##n,

TIMES_16(VERIFY, 0x0)
TIMES_256(CALLBACK)

static _Atomic(any_fn *) displaced_verifies[MOST_VERIFY_FUNCTIONS];
static _Atomic(any_fn *) displaced_callbacks[MOST_CALLBACKS];
static struct pool verifies = {MOST_VERIFY_FUNCTIONS, (any_fn *const[]){TIMES_16(VERIFY_ENTRY, 0x0)},
                               .displaced = displaced_verifies};
static struct pool callbacks = {MOST_CALLBACKS, (any_fn *const[]){TIMES_256(CALLBACK_ENTRY)},
                                .displaced = displaced_callbacks};
/* clang-format on */

/* The number of a wrapper, or -1 for another function. */
static int number_of(const struct pool *pool, any_fn *function)
{
    for (int n = 0; n < pool->size && pool->displaced[n] != NULL; n++)
        if (pool->wrappers[n] == function)
            return n;
    return -1;
}

static any_fn *wrapper_for(struct pool *pool, any_fn *function, any_fn *around)
{
    if (pool->around == NULL)
        pool->around = around;
    for (int n = 0; n < pool->size; n++) {
        any_fn *taken = pool->displaced[n];

        if ((taken == NULL &&
             atomic_compare_exchange_strong(&pool->displaced[n], &taken, function)) ||
            taken == function || pool->wrappers[n] == function)
            return pool->wrappers[n];
    }
    return NULL;
}

__attribute__((noinline)) static int run_verify(int n, X509_STORE_CTX *ctx)
{
    int outermost = number_of(&verifies, (any_fn *)X509_STORE_CTX_get_verify(ctx));
    around_verify_fn *around = (around_verify_fn *)verifies.around;

    return around((X509_STORE_CTX_verify_fn)verifies.displaced[n], outermost >= 0 && outermost != n,
                  ctx);
}

__attribute__((noinline)) static int run_callback(int n, int ok, X509_STORE_CTX *ctx)
{
    int outermost = number_of(&callbacks, (any_fn *)X509_STORE_CTX_get_verify_cb(ctx));
    around_callback_fn *around = (around_callback_fn *)callbacks.around;

    return around((X509_STORE_CTX_verify_cb)callbacks.displaced[n],
                  outermost >= 0 && outermost != n, ok, ctx);
}

X509_STORE_CTX_verify_fn verify_wrapper(X509_STORE_CTX_verify_fn displaced,
                                        around_verify_fn *around)
{
    return (X509_STORE_CTX_verify_fn)wrapper_for(&verifies, (any_fn *)displaced, (any_fn *)around);
}

X509_STORE_CTX_verify_cb callback_wrapper(X509_STORE_CTX_verify_cb displaced,
                                          around_callback_fn *around)
{
    return (X509_STORE_CTX_verify_cb)wrapper_for(&callbacks, (any_fn *)displaced, (any_fn *)around);
}

bool verify_is_wrapped(const X509_STORE_CTX *ctx)
{
    return number_of(&verifies, (any_fn *)X509_STORE_CTX_get_verify(ctx)) >= 0;
}
