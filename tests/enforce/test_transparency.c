/*
 * A program without resources cannot tell that we are loaded. Seeded sequences of calls on ordinary
 * chains leave the same trace of verdicts, callback calls and queued errors with us as without.
 */
#include "support/random.h"
#include "support/verifying.h"
#include "x509/compat.h"

enum {
    SEEDS = 300,
    STEPS = 60,
    STORES = 2,
    CONTEXTS = 3
};

static STACK_OF(X509) *certs, *roots;

static struct run {
    uint64_t random;
    BIO *trace;
    X509_STORE *stores[STORES];
    X509_STORE_CTX *contexts[CONTEXTS];
    X509_STORE_CTX_verify_cb chained_callback;
    X509_STORE_CTX_verify_fn chained_verify;
    bool in_callback, in_verify;
} run;

static int pick(int count)
{
    return (int)random_below(&run.random, (uint32_t)count);
}

static int note(const char *who, int result, X509_STORE_CTX *ctx)
{
    const X509 *cert = X509_STORE_CTX_get_current_cert(ctx);

    BIO_printf(run.trace, "%s=%d %d@%d #%ld\n", who, result, X509_STORE_CTX_get_error(ctx),
               X509_STORE_CTX_get_error_depth(ctx),
               cert != NULL ? ASN1_INTEGER_get(X509_get0_serialNumber(cert)) : 0);
    return result;
}

static int passing(int ok, X509_STORE_CTX *ctx)
{
    return note("passing", ok, ctx);
}

static int overriding(int ok, X509_STORE_CTX *ctx)
{
    return note("overriding", ok, ctx) || true;
}

static int clearing(int ok, X509_STORE_CTX *ctx)
{
    note("clearing", ok, ctx);
    X509_STORE_CTX_set_error(ctx, X509_V_OK);
    return 1;
}

static int refusing(int ok, X509_STORE_CTX *ctx)
{
    return note("refusing", ok && X509_STORE_CTX_get_error_depth(ctx) > 0, ctx);
}

/* Like the next, it may come to be chained to itself. */
static int chaining(int ok, X509_STORE_CTX *ctx)
{
    if (!run.in_callback && run.chained_callback != NULL) {
        run.in_callback = true;
        ok = run.chained_callback(ok, ctx);
        run.in_callback = false;
    }
    return note("chaining", ok, ctx);
}

static int chaining_verify(X509_STORE_CTX *ctx)
{
    int ok = 1;

    if (!run.in_verify && run.chained_verify != NULL) {
        run.in_verify = true;
        ok = run.chained_verify(ctx);
        run.in_verify = false;
    }
    return note("chaining verify", ok, ctx);
}

static int fixed_verify(X509_STORE_CTX *ctx)
{
    return note("fixed verify", X509_STORE_CTX_get_num_untrusted(ctx) % 3, ctx);
}

static int own_check_issued(X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert,
                            CONST_SINCE_4 X509 *issuer)
{
    return note("issued", X509_check_issued(issuer, cert) == X509_V_OK, ctx);
}

static X509_STORE_CTX_verify_cb any_callback(void)
{
    static const X509_STORE_CTX_verify_cb all[] = {passing, overriding, clearing, refusing,
                                                   chaining};

    return all[pick(COUNT(all))];
}

static X509 *any_cert(void)
{
    return sk_X509_value(certs, pick(sk_X509_num(certs)));
}

static void change_store(X509_STORE *store, X509_STORE_CTX *source)
{
    switch (pick(9)) {
    case 0:
        X509_STORE_set_verify_cb(store, any_callback());
        break;
    case 1:
        X509_STORE_set_verify_cb(store, X509_STORE_CTX_get_verify_cb(source));
        break;
    case 2:
        X509_STORE_set_verify(store, pick(2) ? chaining_verify : X509_STORE_CTX_get_verify(source));
        break;
    case 3:
        X509_STORE_set_get_issuer(store, pick(2) ? X509_STORE_CTX_get1_issuer
                                                 : X509_STORE_CTX_get_get_issuer(run.contexts[0]));
        break;
    case 4:
        X509_STORE_set_check_issued(store, pick(2) ? own_check_issued : NULL);
        break;
    case 5:
        X509_STORE_set_flags(store, pick(4) ? X509_V_FLAG_PARTIAL_CHAIN : X509_V_FLAG_CRL_CHECK);
        break;
    default:
        NEED(X509_STORE_add_cert(store, pick(2) ? any_cert() : sk_X509_value(roots, 0)));
    }
}

static void change_context(X509_STORE_CTX *ctx, X509_STORE_CTX *source)
{
    switch (pick(8)) {
    case 0:
        X509_STORE_CTX_set_verify_cb(ctx, X509_STORE_CTX_get_verify_cb(source));
        break;
    case 1:
        X509_STORE_CTX_set_verify(ctx, X509_STORE_CTX_get_verify(source));
        break;
    case 2:
        X509_STORE_CTX_set_verify(ctx, pick(2) ? chaining_verify : pick(2) ? fixed_verify : NULL);
        break;
    case 3:
        run.chained_callback = X509_STORE_CTX_get_verify_cb(source);
        run.chained_verify = X509_STORE_CTX_get_verify(source);
        break;
    case 4:
        X509_STORE_CTX_set_cert(ctx, any_cert());
        break;
    default:
        X509_STORE_CTX_set_verify_cb(ctx, any_callback());
    }
}

/* The first context never gets a trusted stack, so its get_issuer is fit for a store. */
static void initialise(X509_STORE_CTX *ctx)
{
    X509_STORE *store = pick(5) ? run.stores[pick(STORES)] : NULL;
    X509 *leaf = any_cert();

    NEED(X509_STORE_CTX_init(ctx, store, leaf, pick(4) ? certs : NULL));
    if (ctx != run.contexts[0] && pick(3) == 0)
        X509_STORE_CTX_set0_trusted_stack(ctx, roots);
}

static void take_step(void)
{
    X509_STORE_CTX *ctx = run.contexts[pick(CONTEXTS)];
    X509_STORE_CTX *source = run.contexts[pick(CONTEXTS)];
    int action = pick(6);

    if (action == 0) {
        change_store(run.stores[pick(STORES)], source);
    } else if (action < 4) {
        change_context(ctx, source);
    } else {
        if (X509_STORE_CTX_get0_chain(ctx) != NULL)
            initialise(ctx);
        note("verdict", X509_verify_cert(ctx), ctx);
        if (action == 5)
            initialise(ctx);
    }
    for (unsigned long error; (error = ERR_get_error()) != 0;)
        BIO_printf(run.trace, "queued %lx\n", error);
}

static char *trace_of(int seed)
{
    char *data;

    run = (struct run){.random = (uint64_t)seed, .trace = BIO_new(BIO_s_mem())};
    for (int i = 0; i < STORES; i++)
        run.stores[i] = X509_STORE_new();
    for (int i = 0; i < CONTEXTS; i++)
        initialise(run.contexts[i] = X509_STORE_CTX_new());
    for (int step = 0; step < STEPS; step++)
        take_step();
    size_t size = (size_t)BIO_get_mem_data(run.trace, &data);
    char *trace = strndup(data, size);

    for (int i = 0; i < CONTEXTS; i++)
        X509_STORE_CTX_free(run.contexts[i]);
    for (int i = 0; i < STORES; i++)
        X509_STORE_free(run.stores[i]);
    BIO_free(run.trace);
    return trace;
}

static void make_certs(void)
{
    certs = pki_chain("- | - | -");
    roots = sk_X509_new_null();
    X509 *ca = sk_X509_value(certs, 1);

    NEED(sk_X509_push(roots, sk_X509_value(certs, 2)) &&
         sk_X509_push(certs, pki_cert("d", "expired", ca)) &&
         sk_X509_push(certs, pki_cert("e", "foreign", ca)) &&
         sk_X509_push(certs, pki_forge(pki_cert("f", "-", ca))) &&
         sk_X509_push(certs, pki_cert("g", "-", NULL)));
}

static const char *const settings[] = {"", "reconsidered = yes\nprofile = strict"};

START_TEST(ordinary_chains_leave_the_same_trace)
{
    static char *without[SEEDS];
    int accepted = 0;

    make_certs();
    for (int seed = 0; seed < SEEDS; seed++)
        without[seed] = trace_of(seed);
    provider_start(settings[_i]);
    assert_says(verify_chain(SNEAKY_CHAIN, NULL).queue, ":rfc3779:");
    for (int seed = 0; seed < SEEDS; seed++) {
        char *with = trace_of(seed);

        ck_assert_msg(strcmp(with, without[seed]) == 0, "seed %d gives another trace", seed);
        accepted += strstr(with, "verdict=1") != NULL;
        free(with);
        free(without[seed]);
    }
    ck_assert_int_gt(accepted, SEEDS / 2);
    provider_stop();
    sk_X509_free(roots);
    pki_chain_free(certs);
}
END_TEST

START_TEST(we_leave_an_ordinary_context_as_it_is)
{
    provider_start(settings[_i]);
    run.trace = BIO_new(BIO_s_null());
    certs = pki_chain("- | - | -");
    X509_STORE *store = pki_store(certs);

    X509_STORE_set_verify_cb(store, passing);
    X509_STORE_set_verify(store, chaining_verify);
    X509_STORE_CTX *ctx = pki_context(store, certs);

    ck_assert_int_eq(X509_verify_cert(ctx), 1);
    ck_assert(X509_STORE_CTX_get_verify_cb(ctx) == passing);
    ck_assert(X509_STORE_CTX_get_verify(ctx) == chaining_verify);
    assert_says(verify_chain("10/8 | 11/8 | -", NULL).queue, "11.0.0.0/8");
    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    pki_chain_free(certs);
    BIO_free(run.trace);
    provider_stop();
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, ordinary_chains_leave_the_same_trace, settings);
    ADD_EACH(tests, we_leave_an_ordinary_context_as_it_is, settings);
}
