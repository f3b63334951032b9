/* Against OpenSSL's own code. docs/conformance.md lists where we differ on purpose. */
#include "support/damage.h"
#include "support/model.h"
#include "support/verifying.h"

enum {
    ROUNDS = 200
};

static int nid_of(const struct universe *universe)
{
    return universe->kind == RFC3779_IP ? NID_sbgp_ipAddrBlock : NID_sbgp_autonomousSysNum;
}

static void use_our_handlers(bool ours)
{
    X509V3_EXT_I2R before = X509V3_EXT_get_nid(NID_sbgp_ipAddrBlock)->i2r;

    NEED(rfc3779_register_handlers(ours ? RFC3779_REPLACE_BUILTIN : 0, NULL));
    NEED(X509V3_EXT_get_nid(NID_sbgp_ipAddrBlock)->i2r != before);
}

static char *printed(X509_EXTENSION *extension)
{
    BIO *out = BIO_new(BIO_s_mem());
    char *data;

    NEED(X509V3_EXT_print(out, extension, 0, 40) > 0 && BIO_write(out, "", 1) == 1);
    BIO_get_mem_data(out, &data);
    char *text = strdup(data);

    BIO_free(out);
    return text;
}

static void assert_printed_alike(X509_EXTENSION *extension)
{
    char *theirs = printed(extension);

    use_our_handlers(true);
    char *ours = printed(extension);

    use_our_handlers(false);
    ck_assert_str_eq(ours, theirs);
    free(ours);
    free(theirs);
}

START_TEST(creates_the_same_bytes)
{
    const struct universe *universe = &universes[_i];
    uint64_t random = 5;

    for (int round = 0; round < ROUNDS; round++) {
        rfc3779_set *set = model_to_set(universe, model_random(&random) | 0x10, NULL);
        char *text = rfc3779_set_to_text(set, NULL);
        X509_EXTENSION *ours = rfc3779_set_to_extension(set, nid_of(universe), NULL);
        X509_EXTENSION *theirs = X509V3_EXT_nconf_nid(NULL, NULL, nid_of(universe), text);

        ck_assert_msg(theirs != NULL && ASN1_STRING_cmp(X509_EXTENSION_get_data(ours),
                                                        X509_EXTENSION_get_data(theirs)) == 0,
                      "%s", text);
        assert_printed_alike(ours);
        X509_EXTENSION_free(ours);
        X509_EXTENSION_free(theirs);
        free(text);
        rfc3779_set_free(set);
    }
}
END_TEST

static bool peer_accepts(X509_EXTENSION *extension, rfc3779_kind kind)
{
    void *structure = X509V3_EXT_d2i(extension);
    bool accepts = structure != NULL && (kind == RFC3779_IP ? X509v3_addr_is_canonical(structure)
                                                            : X509v3_asid_is_canonical(structure));

    ASN1_item_free(structure, ASN1_ITEM_ptr(X509V3_EXT_get(extension)->it));
    return accepts;
}

/* Where OpenSSL accepts and we do not, it must be for one of the listed reasons. */
static bool is_listed_difference(const rfc3779_error *error, bool lost_constructed_bit)
{
    static const char *const reasons[] = {"X.690",
                                          "trailing octets",
                                          "more than 32 bits",
                                          "more than 128 bits",
                                          "negative",
                                          "above 4294967295",
                                          "not 2 or 3 octets",
                                          "AFI-",
                                          "in place of a BIT"};

    for (int i = 0; i < COUNT(reasons); i++)
        if (strstr(rfc3779_error_message(error), reasons[i]) != NULL)
            return true;
    return lost_constructed_bit;
}

START_TEST(judges_and_prints_damaged_encodings_alike)
{
    const struct universe *universe = &universes[_i];
    uint64_t random = 6;

    for (int round = 0; round < 10 * ROUNDS; round++) {
        rfc3779_set *set = model_to_set(universe, model_random(&random) | 0x10, NULL);
        X509_EXTENSION *extension = rfc3779_set_to_extension(set, nid_of(universe), NULL);
        size_t size;
        unsigned char *value = pki_bytes(extension, &size);
        rfc3779_error *error = NULL;

        size_t at = random_below(&random, (uint32_t)size);
        unsigned char was = value[at];

        damage(value + at, 1, &random);
        rfc3779_set *read = rfc3779_set_from_extension(extension, 0, &error);
        rfc3779_entry first = {0};
        bool theirs = peer_accepts(extension, universe->kind);

        if (read != NULL) {
            rfc3779_set_get(read, 0, &first);
            ck_assert(theirs || strncmp(first.label, "AFI-", 4) == 0);
            assert_printed_alike(extension);
        } else {
            ck_assert_msg(!theirs || is_listed_difference(error, was == 0x30 && value[at] == 0x10),
                          "%s in %s", rfc3779_error_message(error), to_hex(value, size));
        }
        rfc3779_error_free(error);
        rfc3779_set_free(read);
        rfc3779_set_free(set);
        X509_EXTENSION_free(extension);
    }
}
END_TEST

START_TEST(names_every_safi_alike)
{
    char text[64];

    for (int safi = 0; safi <= UINT8_MAX; safi++) {
        snprintf(text, sizeof text, "AFI-%d-SAFI:%d:inherit", safi % 4, safi);
        rfc3779_set *set = set_of(text);
        X509_EXTENSION *extension = rfc3779_set_to_extension(set, NID_sbgp_ipAddrBlock, NULL);

        assert_printed_alike(extension);
        X509_EXTENSION_free(extension);
        rfc3779_set_free(set);
    }
}
END_TEST

/* With one family, which the leaf has, OpenSSL's rule and ours are the same. */
START_TEST(judges_chains_alike)
{
    const struct universe *universe = &universes[_i];
    uint64_t random = 7;
    int valid = 0;

    for (int round = 0; round < ROUNDS / 4; round++) {
        char texts[3][MODEL_TEXT_SIZE] = {"", "", ""};
        char specs[sizeof texts];
        uint64_t bits = UINT64_MAX;

        for (int i = 0; i < 3; i++) {
            bits = (model_random(&random) & (random_below(&random, 4) ? bits : UINT64_MAX)) | 0x10;
            model_write(texts[i], universe, bits, NULL);
        }
        if (round % 3 == 0)
            snprintf(texts[1], sizeof texts[1], "%s:inherit", universe->label);
        snprintf(specs, sizeof specs, "%s|%s|%s", texts[0], texts[1], texts[2]);
        STACK_OF(X509) *chain = pki_chain(specs);
        rfc3779_set *held = rfc3779_set_from_chain(chain, 0, NULL);

        ck_assert_msg(verify_chain(specs, NULL).valid == (held != NULL), "round %d", round);
        valid += held != NULL;
        rfc3779_set_free(held);
        pki_chain_free(chain);
    }
    ck_assert(valid > 0 && valid < ROUNDS / 4);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, creates_the_same_bytes, universes);
    ADD_EACH(tests, judges_and_prints_damaged_encodings_alike, universes);
    tcase_add_test(tests, names_every_safi_alike);
    ADD_EACH(tests, judges_chains_alike, universes);
}
