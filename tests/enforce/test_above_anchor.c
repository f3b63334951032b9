/*
 * Finding the constrained keys above a trusted intermediate: what that costs, and that the state of
 * the program makes no difference.
 */
#include "support/folder.h"
#include "support/verifying.h"

#include <errno.h>
#include <string.h>

#define RULES "deny 10.9.0.0/16"
#define ALLOWED "ee 10.1/16"
#define DENIED "ee 10.9/16"

static long allocations;
static long enomem_period;  /* Every so many allocations leave ENOMEM, although they succeed. */
static long starved_from;   /* Unless 0, the allocations from this one on fail, without errno. */
static long failure_period; /* Every so many allocations fail, without errno. */

static void *own_realloc(void *block, size_t size, const char *file, int line)
{
    (void)file, (void)line;
    if (++allocations >= starved_from && starved_from > 0)
        return NULL;
    if (failure_period > 0 && allocations % failure_period == 0)
        return NULL;
    block = realloc(block, size);
    if (enomem_period > 0 && allocations % enomem_period == 0)
        errno = ENOMEM;
    return block;
}

static void *own_malloc(size_t size, const char *file, int line)
{
    return size > 0 ? own_realloc(NULL, size, file, line) : NULL;
}

static void own_free(void *block, const char *file, int line)
{
    (void)file, (void)line;
    free(block);
}

static const char *folder;
static OSSL_LIB_CTX *programs_libctx;

/* Only the root has the constrained key. */
static STACK_OF(X509) *chain_below(const char *cas, const char *leaf)
{
    char specs[64];

    snprintf(specs, sizeof specs, "0/0 | %s | %s", cas, leaf);
    return pki_chain_with_own_keys(specs);
}

static X509_STORE *trusting(STACK_OF(X509) *chain, int depth)
{
    X509_STORE *store = X509_STORE_new();

    NEED(X509_STORE_add_cert(store, sk_X509_value(chain, depth)) &&
         X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN) &&
         rfc3779_store_constrain(store, folder, NULL));
    return store;
}

static void assert_verdict(X509_STORE *store, STACK_OF(X509) *chain, bool is_denied)
{
    X509_STORE_CTX *ctx = X509_STORE_CTX_new_ex(programs_libctx, NULL);

    NEED(X509_STORE_CTX_init(ctx, store, sk_X509_value(chain, 0), chain));
    struct result result = verify_in(ctx);

    if (is_denied)
        assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 0, "ta.constraints rules out");
    else
        assert_accepted(&result);
}

static void assert_verdict_under_ca(STACK_OF(X509) *chain, bool is_denied)
{
    X509_STORE *store = trusting(chain, 1);

    assert_verdict(store, chain, is_denied);
    assert_verdict(store, chain, is_denied);
    X509_STORE_free(store);
    pki_chain_free(chain);
}

/* Decoding a key and checking a signature allocate, so this stands for the cost. */
static long allocations_of_second_verification(STACK_OF(X509) *chain, int anchors_depth)
{
    X509_STORE *store = trusting(chain, anchors_depth);

    assert_verdict(store, chain, false);
    long before = allocations;

    assert_verdict(store, chain, false);
    long used = allocations - before;

    X509_STORE_free(store);
    return used;
}

START_TEST(the_cost_does_not_depend_on_the_number_of_files)
{
    STACK_OF(X509) *chain = chain_below("0/0", ALLOWED);

    folder = folder_with(RULES);
    folder_add_strangers(1);
    long with_few = allocations_of_second_verification(chain, _i);

    folder_add_strangers(70);
    ck_assert_int_eq(allocations_of_second_verification(chain, _i), with_few);
    pki_chain_free(chain);
    assert_verdict_under_ca(chain_below("0/0", DENIED), true);
}
END_TEST

/* nginx and Node do this, and refuse the client afterwards. */
static int override_all(int ok, X509_STORE_CTX *ctx)
{
    (void)ok, (void)ctx;
    return 1;
}

static long allocations_for_stranger(void)
{
    STACK_OF(X509) *known = chain_below("0/0", ALLOWED);
    STACK_OF(X509) *chain = chain_below("0/0", "ee 10.1/16, AS1");
    X509_STORE *store = trusting(known, 0);

    X509_free(sk_X509_pop(chain));
    X509_STORE_set_verify_cb(store, override_all);
    X509_STORE_CTX *ctx = pki_context(store, chain);
    long before = allocations;

    ck_assert_int_eq(X509_verify_cert(ctx), 1);
    long used = allocations - before;

    ck_assert_int_eq(rfc3779_error_code(rfc3779_store_ctx_fault(ctx)), RFC3779_ERR_EXCESS);
    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    pki_chain_free(known);
    pki_chain_free(chain);
    return used;
}

START_TEST(no_key_is_tried_on_a_chain_that_nothing_trusts)
{
    folder = folder_with(RULES);
    allocations_for_stranger();
    long with_one = allocations_for_stranger();

    folder_add_strangers(70);
    ck_assert_int_lt(allocations_for_stranger(), with_one + 70);
}
END_TEST

START_TEST(an_issuer_that_the_store_gains_later_counts)
{
    STACK_OF(X509) *chain = chain_below("0/0 | 0/0", DENIED);

    folder = folder_with(RULES);
    X509_STORE *store = trusting(chain, 1);

    assert_verdict(store, chain, false);
    NEED(X509_STORE_add_cert(store, sk_X509_value(chain, 2)));
    assert_verdict(store, chain, true);
    X509_STORE_free(store);
    pki_chain_free(chain);
}
END_TEST

/* The twin differs only in its signature. */
START_TEST(an_answer_is_not_taken_for_that_about_a_twin)
{
    STACK_OF(X509) *chain = chain_below("0/0", DENIED);

    folder = folder_with(RULES);
    X509_STORE *store = trusting(chain, 0);

    X509_free(sk_X509_pop(chain));
    X509 *ca = sk_X509_value(chain, 1);
    X509 *twin = pki_forge(X509_dup(ca));

    for (int round = 0; round < 4; round++) {
        sk_X509_set(chain, 1, round % 2 == 0 ? twin : ca);
        rfc3779_path *path = rfc3779_path_from_store(store, chain, NULL);

        ck_assert_int_eq(rfc3779_error_code(rfc3779_path_fault(path, 0)),
                         round % 2 == 0 ? RFC3779_OK : RFC3779_ERR_CONSTRAINT);
        rfc3779_path_free(path);
    }
    X509_free(twin);
    X509_STORE_free(store);
    pki_chain_free(chain);
}
END_TEST

static const long enomem_periods[] = {1, 20, 300, 2000};

START_TEST(enomem_after_a_successful_allocation_is_no_failure)
{
    folder = folder_with(RULES);
    folder_add_strangers(8);
    enomem_period = enomem_periods[_i];
    assert_verdict_under_ca(chain_below("0/0", ALLOWED), false);
    assert_verdict_under_ca(chain_below("0/0", DENIED), true);
}
END_TEST

START_TEST(a_lasting_lack_of_memory_hides_no_key)
{
    STACK_OF(X509) *chain = chain_below("0/0", DENIED);
    bool was_starved = true;

    folder = folder_with(RULES);
    X509_free(sk_X509_pop(chain));
    for (long granted = 0; was_starved; granted += 1 + granted / 16) {
        X509_STORE *store = trusting(chain, 1);

        /* OpenSSL does not recover if it cannot set up its algorithms. */
        if (granted == 0)
            assert_verdict(store, chain, true);
        starved_from = allocations + 1 + granted;
        rfc3779_path *path = rfc3779_path_from_store(store, chain, NULL);

        was_starved = allocations >= starved_from;
        starved_from = 0;
        ck_assert(path != NULL ? rfc3779_path_fault(path, 0) != NULL : was_starved);
        assert_verdict(store, chain, true);
        rfc3779_path_free(path);
        X509_STORE_free(store);
    }
    pki_chain_free(chain);
}
END_TEST

START_TEST(allocations_that_fail_now_and_then_leave_no_wrong_answer)
{
    pki_use_rsa();
    STACK_OF(X509) *chain = chain_below("0/0", DENIED);

    folder = folder_with(RULES);
    X509_free(sk_X509_pop(chain));
    for (long period = 2; period < 200; period++) {
        X509_STORE *store = trusting(chain, 1);

        if (period == 2)
            assert_verdict(store, chain, true);
        failure_period = period;
        rfc3779_path *path = rfc3779_path_from_store(store, chain, NULL);

        failure_period = 0;
        ck_assert(path == NULL || rfc3779_path_fault(path, 0) != NULL);
        assert_verdict(store, chain, true);
        rfc3779_path_free(path);
        X509_STORE_free(store);
    }
    pki_chain_free(chain);
}
END_TEST

static void move_to_programs_context(STACK_OF(X509) *chain)
{
    for (int i = 0; i < sk_X509_num(chain); i++) {
        unsigned char *der = NULL;
        int size = i2d_X509(sk_X509_value(chain, i), &der);
        const unsigned char *at = der;
        X509 *moved = X509_new_ex(programs_libctx, NULL);

        NEED(d2i_X509(&moved, &at, size) != NULL);
        X509_free(sk_X509_value(chain, i));
        sk_X509_set(chain, i, moved);
        OPENSSL_free(der);
    }
}

static OSSL_LIB_CTX *empty_libctx;
static OSSL_PROVIDER *null_provider;

/* OSSL_PROVIDER-null(7) recommends this to a program with a library context of its own. */
static void empty_the_default_context(STACK_OF(X509) *chain)
{
    programs_libctx = OSSL_LIB_CTX_new();
    move_to_programs_context(chain);
    empty_libctx = OSSL_LIB_CTX_new();
    null_provider = OSSL_PROVIDER_load(empty_libctx, "null");
    NEED(null_provider != NULL && OSSL_LIB_CTX_set0_default(empty_libctx) != NULL);
}

static void free_contexts(void)
{
    OSSL_LIB_CTX_set0_default(OSSL_LIB_CTX_get0_global_default());
    OSSL_PROVIDER_unload(null_provider);
    OSSL_LIB_CTX_free(empty_libctx);
    OSSL_LIB_CTX_free(programs_libctx);
}

START_TEST(the_default_library_context_may_be_empty)
{
    STACK_OF(X509) *chain = chain_below("0/0", _i ? DENIED : ALLOWED);

    folder = folder_with(RULES);
    folder_add_strangers(1);
    empty_the_default_context(chain);
    assert_verdict_under_ca(chain, _i);
    free_contexts();
}
END_TEST

/* No verification is under way, so the library looks into the store by itself. */
START_TEST(an_issuer_from_a_folder_is_loaded_into_the_programs_context)
{
    STACK_OF(X509) *chain = chain_below("0/0 | 0/0", DENIED);
    char hashed[16];

    folder = folder_with(RULES);
    folder_add_strangers(1);
    X509_free(sk_X509_pop(chain));
    X509 *issuer = sk_X509_pop(chain);

    snprintf(hashed, sizeof hashed, "%08lx.0", X509_subject_name_hash(issuer));
    folder_write_cert(hashed, issuer);
    X509_free(issuer);
    empty_the_default_context(chain);
    X509_STORE *store = trusting(chain, 1);

    NEED(X509_STORE_load_path(store, folder));
    rfc3779_path *path = rfc3779_path_from_store(store, chain, NULL);

    assert_says(rfc3779_error_message(rfc3779_path_fault(path, 0)), "ta.constraints rules out");
    rfc3779_path_free(path);
    X509_STORE_free(store);
    pki_chain_free(chain);
    free_contexts();
}
END_TEST

/* OpenSSL has MD4 only in its legacy provider, and does not check a trust anchor's signature. */
static const char rsa_with_md4[] = "300d06092a864886f70d0101030500";
static const char pss_with_md4[] = "301d06092a864886f70d01010a3010a00e300c06082a864886f70d02040500";
static const char unknown_algorithm[] = "30050603883701";
static const char *const lacking_algorithms[] = {rsa_with_md4, pss_with_md4, unknown_algorithm};

/* Replaces the certificate at `depth` with one whose signature claims that algorithm. */
static void relabel_signature(STACK_OF(X509) *chain, int depth, const char *algorithm_in_hex)
{
    X509 *cert = sk_X509_value(chain, depth);
    size_t size;
    unsigned char *der = from_hex(algorithm_in_hex, &size);
    const unsigned char *at = der;
    X509_ALGOR *algorithm = d2i_X509_ALGOR(NULL, &at, (long)size);
    const X509_ALGOR *outer;

    X509_get0_signature(NULL, &outer, cert);
    NEED(X509_ALGOR_copy((X509_ALGOR *)outer, algorithm) &&
         X509_ALGOR_copy((X509_ALGOR *)X509_get0_tbs_sigalg(cert), algorithm) &&
         i2d_re_X509_tbs(cert, NULL) > 0 && sk_X509_set(chain, depth, X509_dup(cert)));
    X509_free(cert);
    X509_ALGOR_free(algorithm);
    free(der);
}

START_TEST(a_signature_that_cannot_be_checked_may_be_the_keys)
{
    pki_use_rsa();
    STACK_OF(X509) *chain = chain_below("0/0", DENIED);

    folder = folder_with(RULES);
    relabel_signature(chain, 1, lacking_algorithms[_i]);
    assert_verdict_under_ca(chain, true);
}
END_TEST

START_TEST(a_key_of_another_kind_has_not_made_such_a_signature)
{
    folder = folder_with(RULES);
    pki_use_rsa();
    STACK_OF(X509) *chain = chain_below("0/0", DENIED);

    relabel_signature(chain, 1, lacking_algorithms[_i]);
    assert_verdict_under_ca(chain, false);
}
END_TEST

START_TEST(a_root_stays_one_if_its_signature_cannot_be_checked)
{
    pki_use_rsa();
    STACK_OF(X509) *chain = pki_chain("0/0 | " ALLOWED);

    folder = folder_with(RULES);
    folder_add_strangers(1);
    relabel_signature(chain, 1, lacking_algorithms[_i]);
    assert_verdict_under_ca(chain, false);
}
END_TEST

/* The constrained key is of another kind than the one that made the signature. */
START_TEST(an_issuer_in_the_store_counts_if_its_signature_cannot_be_checked)
{
    EVP_PKEY *middle = EVP_RSA_gen(2048);
    EVP_PKEY *lower = pki_new_key();
    STACK_OF(X509) *chain = pki_chain("0/0 | 0/0 | 0/0 | " DENIED);

    folder = folder_with(RULES);
    sk_X509_set(chain, 2, pki_rekey(sk_X509_value(chain, 2), middle, pki_key()));
    sk_X509_set(chain, 1, pki_rekey(sk_X509_value(chain, 1), lower, middle));
    sk_X509_set(chain, 0, pki_rekey(sk_X509_value(chain, 0), lower, lower));
    relabel_signature(chain, 1, rsa_with_md4);
    X509_STORE *store = trusting(chain, 1);

    NEED(X509_STORE_add_cert(store, sk_X509_value(chain, 2)));
    assert_verdict(store, chain, true);
    X509_STORE_free(store);
    pki_chain_free(chain);
    EVP_PKEY_free(middle);
    EVP_PKEY_free(lower);
}
END_TEST

/* Puts the constraints on this key, as if this OpenSSL lacked its curve. */
static void constrain_on_unknown_curve(EVP_PKEY *key)
{
    static const char p256[] = "\x2a\x86\x48\xce\x3d\x03\x01\x07";
    X509 *cert = pki_rekey(pki_cert("anchor", "-", NULL), key, key);
    unsigned char *der = NULL;
    size_t size = (size_t)i2d_X509(cert, &der);
    unsigned char *curve = memmem(der, size, p256, strlen(p256));

    NEED(curve != NULL);
    curve[strlen(p256) - 1] = 99;
    folder = folder_with(RULES);
    folder_write("ta.pem", der, size);
    OPENSSL_free(der);
    X509_free(cert);
}

START_TEST(a_key_that_cannot_be_read_may_have_made_signatures_of_its_kind)
{
    EVP_PKEY *key = EVP_EC_gen("P-256");
    STACK_OF(X509) *chain = pki_chain("0/0 | 0/0 | " DENIED);

    constrain_on_unknown_curve(key);
    sk_X509_set(chain, 1, pki_rekey(sk_X509_value(chain, 1), pki_key(), key));
    assert_verdict_under_ca(chain, true);
    assert_verdict_under_ca(chain_below("0/0", DENIED), false);
    EVP_PKEY_free(key);
}
END_TEST

void add_tests(TCase *tests)
{
    NEED(CRYPTO_set_mem_functions(own_malloc, own_realloc, own_free));
    tcase_add_loop_test(tests, the_cost_does_not_depend_on_the_number_of_files, 1, 3);
    tcase_add_test(tests, no_key_is_tried_on_a_chain_that_nothing_trusts);
    tcase_add_test(tests, an_issuer_that_the_store_gains_later_counts);
    tcase_add_test(tests, an_answer_is_not_taken_for_that_about_a_twin);
    ADD_EACH(tests, enomem_after_a_successful_allocation_is_no_failure, enomem_periods);
    tcase_add_test(tests, a_lasting_lack_of_memory_hides_no_key);
    tcase_add_test(tests, allocations_that_fail_now_and_then_leave_no_wrong_answer);
    tcase_add_loop_test(tests, the_default_library_context_may_be_empty, 0, 2);
    tcase_add_test(tests, an_issuer_from_a_folder_is_loaded_into_the_programs_context);
    ADD_EACH(tests, a_signature_that_cannot_be_checked_may_be_the_keys, lacking_algorithms);
    ADD_EACH(tests, a_key_of_another_kind_has_not_made_such_a_signature, lacking_algorithms);
    ADD_EACH(tests, a_root_stays_one_if_its_signature_cannot_be_checked, lacking_algorithms);
    tcase_add_test(tests, an_issuer_in_the_store_counts_if_its_signature_cannot_be_checked);
    tcase_add_test(tests, a_key_that_cannot_be_read_may_have_made_signatures_of_its_kind);
}
