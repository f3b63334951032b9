#include "cli/objects/fast_decoding.h"

#include <openssl/core_dispatch.h>
#include <openssl/evp.h>
#include <openssl/provider.h>

#include <pthread.h>
#include <stdbool.h>
#include <string.h>

enum {
    MOST_KEPT = 64
};

static const OSSL_PROVIDER *original;

static struct lean_provider {
    OSSL_LIB_CTX *context;
    OSSL_PROVIDER *loaded; /* kept for the life of the process */
    OSSL_ALGORITHM decoders[MOST_KEPT + 1], key_types[MOST_KEPT + 1];
} providers[ALL_KINDS + 1];

static const OSSL_ALGORITHM *query(enum key_kinds kinds, int operation, int *no_cache)
{
    *no_cache = 0;
    if (operation == OSSL_OP_DECODER)
        return providers[kinds].decoders;
    return operation == OSSL_OP_KEYMGMT
               ? providers[kinds].key_types
               : OSSL_PROVIDER_query_operation(original, operation, no_cache);
}

/* The provider context must be the original's, so it cannot tell our two providers apart. */
static const OSSL_ALGORITHM *query_for_rsa(void *provctx, int operation, int *no_cache)
{
    (void)provctx;
    return query(ONLY_RSA, operation, no_cache);
}

static const OSSL_ALGORITHM *query_for_all(void *provctx, int operation, int *no_cache)
{
    (void)provctx;
    return query(ALL_KINDS, operation, no_cache);
}

/* Algorithms are matched by the first of their names. */
static bool have_one_name(const char *names, const char *others)
{
    size_t size = strcspn(names, ":");

    return strcspn(others, ":") == size && strncmp(names, others, size) == 0;
}

static bool is_wanted_decoder(const OSSL_ALGORITHM *decoder, enum key_kinds kinds)
{
    return strstr(decoder->property_definition, "structure=SubjectPublicKeyInfo") != NULL &&
           (kinds == ALL_KINDS || have_one_name(decoder->algorithm_names, "RSA"));
}

static bool has_decoder(const OSSL_ALGORITHM *key_type, enum key_kinds kinds)
{
    for (const OSSL_ALGORITHM *each = providers[kinds].decoders; each->algorithm_names != NULL;
         each++)
        if (have_one_name(each->algorithm_names, key_type->algorithm_names))
            return true;
    return false;
}

static bool keep(int operation, bool (*is_wanted)(const OSSL_ALGORITHM *, enum key_kinds),
                 enum key_kinds kinds, OSSL_ALGORITHM *out)
{
    int no_cache;
    const OSSL_ALGORITHM *each = OSSL_PROVIDER_query_operation(original, operation, &no_cache);
    size_t count = 0;

    for (; each != NULL && each->algorithm_names != NULL && count < MOST_KEPT; each++)
        if (is_wanted(each, kinds))
            out[count++] = *each;
    return count > 0 && count < MOST_KEPT;
}

static enum key_kinds being_loaded;

static int provider_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in,
                         const OSSL_DISPATCH **out, void **provctx)
{
    static const OSSL_DISPATCH functions[][2] = {
        [ONLY_RSA] = {{OSSL_FUNC_PROVIDER_QUERY_OPERATION, (void (*)(void))query_for_rsa}},
        [ALL_KINDS] = {{OSSL_FUNC_PROVIDER_QUERY_OPERATION, (void (*)(void))query_for_all}}};
    struct lean_provider *lean = &providers[being_loaded];

    (void)handle, (void)in;
    *out = functions[being_loaded];
    *provctx = OSSL_PROVIDER_get0_provider_ctx(original);
    return keep(OSSL_OP_DECODER, is_wanted_decoder, being_loaded, lean->decoders) &&
           keep(OSSL_OP_KEYMGMT, has_decoder, being_loaded, lean->key_types);
}

static void load_provider(enum key_kinds kinds)
{
    OSSL_LIB_CTX *made = OSSL_LIB_CTX_new();

    being_loaded = kinds;
    if (made != NULL && OSSL_PROVIDER_add_builtin(made, "lean", provider_init))
        providers[kinds].loaded = OSSL_PROVIDER_load(made, "lean");
    if (providers[kinds].loaded == NULL) {
        OSSL_LIB_CTX_free(made);
        return;
    }
    /* The first fetch fills the table of names, which a decoder on another thread would miss. */
    EVP_MD_free(EVP_MD_fetch(made, "SHA256", NULL));
    providers[kinds].context = made;
}

/* Returns 0 for a provider whose algorithms we would lose. */
static int note_provider(OSSL_PROVIDER *provider, void *unused)
{
    const char *name = OSSL_PROVIDER_get0_name(provider);

    (void)unused;
    if (strcmp(name, "default") == 0)
        original = provider;
    return provider == original || strstr(name, "rfc3779") != NULL;
}

static void set_up(void)
{
    if (OPENSSL_version_major() > 3 || OPENSSL_version_minor() >= 2 ||
        !OPENSSL_init_crypto(OPENSSL_INIT_LOAD_CONFIG, NULL) ||
        EVP_default_properties_is_fips_enabled(NULL) ||
        !OSSL_PROVIDER_do_all(NULL, note_provider, NULL) || original == NULL)
        return;
    load_provider(ONLY_RSA);
    load_provider(ALL_KINDS);
}

OSSL_LIB_CTX *fast_decoding_context(enum key_kinds kinds)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, set_up);
    return providers[kinds].context;
}
