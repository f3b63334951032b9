/* The path check alone, for a small leaf under a large CA, beside OpenSSL's own. */
#include "bench/suites.h"

#ifdef OPENSSL_NO_RFC3779

void bench_path(struct inputs *inputs)
{
    (void)inputs;
}

#else

struct race {
    struct inputs *inputs;
    X509_STORE_CTX *verified[MOST_INPUTS];
    IPAddrBlocks *addresses[MOST_INPUTS];
    ASIdentifiers *numbers[MOST_INPUTS];
};

static void our_check(void *data, size_t index, uint64_t *digest)
{
    const struct race *race = data;
    rfc3779_set *held = rfc3779_set_from_chain(race->inputs->each[index].chain, 0, NULL);

    NEED(held != NULL);
    digest_add(digest, "valid", 5);
    rfc3779_set_free(held);
}

/* A copy is a certificate that we have not seen. */
static void copy_cas(void *data)
{
    const struct race *race = data;

    for (size_t i = 0; i < race->inputs->count; i++) {
        STACK_OF(X509) *chain = race->inputs->each[i].chain;
        X509 *seen = sk_X509_value(chain, 1);

        NEED(sk_X509_set(chain, 1, X509_dup(seen)) != NULL);
        X509_free(seen);
    }
}

static void verify_once(void *data)
{
    struct race *race = data;

    for (size_t i = 0; i < race->inputs->count; i++) {
        race->verified[i] = pki_context(race->inputs->store, race->inputs->each[i].chain);
        NEED(X509_verify_cert(race->verified[i]) == 1);
    }
}

static void peer_check(void *data, size_t index, uint64_t *digest)
{
    const struct race *race = data;

    NEED(X509v3_asid_validate_path(race->verified[index]) &&
         X509v3_addr_validate_path(race->verified[index]));
    digest_add(digest, "valid", 5);
}

/* What OpenSSL does for a new certificate, without its hash and its other extensions. */
static void peer_decode_and_check(void *data, size_t index, uint64_t *digest)
{
    struct race *race = data;
    const X509 *ca = sk_X509_value(race->inputs->each[index].chain, 1);

    race->addresses[index] = X509_get_ext_d2i(ca, NID_sbgp_ipAddrBlock, NULL, NULL);
    race->numbers[index] = X509_get_ext_d2i(ca, NID_sbgp_autonomousSysNum, NULL, NULL);
    peer_check(data, index, digest);
}

static void free_decoded(void *data)
{
    struct race *race = data;

    for (size_t i = 0; i < race->inputs->count; i++) {
        sk_IPAddressFamily_pop_free(race->addresses[i], IPAddressFamily_free);
        ASIdentifiers_free(race->numbers[i]);
    }
}

void bench_path(struct inputs *inputs)
{
    struct race race = {.inputs = inputs};

    compare("path check, CA seen", inputs->name,
            (struct contest){{{our_check, .data = &race}, {peer_check, verify_once, .data = &race}},
                             .inputs = inputs->count});
    compare("path check, CA new", inputs->name,
            (struct contest){{{our_check, NULL, copy_cas, &race},
                              {peer_decode_and_check, verify_once, free_decoded, &race}},
                             .inputs = inputs->count});
}

#endif
