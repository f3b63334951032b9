/* Effective resources, RFC 8360's examples, and the cache behind both. */
#include "support/verifying.h"

#define ALL "0/0, ::/0, AS0-4294967295"
#define CA1 "192.0.2.0/24, 2001:db8::/32, AS64496"
#define CA2 "192.0.2.0/24, 198.51.100.0/24, AS64496"
#define EXAMPLE_1 ALL "|" CA1 "|" CA2
#define EXAMPLE_2 "v2 " ALL "| v2 " CA1 "| v2 " CA2
#define EXAMPLE_3 ALL "|" CA1 "| v2 " CA2
#define CA2_HOLDS "IPv4:192.0.2.0/24, AS:64496"
#define OVERCLAIM "IPv4:198.51.100.0/24"

enum {
    VALID = -1
};

/* RFC 8360 section 5. A ROA is valid if its certificate is, and holds the ROA's prefix. */
static const struct {
    const char *chain, *held, *excess;
    int fault_depth;
} examples[] = {
    {EXAMPLE_1, CA2_HOLDS, OVERCLAIM, 0},
    {EXAMPLE_1 "| 192.0.2.0/24", "IPv4:192.0.2.0/24", "", 1},
    {EXAMPLE_1 "| 198.51.100.0/24", "", OVERCLAIM, 1},
    {EXAMPLE_1 "| v2 router AS64496", "AS:64496", "", 1},
    {EXAMPLE_1 "| v2 router AS64496-AS64497", "AS:64496", "AS:64497", 1},
    {EXAMPLE_2, CA2_HOLDS, OVERCLAIM, VALID},
    {EXAMPLE_2 "| v2 192.0.2.0/24", "IPv4:192.0.2.0/24", "", VALID},
    {EXAMPLE_2 "| v2 198.51.100.0/24", "", OVERCLAIM, VALID},
    {EXAMPLE_2 "| v2 router AS64496", "AS:64496", "", VALID},
    {EXAMPLE_2 "| v2 router AS64496-AS64497", "AS:64496", "AS:64497", 0},
    {EXAMPLE_3, CA2_HOLDS, OVERCLAIM, VALID},
    {EXAMPLE_3 "| 192.0.2.0/24", "IPv4:192.0.2.0/24", "", VALID},
    {EXAMPLE_3 "| 198.51.100.0/24", "", OVERCLAIM, 0},
    {EXAMPLE_3 "| router AS64496", "AS:64496", "", VALID},
    {EXAMPLE_3 "| router AS64496-AS64497", "AS:64496", "AS:64497", 0},
    /* Not in the RFC: what is inherited is the verified set, and only routers need all theirs. */
    {EXAMPLE_3 "| IPv4:inherit", "IPv4:192.0.2.0/24", "", VALID},
    {EXAMPLE_2 "| v2 AS64496-AS64497", "AS:64496", "AS:64497", VALID},
};

START_TEST(rfc8360_sets)
{
    STACK_OF(X509) *chain = pki_chain(examples[_i].chain);
    rfc3779_path *path = rfc3779_path_new(chain, RFC3779_RECONSIDERED, NULL);
    int top = sk_X509_num(chain) - 1;
    int depth = top;

    pki_chain_free(chain);
    assert_set(rfc3779_path_held(path, top), "IPv4:0.0.0.0/0, IPv6:::/0, AS:0-4294967295");
    assert_set(rfc3779_path_held(path, top - 1), "IPv4:192.0.2.0/24, IPv6:2001:db8::/32, AS:64496");
    assert_set(rfc3779_path_held(path, 0), examples[_i].held);
    assert_set(rfc3779_path_excess(path, 0), examples[_i].excess);
    while (depth >= 0 && rfc3779_path_fault(path, depth) == NULL)
        depth--;
    ck_assert_int_eq(depth, examples[_i].fault_depth);
    ck_assert(!rfc3779_path_held(path, top + 1) && !rfc3779_path_excess(path, -1));
    rfc3779_path_free(path);
}
END_TEST

START_TEST(rfc8360_verdicts)
{
    provider_start("reconsidered = yes");
    struct result result = verify_chain(examples[_i].chain, NULL);

    if (examples[_i].fault_depth == VALID)
        assert_accepted(&result);
    else
        assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, examples[_i].fault_depth,
                       "claims more");
    provider_stop();
}
END_TEST

START_TEST(rfc8360_is_off_by_default)
{
    provider_start("");
    ck_assert_int_eq(verify_chain(EXAMPLE_2, NULL).error, X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION);
    ck_assert(verify_chain("AS1 | v2 noncritical AS2", NULL).valid);
    ck_assert_str_ne(verify_chain(SNEAKY_CHAIN, NULL).queue, "");
    provider_stop();
}
END_TEST

START_TEST(a_fault_carries_code_depth_sentence_and_excess)
{
    STACK_OF(X509) *chain = pki_chain(SNEAKY_CHAIN);
    rfc3779_error *error = NULL;

    ck_assert(rfc3779_set_from_chain(chain, 0, &error) == NULL);
    ck_assert_int_eq(rfc3779_error_depth(error), 1);
    assert_set(rfc3779_error_excess(error), "IPv6:2001:db8::/32");
    assert_error(error, RFC3779_ERR_EXCESS,
                 "certificate \"CN=b\" at depth 1: claims more than its issuer holds: "
                 "IPv6:2001:db8::/32 (RFC 3779 2.3)");
    ck_assert(rfc3779_set_from_chain(NULL, 0, &error) == NULL);
    assert_error(error, RFC3779_ERR_UNVERIFIED, "resumed");
    ck_assert(rfc3779_path_new(chain, 0x100, NULL) == NULL);
    pki_chain_free(chain);
}
END_TEST

START_TEST(a_context_gives_resources_only_once_verified)
{
    STACK_OF(X509) *chain = pki_chain(_i == 0 ? GOOD_CHAIN : "10/8 | expired 10/8");
    X509_STORE *store = pki_store(chain);
    rfc3779_error *error = NULL;

    NEED(rfc3779_store_enforce(store, 0, NULL));
    X509_STORE_CTX *ctx = pki_context(store, chain);

    ck_assert(rfc3779_set_from_store_ctx(ctx, &error) == NULL);
    assert_error(error, RFC3779_ERR_UNVERIFIED, "X509_verify_cert");
    ck_assert_int_eq(X509_verify_cert(ctx), _i == 0);
    rfc3779_set *held = rfc3779_set_from_store_ctx(ctx, &error);

    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    pki_chain_free(chain);
    if (_i == 0)
        assert_set_and_free(held, "IPv4:10.1.0.0/16, AS:5");
    else
        assert_error(error, RFC3779_ERR_UNVERIFIED, "expired");
}
END_TEST

/* A set is shared, not copied, so its address shows whether it was decoded again. */
START_TEST(an_issuer_is_decoded_once)
{
    STACK_OF(X509) *chain = pki_chain("10/8, AS1 | 10/8");
    rfc3779_path *first = rfc3779_path_new(chain, RFC3779_STRICT, NULL);

    X509_free(sk_X509_value(chain, 0));
    NEED(sk_X509_set(chain, 0, pki_cert("other", "AS1", sk_X509_value(chain, 1))));
    rfc3779_path *second = rfc3779_path_new(chain, 0, NULL);

    ck_assert_ptr_nonnull(rfc3779_path_held(first, 1));
    ck_assert_ptr_eq(rfc3779_path_held(first, 1), rfc3779_path_held(second, 1));
    rfc3779_path_free(first);
    rfc3779_path_free(second);
    pki_chain_free(chain);
}
END_TEST

START_TEST(the_cache_notices_a_changed_certificate)
{
    STACK_OF(X509) *chain = pki_chain("10/8");
    X509 *cert = sk_X509_value(chain, 0);
    size_t size;
    unsigned char *value = pki_bytes(X509_get_ext(cert, 1), &size);
    X509_EXTENSION *numbers = pki_extension(NID_sbgp_autonomousSysNum, true, "3007a0053003020107");

    assert_set_and_free(rfc3779_set_from_chain(chain, 0, NULL), "IPv4:10.0.0.0/8");
    value[size - 1] = 11;
    assert_set_and_free(rfc3779_set_from_chain(chain, 0, NULL), "IPv4:11.0.0.0/8");
    NEED(X509_add_ext(cert, numbers, -1));
    assert_set_and_free(rfc3779_set_from_chain(chain, 0, NULL), "IPv4:11.0.0.0/8, AS:7");
    X509_EXTENSION_free(X509_delete_ext(cert, 1));
    assert_set_and_free(rfc3779_set_from_chain(chain, 0, NULL), "AS:7");
    X509_EXTENSION_free(numbers);
    pki_chain_free(chain);
}
END_TEST

START_TEST(a_lenient_reading_does_not_serve_a_stricter_one)
{
    STACK_OF(X509) *lapse = pki_chain("as=300ca00a30083006020105020105");
    STACK_OF(X509) *rdi = pki_chain("RDI:5");

    assert_set_and_free(rfc3779_set_from_chain(lapse, 0, NULL), "AS:5");
    ck_assert(rfc3779_set_from_chain(lapse, RFC3779_STRICT, NULL) == NULL);
    assert_set_and_free(rfc3779_set_from_chain(rdi, RFC3779_STRICT, NULL), "RDI:5");
    ck_assert(rfc3779_set_from_chain(rdi, RFC3779_RPKI, NULL) == NULL);
    pki_chain_free(lapse);
    pki_chain_free(rdi);
}
END_TEST

START_TEST(the_cache_keeps_many_certificates_apart)
{
    enum {
        MANY = 600
    };
    STACK_OF(X509) *chains[MANY];
    char text[32];

    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < MANY; i++) {
            snprintf(text, sizeof text, "AS:%d", i);
            chains[i] = pass == 0 ? pki_chain(text) : chains[i];
            assert_set_and_free(rfc3779_set_from_chain(chains[i], 0, NULL), text);
            if (pass == 1)
                pki_chain_free(chains[i]);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, rfc8360_sets, examples);
    ADD_EACH(tests, rfc8360_verdicts, examples);
    tcase_add_test(tests, rfc8360_is_off_by_default);
    tcase_add_test(tests, a_fault_carries_code_depth_sentence_and_excess);
    tcase_add_loop_test(tests, a_context_gives_resources_only_once_verified, 0, 2);
    tcase_add_test(tests, an_issuer_is_decoded_once);
    tcase_add_test(tests, the_cache_notices_a_changed_certificate);
    tcase_add_test(tests, a_lenient_reading_does_not_serve_a_stricter_one);
    tcase_add_test(tests, the_cache_keeps_many_certificates_apart);
}
