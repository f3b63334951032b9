/* Verdicts and messages, the same in every way of enforcing. */
#include "support/ways.h"

static void enforce_strictly(X509_STORE *store)
{
    NEED(rfc3779_store_enforce(store, RFC3779_STRICT, NULL));
}

static void assert_verdict(struct result result, const char *verdict, const char *says)
{
    if (strcmp(verdict, "valid") == 0)
        assert_accepted(&result);
    else
        assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, result.depth, says);
}

START_TEST(chain_case)
{
    struct row row;

    read_row("chains.tsv", _i, &row);
    for (int way = BY_CALLBACK; way >= BY_PROVIDER; way /= 2) {
        program_start(way);
        assert_verdict(program_verify(row.column[1]), row.column[2], row.column[4]);
        assert_verdict(verify_chain(row.column[1], enforce_strictly), row.column[3], "certificate");
        provider_stop();
    }
}
END_TEST

START_TEST(openssl_alone_accepts_the_sneaky_chain)
{
    struct result result = verify_chain(SNEAKY_CHAIN, NULL);

    ck_assert_int_eq(result.error,
                     HAS_BUILTIN ? X509_V_OK : X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION);
}
END_TEST

START_TEST(a_fault_reaches_the_callback_once_at_its_depth)
{
    program_start(_i);
    struct result result = program_verify(SNEAKY_CHAIN);

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 1, "\"CN=b\" at depth 1");
    ck_assert_str_eq(program.seen, "46@1 ");
    ck_assert_ptr_eq(strchr(result.queue, '\n') + 1, strchr(result.queue, '\0'));
    result = program_verify("10/8 | ip=3010300e0402000130080302000b0302000a | -");
    assert_refused(&result, X509_V_ERR_INVALID_EXTENSION, 1, "IPv4 entry 2 (10.0.0.0/8)");
    ck_assert_str_eq(program.seen, "41@1 ");
    provider_stop();
}
END_TEST

START_TEST(an_overridden_fault_is_not_repeated_and_hides_no_other)
{
    program_start(_i);
    program.overrides = X509_V_ERR_UNNESTED_RESOURCE;
    struct result result = program_verify("10/8 | 10/7 | 10/8 | 12/8");

    ck_assert(result.valid && result.error == X509_V_ERR_UNNESTED_RESOURCE && result.depth == 0);
    ck_assert_str_eq(program.seen, "46@2 46@0 ");
    if (_i != BY_CALLBACK)
        ck_assert_str_eq(result.queue, "");
    ck_assert(program_verify("10/8 | 10/7 | 10/8").valid);
    ck_assert_str_eq(program.seen, "46@1 ");
    ck_assert(!program_verify("10/8 | 10/7 | as=3004a0023000").valid);
    ck_assert_str_eq(program.seen, "46@1 41@0 ");
    provider_stop();
}
END_TEST

START_TEST(other_verdicts_are_left_as_they_were)
{
    static const char *const chains[] = {"- | - | -", "- | expired | -", "- | foreign | -"};
    struct result before[COUNT(chains)];
    struct program seen_before[COUNT(chains)];

    for (int i = 0; i < COUNT(chains); i++) {
        before[i] = program_verify(chains[i]);
        seen_before[i] = program;
    }
    program_start(_i);
    for (int i = 0; i < COUNT(chains); i++) {
        struct result after = program_verify(chains[i]);

        ck_assert(after.valid == before[i].valid && after.depth == before[i].depth);
        ck_assert_int_eq(after.error, before[i].error);
        ck_assert_str_eq(after.queue, before[i].queue);
        ck_assert_str_eq(program.seen, seen_before[i].seen);
        ck_assert_int_eq(program.good_calls, seen_before[i].good_calls);
    }
    ck_assert_int_eq(program_verify("10/8 | expired 11/8").error, X509_V_ERR_CERT_HAS_EXPIRED);
    assert_says(program_verify(SNEAKY_CHAIN).queue, ":rfc3779:");
    provider_stop();
}
END_TEST

START_TEST(another_critical_extension_still_fails)
{
    program_start(_i);
    ck_assert(!program_verify("10/8 | 10/8 | foreign 10/8").valid);
    ck_assert_str_eq(program.seen, "34@0 ");
    ck_assert(!program_verify("10/8 | ip=30083006040200010500 foreign | 10/8").valid);
    ck_assert_str_eq(program.seen, "34@1 ");

    /* Dropping the issuer's error must not wipe out the leaf's, which the program let pass. */
    program.overrides = X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION;
    ck_assert_int_eq(program_verify("10/8 | foreign 10/8").error, program.overrides);
    assert_says(program_verify(SNEAKY_CHAIN).queue, ":rfc3779:");
    provider_stop();
}
END_TEST

/* OpenSSL's own check refuses the first of these. */
START_TEST(unknown_afis_nest_as_bit_strings)
{
    program_start(_i);
    struct result result = program_verify("AFI-3:100::/8, AFI-3:300::/8 | AFI-3:102::/16");

    assert_accepted(&result);
    result = program_verify("AFI-3:100::/8 | AFI-3:202::/16");
    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 0, "AFI-3:202::/16");
    provider_stop();
}
END_TEST

/* More than the 1024 bytes that ERR_raise_data() keeps. */
START_TEST(names_the_first_twenty_and_counts_the_rest)
{
    char specs[4096] = "AS1 | ";

    for (int i = 10; i < 35; i++)
        sprintf(strchr(specs, '\0'),
                "20%d:1111:1111:1111:1111:1111:1111:1111-20%d:2222:2222:2222:2222:2222:2222:2222,",
                i, i);
    program_start(BY_STORE);
    struct result result = program_verify(specs);

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 0,
                   "-2029:2222:2222:2222:2222:2222:2222:2222 and 5 more");
}
END_TEST

static void enforce_by_default(X509_STORE *store)
{
    NEED(rfc3779_store_enforce(store, RFC3779_RPKI, NULL) && rfc3779_store_enforce(store, 0, NULL));
}

START_TEST(a_stores_policy_wins_over_the_providers)
{
    provider_start("profile = rpki");
    struct result result = verify_chain("AS1 | -", NULL);

    assert_refused(&result, X509_V_ERR_INVALID_EXTENSION, 0, "RFC 6487 4.8.10");
    ck_assert(verify_chain("AS1 | -", enforce_by_default).valid);
    ck_assert(verify_chain("AS1 | IPv4:inherit", NULL).valid);
    ck_assert(!verify_chain("AS1 | IPv4:inherit", enforce_strictly).valid);
    provider_stop();
}
END_TEST

static void use_ready_callback(X509_STORE *store)
{
    X509_STORE_set_verify_cb(store, rfc3779_verify_cb);
}

START_TEST(the_ready_callback_works_alone)
{
    struct result result = verify_chain(GOOD_CHAIN, use_ready_callback);

    assert_accepted(&result);
    result = verify_chain(SNEAKY_CHAIN, use_ready_callback);
    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 1, "2001:db8::/32");
}
END_TEST

#define SEPARATE ", because a SAFI makes a separate family (RFC"

static const struct {
    const char *chain, *says;
} safi_cases[] = {
    {"IPv4-SAFI:1:10/8 | 10.1/16", "/16; IPv4-SAFI:1 does not count as IPv4" SEPARATE},
    {"10/8 | IPv4-SAFI:1:10.1/16", "/16; IPv4 does not count as IPv4-SAFI:1" SEPARATE},
    {"9/8, IPv4-SAFI:1:11/8, IPv4-SAFI:255:8/8, IPv4-SAFI:255:10.0.0.0 | 10/8",
     "/8; IPv4-SAFI:255 does not count as IPv4" SEPARATE},
    {"IPv4-SAFI:1:9/8, IPv6-SAFI:2:::/0, AS1 | 10/8, IPv6-SAFI:1:2001:db8::/32",
     "/32; IPv6-SAFI:2 does not count as IPv6-SAFI:1" SEPARATE},
    {"IPv4-SAFI:1:9/8, IPv4-SAFI:1:11/8, IPv6-SAFI:1:::/0, AS1 | 10/8", "10.0.0.0/8 (RFC"},
    {"IPv4-SAFI:1:0/0 | AS1", "AS:1 (RFC"},
};

START_TEST(a_refusal_names_the_safi_if_that_is_the_cause)
{
    program_start(BY_STORE);
    struct result result = program_verify(safi_cases[_i].chain);

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 0, safi_cases[_i].says);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, a_refusal_names_the_safi_if_that_is_the_cause, safi_cases);
    tcase_add_loop_test(tests, chain_case, 0, count_rows("chains.tsv"));
    tcase_add_test(tests, openssl_alone_accepts_the_sneaky_chain);
    ADD_EVERY_WAY(tests, a_fault_reaches_the_callback_once_at_its_depth);
    ADD_EVERY_WAY(tests, an_overridden_fault_is_not_repeated_and_hides_no_other);
    ADD_EVERY_WAY(tests, other_verdicts_are_left_as_they_were);
    ADD_EVERY_WAY(tests, another_critical_extension_still_fails);
    ADD_EVERY_WAY(tests, unknown_afis_nest_as_bit_strings);
    tcase_add_test(tests, names_the_first_twenty_and_counts_the_rest);
    tcase_add_test(tests, a_stores_policy_wins_over_the_providers);
    tcase_add_test(tests, the_ready_callback_works_alone);
}
