#include "support/verifying.h"

void drain_queue(char *out, size_t size)
{
    BIO *text = BIO_new(BIO_s_mem());

    ERR_print_errors(text);
    int got = BIO_read(text, out, (int)size - 1);

    out[got > 0 ? got : 0] = '\0';
    BIO_free(text);
}

struct result verify_in(X509_STORE_CTX *ctx)
{
    struct result result = {.valid = X509_verify_cert(ctx) > 0};

    result.error = X509_STORE_CTX_get_error(ctx);
    result.depth = X509_STORE_CTX_get_error_depth(ctx);
    drain_queue(result.queue, sizeof result.queue);
    X509_STORE_CTX_free(ctx);
    return result;
}

struct result verify_chain(const char *specs, void (*set_up)(X509_STORE *store))
{
    STACK_OF(X509) *chain = pki_chain(specs);
    X509_STORE *store = pki_store(chain);

    if (set_up != NULL)
        set_up(store);
    struct result result = verify_in(pki_context(store, chain));

    X509_STORE_free(store);
    pki_chain_free(chain);
    return result;
}

void assert_refused(const struct result *result, int error, int depth, const char *says)
{
    ck_assert_msg(!result->valid, "accepted, where \"%s\" was expected", says);
    assert_says(result->queue, ":rfc3779:");
    assert_says(result->queue, says);
    ck_assert_int_eq(result->error, error);
    ck_assert_int_eq(result->depth, depth);
}

void assert_accepted(const struct result *result)
{
    ck_assert_msg(result->valid && result->error == X509_V_OK, "error %d: %s", result->error,
                  result->queue);
    ck_assert_str_eq(result->queue, "");
}

static OSSL_LIB_CTX *libctx;
static OSSL_PROVIDER *provider;

void provider_start(const char *settings)
{
    libctx = OSSL_LIB_CTX_new();
    provider = pki_load_provider(libctx, settings);
    NEED(provider != NULL);
}

void provider_stop(void)
{
    if (provider != NULL)
        OSSL_PROVIDER_unload(provider);
    OSSL_LIB_CTX_free(libctx);
    provider = NULL;
    libctx = NULL;
}
