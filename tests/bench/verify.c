/* All of X509_verify_cert(), with the provider and without. */
#include "bench/suites.h"

#include <pthread.h>

enum {
    RUNS_A_THREAD = 128
};

static void verify(void *data, size_t index, uint64_t *digest)
{
    const struct inputs *inputs = data;
    X509_STORE_CTX *ctx = pki_context(inputs->store, inputs->each[index].chain);

    NEED(X509_verify_cert(ctx) == 1);
    digest_add(digest, "valid", 5);
    X509_STORE_CTX_free(ctx);
}

/* The store is made after the load, as in a real program. */
static void with_provider(void *data)
{
    struct inputs *inputs = data;

    load_provider(NULL);
    inputs->store = pki_store(inputs->each[0].chain);
}

X509_STORE *store_without_provider(STACK_OF(X509) *chain)
{
    X509_STORE *store = pki_store(chain);

    if (X509V3_EXT_get_nid(NID_sbgp_ipAddrBlock) == NULL)
        X509_STORE_set_flags(store, X509_V_FLAG_IGNORE_CRITICAL);
    return store;
}

static void without_provider(void *data)
{
    struct inputs *inputs = data;

    inputs->store = store_without_provider(inputs->each[0].chain);
}

void bench_verify(struct inputs *inputs)
{
    compare("X509_verify_cert", inputs->name,
            (struct contest){{{verify, with_provider, .data = inputs},
                              {verify, without_provider, .data = inputs}},
                             .inputs = inputs->count});
}

/* Always under one CA, so that the threads share it. */
static void *verify_many(void *inputs)
{
    for (int i = 0; i < RUNS_A_THREAD; i++)
        verify(inputs, 0, NULL);
    return NULL;
}

static void in_two_threads(void *inputs, size_t index, uint64_t *digest)
{
    pthread_t other;

    (void)index;
    NEED(pthread_create(&other, NULL, verify_many, inputs) == 0);
    verify_many(inputs);
    NEED(pthread_join(other, NULL) == 0);
    digest_add(digest, "valid", 5);
}

static void in_one_thread(void *inputs, size_t index, uint64_t *digest)
{
    (void)index;
    verify_many(inputs);
    verify_many(inputs);
    digest_add(digest, "valid", 5);
}

static double gain_from_second_thread(struct inputs *inputs, void (*prepare)(void *))
{
    struct contest contest = {
        {{in_two_threads, prepare, .data = inputs}, {in_one_thread, prepare, .data = inputs}},
        .inputs = 1,
        .uses_threads = true};

    return contest_run(&contest).ratio;
}

void bench_threads(struct inputs *inputs)
{
    static const char work[] = "two threads' rate over one's";
    X509_EXTENSION *extension = inputs->each[0].extension;
    size_t size = 0;
    bool is_quick = extension == NULL || (pki_bytes(extension, &size) != NULL && size < 30000);

    if (is_quick && is_wanted(work, inputs->name))
        printf("%-28s %-24s %11.2fx %11.2fx\n", work, inputs->name,
               gain_from_second_thread(inputs, without_provider),
               gain_from_second_thread(inputs, with_provider));
}
