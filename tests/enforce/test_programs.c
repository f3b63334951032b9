/* What programs do to stores and contexts, and that none of it gets past the check. */
#include "support/ways.h"
#include "x509/compat.h"

static STACK_OF(X509) *chain;
static X509_STORE *store;

static void start(int way, const char *specs)
{
    program_start(way);
    chain = pki_chain(specs);
    store = pki_store(chain);
    program_set_up(store);
}

static void stop(void)
{
    X509_STORE_free(store);
    pki_chain_free(chain);
    provider_stop();
}

static void assert_sneaky_is_refused(X509_STORE_CTX *ctx)
{
    program.seen[0] = '\0';
    struct result result = verify_in(ctx);

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 1, "2001:db8::/32");
    ck_assert_str_eq(program.seen, "46@1 ");
}

static int verify_calls;
static X509_STORE_CTX_verify_fn previous_verify;

static int own_verify(X509_STORE_CTX *ctx)
{
    verify_calls++;
    return previous_verify != NULL ? previous_verify(ctx) : 1;
}

START_TEST(own_verify_function_on_the_store)
{
    start(_i, SNEAKY_CHAIN);
    X509_STORE_set_verify(store, own_verify);
    assert_sneaky_is_refused(pki_context(store, chain));

    /* The usual way to get at OpenSSL's function yields our wrapper. */
    X509_STORE_set_verify(store, NULL);
    X509_STORE_CTX *fresh = pki_context(store, chain);

    previous_verify = X509_STORE_CTX_get_verify(fresh);
    X509_STORE_CTX_free(fresh);
    X509_STORE_set_verify(store, own_verify);
    assert_sneaky_is_refused(pki_context(store, chain));
    ck_assert(verify_calls == 2 && program.good_calls == 3);
}
END_TEST

START_TEST(own_verify_function_set_after_init)
{
    start(_i, SNEAKY_CHAIN);
    for (int chains_to_ours = 0; chains_to_ours < 2; chains_to_ours++) {
        X509_STORE_CTX *ctx = pki_context(store, chain);

        previous_verify = chains_to_ours ? X509_STORE_CTX_get_verify(ctx) : NULL;
        X509_STORE_CTX_set_verify(ctx, own_verify);
        assert_sneaky_is_refused(ctx);
    }
    ck_assert(verify_calls == 2 && program.good_calls == 3);
}
END_TEST

static X509_STORE_CTX_verify_cb previous_callback;

static int chaining_callback(int ok, X509_STORE_CTX *ctx)
{
    if (!ok && X509_STORE_CTX_get_error(ctx) == X509_V_ERR_UNNESTED_RESOURCE)
        assert_set(rfc3779_error_excess(rfc3779_store_ctx_fault(ctx)), "IPv6:2001:db8::/32");
    return previous_callback(ok, ctx);
}

START_TEST(own_callback_set_after_init)
{
    start(_i, SNEAKY_CHAIN);
    X509_STORE_CTX *ctx = pki_context(store, chain);

    previous_callback = X509_STORE_CTX_get_verify_cb(ctx);
    X509_STORE_CTX_set_verify_cb(ctx, chaining_callback);
    assert_sneaky_is_refused(ctx);
    X509_STORE_set_verify_cb(store, NULL);
    ctx = pki_context(store, chain);
    X509_STORE_CTX_set_verify_cb(ctx, program_callback);
    assert_sneaky_is_refused(ctx);
}
END_TEST

static int own_check_issued(X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert,
                            CONST_SINCE_4 X509 *issuer)
{
    (void)ctx;
    return X509_check_issued(issuer, cert) == X509_V_OK;
}

START_TEST(own_issuer_search_and_own_callback)
{
    start(_i, SNEAKY_CHAIN);
    X509_STORE_set_get_issuer(store, X509_STORE_CTX_get1_issuer);
    X509_STORE_CTX *ctx = pki_context(store, chain);

    X509_STORE_CTX_set_verify_cb(ctx, program_callback);
    assert_sneaky_is_refused(ctx);

    /* Now nothing of ours runs between the program's change and OpenSSL's look at the extensions.
     */
    X509_STORE_set_check_issued(store, own_check_issued);
    ctx = pki_context(store, chain);
    X509_STORE_CTX_set_verify_cb(ctx, program_callback);
    if (HAS_BUILTIN || (_i & BY_CALLBACK))
        assert_sneaky_is_refused(ctx);
    else
        ck_assert_int_eq(verify_in(ctx).error, X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION);
}
END_TEST

/* Unlike OpenSSL's, it does not go through the context's check_issued. */
static int own_get_issuer(X509 **issuer, X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert)
{
    (void)ctx;
    for (int i = 0; i < sk_X509_num(chain); i++)
        if (X509_check_issued(sk_X509_value(chain, i), cert) == X509_V_OK)
            return X509_up_ref(*issuer = sk_X509_value(chain, i));
    return 0;
}

START_TEST(own_issuer_search_and_own_verify_function_need_a_call)
{
    rfc3779_error *error = NULL;

    start(BY_PROVIDER, "noncritical 10/8 | noncritical 10/8, ::/0 | noncritical 10/8");
    X509_STORE_set_get_issuer(store, own_get_issuer);
    X509_STORE_CTX *ctx = pki_context(store, chain);

    X509_STORE_CTX_set0_untrusted(ctx, NULL);
    X509_STORE_CTX_set_verify(ctx, own_verify);
    ck_assert_int_eq(X509_verify_cert(ctx), 1);
    ck_assert_ptr_null(rfc3779_set_from_store_ctx(ctx, &error));
    assert_error(error, RFC3779_ERR_EXCESS, "IPv6:::/0");
    X509_STORE_CTX_free(ctx);
}
END_TEST

static int refuse_every_leaf(int ok, X509_STORE_CTX *ctx)
{
    return ok && X509_STORE_CTX_get_error_depth(ctx) > 0;
}

START_TEST(a_copied_wrapper_still_stands_for_the_programs_function)
{
    provider_start("reconsidered = yes");
    start(0, "v2 10/8 | v2 10/8");
    X509_STORE_CTX *first = pki_context(store, chain);
    X509_STORE_CTX *second = pki_context(store, chain);

    X509_STORE_CTX_set_verify_cb(first, refuse_every_leaf);
    ck_assert_int_eq(X509_verify_cert(first), 0);
    ck_assert(X509_STORE_CTX_get_verify_cb(first) != refuse_every_leaf);
    X509_STORE_CTX_set_verify_cb(second, X509_STORE_CTX_get_verify_cb(first));
    X509_STORE_CTX_free(first);
    ck_assert(!verify_in(second).valid && program.good_calls == 0);
    ck_assert(verify_in(pki_context(store, chain)).valid);
}
END_TEST

static int stop_at_once(X509_STORE_CTX *ctx)
{
    X509_STORE_CTX_set_error(ctx, X509_V_ERR_APPLICATION_VERIFICATION);
    return 0;
}

/* The made-up addresses are never called, as those contexts verify nothing. */
START_TEST(too_many_verify_functions_fail_closed)
{
    start(BY_PROVIDER, GOOD_CHAIN);
    ck_assert(verify_in(pki_context(store, chain)).valid);
    for (int i = 1; i <= 16; i++) {
        X509_STORE_set_verify(store, (X509_STORE_CTX_verify_fn)((char *)own_verify + i));
        X509_STORE_CTX_free(pki_context(store, chain));
    }
    X509_STORE_set_verify(store, stop_at_once);
    struct result result = verify_in(pki_context(store, chain));

    assert_refused(&result, X509_V_ERR_UNSPECIFIED, result.depth, "more than 16 verify functions");
}
END_TEST

static int calls_ours_twice(int ok, X509_STORE_CTX *ctx)
{
    return program_callback(rfc3779_verify_cb(ok, ctx), ctx);
}

START_TEST(calling_the_ready_callback_twice_clears_nothing)
{
    start(BY_CALLBACK, _i == 0 ? "AS1 | AS2" : "AS:inherit");
    X509_STORE_set_verify_cb(store, calls_ours_twice);
    struct result result = verify_in(pki_context(store, chain));

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 0, "at depth 0");
}
END_TEST

START_TEST(reused_context)
{
    start(_i, SNEAKY_CHAIN);
    X509 *good = pki_cert("good", "10.2/16", sk_X509_value(chain, 2));
    X509_STORE_CTX *ctx = X509_STORE_CTX_new();

    for (int round = 0; round < 12; round++) {
        bool is_good = round % 2 == 1;

        NEED(X509_STORE_CTX_init(ctx, store, is_good ? good : sk_X509_value(chain, 0), chain));
        ck_assert_int_eq(X509_verify_cert(ctx), is_good);
        ck_assert(is_good == (rfc3779_store_ctx_fault(ctx) == NULL));
        if (round % 3 == 0)
            X509_STORE_CTX_cleanup(ctx);
    }
    X509_STORE_CTX_free(ctx);
    X509_free(good);
}
END_TEST

START_TEST(partial_chain)
{
    start(_i, "AS1 | 10/8 | 10/8, 2001:db8::/32 | 10.1/16");
    X509_free(sk_X509_pop(chain));
    X509_STORE_free(store);
    store = pki_store(chain);
    program_set_up(store);
    X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN);
    assert_sneaky_is_refused(pki_context(store, chain));

    /* Once the CA is trusted itself, its issuer no longer counts. */
    NEED(X509_STORE_add_cert(store, sk_X509_value(chain, 1)));
    struct result result = verify_in(pki_context(store, chain));

    assert_accepted(&result);
}
END_TEST

START_TEST(trusted_stack_in_place_of_a_store)
{
    start(BY_PROVIDER, SNEAKY_CHAIN);
    STACK_OF(X509) *trusted = sk_X509_new_null();
    X509_STORE_CTX *ctx = pki_context(NULL, chain);

    NEED(sk_X509_push(trusted, sk_X509_value(chain, 2)));
    X509_STORE_CTX_set0_trusted_stack(ctx, trusted);
    struct result result = verify_in(ctx);

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 1, "2001:db8::/32");
    sk_X509_free(trusted);
}
END_TEST

/* With `indirect`, it covers every certificate whose distribution point names its issuer. */
static void add_crl(X509 *issuer, X509 *revoked, bool indirect)
{
    X509_CRL *crl = X509_CRL_new();
    X509_EXTENSION *scope = pki_extension(NID_issuing_distribution_point, true, "30038401ff");

    NEED(X509_CRL_set_version(crl, X509_CRL_VERSION_2) &&
         X509_CRL_set_issuer_name(crl, X509_get_subject_name(issuer)) &&
         X509_CRL_set1_lastUpdate(crl, X509_get0_notBefore(issuer)) &&
         (!indirect || X509_CRL_add_ext(crl, scope, -1)));
    if (revoked != NULL) {
        X509_REVOKED *entry = X509_REVOKED_new();

        NEED(X509_REVOKED_set_serialNumber(entry, X509_get_serialNumber(revoked)) &&
             X509_REVOKED_set_revocationDate(entry, X509_getm_notBefore(revoked)) &&
             X509_CRL_add0_revoked(crl, entry));
    }
    NEED(X509_CRL_sign(crl, pki_key(), NULL) > 0);
    X509_CRL *parsed = X509_CRL_dup(crl);

    NEED(X509_STORE_add_crl(store, parsed));
    X509_CRL_free(parsed);
    X509_CRL_free(crl);
    X509_EXTENSION_free(scope);
}

START_TEST(crl_checking)
{
    static const char *const chains[] = {GOOD_CHAIN, SNEAKY_CHAIN, GOOD_CHAIN};
    static const char *const seen[] = {"", "46@1 ", "23@0 "};

    for (int i = 0; i < COUNT(chains); i++) {
        if (i > 0)
            stop();
        start(_i, chains[i]);
        X509_STORE_set_flags(store, X509_V_FLAG_CRL_CHECK | X509_V_FLAG_CRL_CHECK_ALL);
        add_crl(sk_X509_value(chain, 2), NULL, false);
        add_crl(sk_X509_value(chain, 1), i == 2 ? sk_X509_value(chain, 0) : NULL, false);
        ck_assert(verify_in(pki_context(store, chain)).valid == (i == 0));
        ck_assert_str_eq(program.seen, seen[i]);
    }
}
END_TEST

/* OpenSSL verifies the signer in a child context, with the callback of the parent. */
START_TEST(crl_from_a_separate_signer)
{
    X509_EXTENSION *signed_by_s = pki_extension(NID_crl_distribution_points, false,
                                                "30143012a210a40e300c310a300806035504030c0173");

    for (int overclaims = 0; overclaims < 2; overclaims++) {
        if (overclaims)
            stop();
        start(_i, "10/8 | 10/8");
        X509 *signer = pki_cert("s", overclaims ? "11/8" : "10/8", sk_X509_value(chain, 1));

        NEED(X509_add_ext(sk_X509_value(chain, 0), signed_by_s, -1) && sk_X509_push(chain, signer));
        pki_sign(sk_X509_value(chain, 0));
        X509_STORE_set_flags(store, X509_V_FLAG_CRL_CHECK | X509_V_FLAG_EXTENDED_CRL_SUPPORT);
        X509_STORE_set_verify_cb(store, NULL);
        add_crl(signer, NULL, true);
        add_crl(sk_X509_value(chain, 1), NULL, false);
        X509_STORE_CTX *ctx = pki_context(store, chain);
        STACK_OF(X509_CRL) *crls = X509_STORE_CTX_get1_crls(ctx, X509_get_subject_name(signer));

        X509_STORE_CTX_set0_crls(ctx, crls);
        X509_STORE_CTX_set_verify_cb(ctx, program_callback);
        ck_assert(verify_in(ctx).valid == !overclaims);
        ck_assert_str_eq(program.seen, overclaims ? "46@0 54@0 " : "");
        sk_X509_CRL_pop_free(crls, X509_CRL_free);
    }
    X509_EXTENSION_free(signed_by_s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, stop);
    /* A verify function that never calls the callback cannot be checked from the callback. */
    tcase_add_loop_test(tests, own_verify_function_on_the_store, 1, BY_CALLBACK);
    tcase_add_loop_test(tests, own_verify_function_set_after_init, 1, BY_CALLBACK);
    ADD_EVERY_WAY(tests, own_callback_set_after_init);
    ADD_EVERY_WAY(tests, own_issuer_search_and_own_callback);
    tcase_add_test(tests, own_issuer_search_and_own_verify_function_need_a_call);
    tcase_add_test(tests, a_copied_wrapper_still_stands_for_the_programs_function);
    tcase_add_test(tests, too_many_verify_functions_fail_closed);
    tcase_add_loop_test(tests, calling_the_ready_callback_twice_clears_nothing, 0, 2);
    ADD_EVERY_WAY(tests, reused_context);
    ADD_EVERY_WAY(tests, partial_chain);
    tcase_add_test(tests, trusted_stack_in_place_of_a_store);
    ADD_EVERY_WAY(tests, crl_checking);
    ADD_EVERY_WAY(tests, crl_from_a_separate_signer);
}
