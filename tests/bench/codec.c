/* Decoding, printing and creating, beside OpenSSL's own code. */
#include "bench/suites.h"

#include <string.h>

#ifdef OPENSSL_NO_RFC3779

void bench_codec(struct inputs *inputs)
{
    (void)inputs;
}

void bench_text_to_der(void)
{
}

#else

static struct input *input_at(void *inputs, size_t index)
{
    return &((struct inputs *)inputs)->each[index];
}

static void digest_and_free(uint64_t *digest, X509_EXTENSION *extension)
{
    NEED(extension != NULL);
    size_t size;
    const unsigned char *value = pki_bytes(extension, &size);

    digest_add(digest, value, size);
    X509_EXTENSION_free(extension);
}

static void our_decode(void *inputs, size_t index, uint64_t *digest)
{
    rfc3779_set *set = rfc3779_set_from_extension(input_at(inputs, index)->extension, 0, NULL);

    NEED(set != NULL);
    if (digest != NULL)
        digest_and_free(digest, rfc3779_set_to_extension(set, NID_sbgp_ipAddrBlock, NULL));
    rfc3779_set_free(set);
}

static void peer_decode(void *inputs, size_t index, uint64_t *digest)
{
    IPAddrBlocks *blocks = X509V3_EXT_d2i(input_at(inputs, index)->extension);

    NEED(blocks != NULL && X509v3_addr_is_canonical(blocks));
    if (digest != NULL)
        digest_and_free(digest, X509V3_EXT_i2d(NID_sbgp_ipAddrBlock, 1, blocks));
    sk_IPAddressFamily_pop_free(blocks, IPAddressFamily_free);
}

static void our_print(void *inputs, size_t index, uint64_t *digest)
{
    rfc3779_set *set = rfc3779_set_from_extension(input_at(inputs, index)->extension, 0, NULL);
    char *text = rfc3779_set_to_listing(set, NULL);

    NEED(text != NULL);
    if (digest != NULL)
        digest_add(digest, text, strlen(text));
    free(text);
    rfc3779_set_free(set);
}

static void openssl_print(void *inputs, size_t index, uint64_t *digest)
{
    BIO *out = BIO_new(BIO_s_mem());
    char *text;

    NEED(X509V3_EXT_print(out, input_at(inputs, index)->extension, 0, 0) > 0);
    long size = BIO_get_mem_data(out, &text);

    digest_add(digest, text, (size_t)size);
    BIO_free(out);
}

static void our_create(void *inputs, size_t index, uint64_t *digest)
{
    rfc3779_set *set = rfc3779_set_from_text(input_at(inputs, index)->ip_text, NULL);

    digest_and_free(digest, rfc3779_set_to_extension(set, NID_sbgp_ipAddrBlock, NULL));
    rfc3779_set_free(set);
}

static void openssl_create(void *inputs, size_t index, uint64_t *digest)
{
    digest_and_free(
        digest, X509V3_EXT_nconf(NULL, NULL, "sbgp-ipAddrBlock", input_at(inputs, index)->ip_text));
}

typedef void run_fn(void *inputs, size_t index, uint64_t *digest);

/* The same function on both sides is OpenSSL's, once with the provider and once without. */
static void race(const char *work, struct inputs *inputs, run_fn *ours, run_fn *peer)
{
    compare(work, inputs->name,
            (struct contest){{{ours, ours == peer ? load_provider : NULL, .data = inputs},
                              {peer, .data = inputs}},
                             .inputs = inputs->count});
}

void bench_codec(struct inputs *inputs)
{
    race("decode and check", inputs, our_decode, peer_decode);
    race("print, our API", inputs, our_print, openssl_print);
    race("X509V3_EXT_print", inputs, openssl_print, openssl_print);
    race("X509V3_EXT_nconf", inputs, openssl_create, openssl_create);
}

static void race_list(const char *name, enum order order)
{
    static struct inputs lists;

    lists = (struct inputs){.name = name, .count = 2};
    for (size_t i = 0; i < lists.count; i++)
        lists.each[i].ip_text = prefix_list(100000, order, i);
    race("text to DER, our API", &lists, our_create, openssl_create);
    inputs_clear(&lists);
}

void bench_text_to_der(void)
{
    race_list("100,000 apart", SHUFFLED);
    race_list("100,000 adjacent", SHUFFLED_ADJACENT);
}

#endif
