#include "support/verifying.h"

#include <openssl/core_names.h>

static bool is_enforced(void)
{
    return strstr(verify_chain(SNEAKY_CHAIN, NULL).queue, "2001:db8::/32") != NULL;
}

static const char *build_info(const OSSL_PROVIDER *provider)
{
    char *info = NULL;
    OSSL_PARAM params[] = {OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_BUILDINFO, &info, 0),
                           OSSL_PARAM_END};

    NEED(OSSL_PROVIDER_get_params(provider, params));
    return info;
}

START_TEST(loaded_unloaded_and_loaded_again)
{
    OSSL_PROVIDER *provider = pki_load_provider(NULL, "");

    ck_assert(is_enforced());
    ck_assert(OSSL_PROVIDER_unload(provider));
    ck_assert(is_enforced()); /* OpenSSL keeps a provider until its library context is freed */
    provider = OSSL_PROVIDER_try_load(NULL, "rfc3779", 1);
    ck_assert(provider != NULL && is_enforced() && verify_chain(GOOD_CHAIN, NULL).valid);
    OSSL_PROVIDER_unload(provider);
}
END_TEST

START_TEST(goes_with_its_library_context)
{
    const X509V3_EXT_METHOD *builtin = X509V3_EXT_get_nid(NID_sbgp_ipAddrBlock);
    X509V3_EXT_V2I original = builtin != NULL ? builtin->v2i : NULL;

    for (int round = 0; round < 3; round++) {
        ck_assert(!is_enforced());
        provider_start("replace-builtin = yes");
        ck_assert(is_enforced() && X509V3_EXT_get_nid(NID_sbgp_ipAddrBlock)->v2i != original);
        provider_stop();
        ck_assert(builtin == NULL || builtin->v2i == original);
    }
}
END_TEST

START_TEST(of_two_library_contexts_the_stricter_holds)
{
    OSSL_LIB_CTX *other = OSSL_LIB_CTX_new();
    OSSL_PROVIDER *lenient = pki_load_provider(other, "reconsidered = yes");

    provider_start("profile = strict\nreplace-builtin = yes");
    assert_says(build_info(lenient), "handlers: rfc3779; replace-builtin = yes, profile = strict");
    assert_says(build_info(lenient), "reconsidered = no");
    assert_says(verify_chain("AS1 | RDI:inherit", NULL).queue, "inherits RDI");
    ck_assert(!verify_chain("AS1 | v2 AS2", NULL).valid);
    provider_stop();
    assert_says(build_info(lenient),
                HAS_BUILTIN ? "handlers: OpenSSL built-in" : "handlers: rfc3779");
    ck_assert(verify_chain("AS1 | RDI:inherit", NULL).valid &&
              verify_chain("AS1 | v2 AS2", NULL).valid);
    ck_assert(is_enforced());
    OSSL_PROVIDER_unload(lenient);
    OSSL_LIB_CTX_free(other);
}
END_TEST

static void enforce(X509_STORE *store)
{
    NEED(rfc3779_store_enforce(store, 0, NULL));
}

/* ex_data callbacks belong to the thread's default library context. */
START_TEST(works_under_another_default_library_context)
{
    OSSL_LIB_CTX *other = OSSL_LIB_CTX_new();
    OSSL_PROVIDER *provider = _i == 0 ? pki_load_provider(other, "") : NULL;

    pki_key();
    OSSL_LIB_CTX *global = OSSL_LIB_CTX_set0_default(other);

    for (int round = 0; round < 2; round++) {
        ck_assert(verify_chain(GOOD_CHAIN, _i == 0 ? NULL : enforce).valid);
        assert_says(verify_chain(SNEAKY_CHAIN, _i == 0 ? NULL : enforce).queue, "2001:db8::/32");
    }
    OSSL_LIB_CTX_set0_default(global);
    if (provider != NULL)
        OSSL_PROVIDER_unload(provider);
    OSSL_LIB_CTX_free(other);
}
END_TEST

START_TEST(works_as_a_builtin_provider)
{
    NEED(OSSL_PROVIDER_add_builtin(NULL, "linked", rfc3779_provider_init));
    OSSL_PROVIDER *provider = OSSL_PROVIDER_try_load(NULL, "linked", 1);

    ck_assert(provider != NULL && is_enforced());
    assert_says(build_info(provider), HAS_BUILTIN ? "profile = standard, issuer-check = inactive"
                                                  : "profile = standard, issuer-check = yes");
    ck_assert_ptr_nonnull(OSSL_PROVIDER_gettable_params(provider));
    OSSL_PROVIDER_unload(provider);
}
END_TEST

static const struct {
    const char *lines, *says;
} bad_settings[] = {
    {"profile = stricter", "profile is \"stricter\", and must be standard, strict or rpki"},
    {"replace-builtin = 1\nreconsidered = 2", "replace-builtin is \"1\""},
    {"issuer-check =", "issuer-check is \"\""},
    {"replace_builtin = yes", "unknown setting \"replace_builtin\""},
    {"replace-built-in = yes", "unknown setting \"replace-built-in\""},
    {"profil = rpki", "unknown setting \"profil\""},
    {"porfile = rpki", "unknown setting \"porfile\""},
    {"Profile = rpki", "unknown setting \"Profile\""},
    {"RECONSIDERED = yes", "unknown setting \"RECONSIDERED\""},
};

START_TEST(a_bad_setting_fails_the_load_and_then_resources)
{
    char queue[1024];

    ck_assert(pki_load_provider(NULL, bad_settings[_i].lines) == NULL);
    drain_queue(queue, sizeof queue);
    assert_says(queue, bad_settings[_i].says);

    struct result result = verify_chain(GOOD_CHAIN, NULL);

    assert_refused(&result, X509_V_ERR_UNSPECIFIED, 0, bad_settings[_i].says);
    result = verify_chain("- | -", NULL);
    assert_accepted(&result);
    ck_assert(verify_chain(GOOD_CHAIN, enforce).valid);
    provider_start("profile = DEFAULT");
    ck_assert(verify_chain(GOOD_CHAIN, NULL).valid);
    provider_stop();
}
END_TEST

START_TEST(only_a_load_under_the_same_name_ends_a_failure)
{
    ck_assert(pki_load_provider(NULL, "profile = lax") == NULL);
    NEED(OSSL_PROVIDER_add_builtin(NULL, "linked", rfc3779_provider_init));
    OSSL_PROVIDER *other = OSSL_PROVIDER_try_load(NULL, "linked", 1);

    ERR_clear_error();
    ck_assert_ptr_nonnull(other);
    assert_says(verify_chain(GOOD_CHAIN, NULL).queue, "failed to load");
    OSSL_PROVIDER_unload(other);
}
END_TEST

/* Returns the library context that keeps it loaded. */
static OSSL_LIB_CTX *load_as(const char *name, const char *settings)
{
    OSSL_LIB_CTX *libctx = OSSL_LIB_CTX_new();
    OSSL_PROVIDER *provider = pki_load_provider_as(name, libctx, settings);

    NEED(provider == NULL || OSSL_PROVIDER_unload(provider));
    ERR_clear_error();
    return libctx;
}

#define LONG_NAME "a-name-that-is-so-long-that-it-has-more-than-64-characters-in-common-with-"

START_TEST(each_failure_counts_until_its_name_loads)
{
    static const char *const names[] = {LONG_NAME "b", LONG_NAME "c"};
    static const char *const causes[] = {"profile is \"lax\"", "log is \"loud\""};

    OSSL_LIB_CTX_free(load_as(names[0], "profile = lax"));
    OSSL_LIB_CTX_free(load_as(names[1], "log = loud"));
    OSSL_LIB_CTX *first = load_as(names[_i], "");

    assert_says(verify_chain(GOOD_CHAIN, NULL).queue, causes[!_i]);
    OSSL_LIB_CTX *second = load_as(names[!_i], "");

    ck_assert(verify_chain(GOOD_CHAIN, NULL).valid && is_enforced());
    OSSL_LIB_CTX_free(first);
    OSSL_LIB_CTX_free(second);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, loaded_unloaded_and_loaded_again);
    tcase_add_test(tests, goes_with_its_library_context);
    tcase_add_test(tests, of_two_library_contexts_the_stricter_holds);
    tcase_add_loop_test(tests, works_under_another_default_library_context, 0, 2);
    tcase_add_test(tests, works_as_a_builtin_provider);
    tcase_add_test(tests, only_a_load_under_the_same_name_ends_a_failure);
    tcase_add_loop_test(tests, each_failure_counts_until_its_name_loads, 0, 2);
    ADD_EACH(tests, a_bad_setting_fails_the_load_and_then_resources, bad_settings);
}
