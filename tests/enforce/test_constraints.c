#include "support/folder.h"
#include "support/handshake.h"
#include "support/ways.h"

#include <sys/stat.h>
#include <unistd.h>

#define ALL "0/0, ::/0, IPv4-SAFI:1:0/0, AFI-3:::/0, AS0-4294967295, RDI:1 | "
#define RULES                                                                                      \
    "\xef\xbb\xbf# ours\r\nallow 10.0.0.0/8\r\n\r\n  deny\t10.9.0.0 - 10.9.255.255 # "             \
    "lent\r\ndeny 5 - 7\ndeny AS9"

static const char *folder;

static void constrain(X509_STORE *store)
{
    NEED(rfc3779_store_constrain(store, folder, NULL));
}

static bool start_provider(void)
{
    char line[256];

    snprintf(line, sizeof line, "constraints = %s", folder);
    OSSL_PROVIDER *provider = pki_load_provider(NULL, line);

    ERR_clear_error();
    return provider != NULL && OSSL_PROVIDER_unload(provider);
}

static const struct {
    const char *rules, *leaf, *ruled_out, *held;
} cases[] = {
    {RULES, "ee 10.1/16, AS8", NULL, "IPv4:10.1.0.0/16, AS:8"},
    {RULES, "ee 10.8/15, AS4-9", "IPv4:10.9.0.0/16, AS:5-7, AS:9", NULL},
    {RULES, "ee 10/7", "IPv4:10.9.0.0/16, IPv4:11.0.0.0/8", NULL},
    {RULES, "ee 2001:db8::/32", "IPv6:2001:db8::/32", NULL},
    {RULES, "ee IPv4-SAFI:1:10.8/15", "IPv4-SAFI:1:10.9.0.0/16", NULL},
    {RULES, "ee AFI-3:100::/8", "AFI-3:100::/8", NULL},
    {RULES, "ee IPv4:inherit, IPv6:inherit", NULL,
     "IPv4:10.0.0.0-10.8.255.255, IPv4:10.10.0.0-10.255.255.255"},
    {RULES, "certsign 10.9/16, 11/8, AS4-6", NULL, "AS:4"},
    {RULES, "10.9/16", "IPv4:10.9.0.0/16", NULL},
    {RULES, "ee certsign 10.9/16", "IPv4:10.9.0.0/16", NULL},
    {RULES, "ee v2 noncritical 10.9/16", "IPv4:10.9.0.0/16", NULL},
    {"# limits\rdeny 10.2.0.0/16\r", "ee 10.2/16", "IPv4:10.2.0.0/16", NULL},
    {RULES, "ee -", NULL, ""},
    {"allow 5", "ee 11/8, AS5", NULL, "IPv4:11.0.0.0/8, AS:5"},
    {"allow 5", "ee AS5-6, RDI:1", "AS:6, RDI:1", NULL},
    {"deny 2001:db8::/32", "ee 11/8, 2001:db8::/31", "IPv6:2001:db8::/32", NULL},
    {"", "ee 11/8", NULL, "IPv4:11.0.0.0/8"},
};

START_TEST(holds_the_leaf_to_the_rules)
{
    bool by_provider = _i % 2 == 0;
    char specs[256];

    _i /= 2;
    snprintf(specs, sizeof specs, ALL ALL "%s", cases[_i].leaf);
    folder = folder_with(cases[_i].rules);
    NEED(!by_provider || start_provider());
    STACK_OF(X509) *chain = pki_chain(specs);
    X509_STORE *store = pki_store(chain);

    if (!by_provider)
        constrain(store);
    X509_STORE_CTX *ctx = pki_context(store, chain);

    ck_assert_int_eq(X509_verify_cert(ctx), cases[_i].held != NULL);
    if (cases[_i].held != NULL) {
        assert_set_and_free(rfc3779_set_from_store_ctx(ctx, NULL), cases[_i].held);
        if (by_provider)
            assert_set_and_free(rfc3779_set_from_chain(chain, 0, NULL), cases[_i].held);
    } else {
        ck_assert_int_eq(X509_STORE_CTX_get_error(ctx), X509_V_ERR_UNNESTED_RESOURCE);
        ck_assert_int_eq(rfc3779_error_code(rfc3779_store_ctx_fault(ctx)), RFC3779_ERR_CONSTRAINT);
        assert_set(rfc3779_error_excess(rfc3779_store_ctx_fault(ctx)), cases[_i].ruled_out);
    }
    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    pki_chain_free(chain);
}
END_TEST

START_TEST(reaches_the_callback_once_and_outlives_the_file)
{
    folder = folder_with(RULES);
    NEED(start_provider());
    folder_write("ta.constraints", NULL, 0);
    program_start(_i);
    struct result result = program_verify("0/0 | ee 11/8");

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 0,
                   "\"CN=b\" at depth 0: lists what ta.constraints rules out: IPv4:11.0.0.0/8");
    ck_assert_str_eq(program.seen, "46@0 ");
    provider_stop();
}
END_TEST

START_TEST(other_anchors_are_not_affected)
{
    folder = folder_with(RULES);
    ck_assert(!verify_chain("0/0 | ee 11/8", constrain).valid);
    pki_use_rsa();
    ck_assert(verify_chain("0/0 | ee 11/8", constrain).valid);
}
END_TEST

/* The program may honour RFC 8360's OIDs itself, as FORT does. */
START_TEST(rfc_8360_oids_are_constrained_under_any_policy)
{
    folder = folder_with(RULES);
    assert_says(verify_chain("v2 noncritical 0/0 | ee v2 noncritical 11/8", constrain).queue,
                "rules out");
    assert_says(verify_chain("0/0 | ee ip=3000 v2 noncritical 11/8", constrain).queue, "are mixed");
    assert_says(verify_chain("0/0 | ee v2 noncritical ip=0500", constrain).queue, ":rfc3779:");
    ck_assert(verify_chain("v2 noncritical 0/0 | ee v2 noncritical 10.1/16", constrain).valid);
}
END_TEST

START_TEST(a_tls_peer_is_an_end_entity_whatever_its_key_usage)
{
    STACK_OF(X509) *chain = pki_chain("0/0 | certsign 11/8");
    SSL_CTX *ctx = SSL_CTX_new(TLS_method());
    char queue[1024];

    folder = folder_with(RULES);
    SSL_CTX_set_cert_store(ctx, pki_store(chain));
    constrain(SSL_CTX_get_cert_store(ctx));
    NEED(SSL_CTX_set_purpose(ctx, X509_PURPOSE_ANY));
    SSL *client = presenting(ctx, chain, 1);
    STACK_OF(X509) *servers = pki_chain("ee -");
    SSL *server = presenting(ctx, servers, 1);

    SSL_set_verify(server, SSL_VERIFY_PEER, NULL);
    shake_hands(client, server);
    ck_assert_int_eq(SSL_get_verify_result(server), X509_V_ERR_UNNESTED_RESOURCE);
    drain_queue(queue, sizeof queue);
    assert_says(queue, "rules out: IPv4:11.0.0.0/8");
    SSL_free(client);
    SSL_free(server);
    SSL_CTX_free(ctx);
    pki_chain_free(chain);
    pki_chain_free(servers);
}
END_TEST

static void constrain_between_flags(X509_STORE *store)
{
    NEED(rfc3779_store_enforce(store, RFC3779_RPKI, NULL));
    constrain(store);
    NEED(rfc3779_store_enforce(store, RFC3779_STRICT, NULL));
}

START_TEST(a_stores_own_take_the_place_of_the_providers)
{
    folder = folder_with("deny 10.0.0.0/8");
    NEED(start_provider());
    folder_with("deny 11.0.0.0/8");
    ck_assert(verify_chain("0/0 | ee 10/8", constrain_between_flags).valid);
    assert_says(verify_chain("0/0 | ee 11/8", constrain_between_flags).queue, "rules out");
    assert_says(verify_chain("0/0 | ee AS:inherit", constrain_between_flags).queue, "inherits AS");
    folder = NULL;
    ck_assert(verify_chain("0/0 | ee 10/7", constrain).valid);
}
END_TEST

/* This runs after the critical extensions were let pass, and before the resources are checked. */
static int change_policy(int ok, X509_STORE_CTX *ctx)
{
    NEED(rfc3779_store_enforce(X509_STORE_CTX_get0_store(ctx), 0, NULL) &&
         rfc3779_store_constrain(X509_STORE_CTX_get0_store(ctx), NULL, NULL));
    return ok;
}

static void change_policy_midway(X509_STORE *store)
{
    NEED(rfc3779_store_enforce(store, RFC3779_RECONSIDERED, NULL));
    constrain(store);
    X509_STORE_set_verify_cb(store, change_policy);
}

/* The new policy refuses these for their critical extensions, and the old one for what they say. */
START_TEST(a_verification_does_not_mix_two_policies)
{
    folder = folder_with(RULES);
    assert_says(verify_chain("0/0 | ee v2 11/8", change_policy_midway).queue, "rules out");
    assert_says(verify_chain("v2 IPv4:inherit | ee -", change_policy_midway).queue, "inherit");
}
END_TEST

static const struct {
    const char *file, *text, *says;
} faults[] = {
    {"ta.constraints", "\npermit 10.0.0.0/8",
     "ta.constraints: line 2: \"permit 10.0.0.0/8\" is not allow"},
    {"ta.constraints", "deny 10.0.0.1/8",
     "ta.constraints: line 1: \"10.0.0.1/8\" has host bits set"},
    {"ta.constraints", "#\r\n#\r\rdeny", "line 4"},
    {"ta.constraints", "#\r\r\n\r\r\n#\n\rdeny", "line 4"},
    {"ta.constraints", "\xff\xfe#", "ta.constraints: is UTF-16"},
    {"ta.constraints", "deny 1, 2", "line 1"},
    {"ta.constraints", "deny 1 2", "line 1"},
    {"ta.constraints", "deny", "line 1"},
    {"ta.constraints", "deny5", "line 1"},
    {"ta.constraints", "allow IPv4:inherit", "line 1"},
    {"ta.constraints", NULL, "has no file named *.constraints"},
    {"ta.pem", NULL, "ta.constraints: has no anchor"},
    {"ta.tal", "rsync://x\n\nMAowBQYDK2VwAwEA", "ta.tal: is neither"},
    {"ta.pem", "junk", "ta.pem: is neither"},
    {"ta.tal", "rsync://x\n\nM=swBQYDK2VwAwIAAQ==", "ta.tal: is neither"},
    {"ta.tal", "rsync://x\n\nMAswBQYDK2VwAwIAAQ==", "ta.pem: has another key"},
    {"ta.tal", "rsync://x\n\nMAswBQYDK2VwAwIAAQ==\n----- \n", "ta.pem: has another key"},
    {"ta.tal", "rsync://x\n\nMAswBQYD-K2VwAwIAAQ==", "ta.tal: is neither"},
};

static void constrain_in_vain(X509_STORE *store)
{
    ck_assert(!rfc3779_store_constrain(store, folder, NULL));
}

static void enforce(X509_STORE *store)
{
    NEED(rfc3779_store_enforce(store, 0, NULL));
}

START_TEST(a_bad_file_fails_closed)
{
    X509_STORE *store = X509_STORE_new();
    rfc3779_error *error = NULL;

    folder = folder_with(RULES);
    folder_write(faults[_i].file, faults[_i].text, faults[_i].text ? strlen(faults[_i].text) : 0);
    ck_assert(!rfc3779_store_constrain(store, folder, &error));
    assert_says(rfc3779_error_message(error), faults[_i].says);
    assert_says(verify_chain(GOOD_CHAIN, constrain_in_vain).queue, "could not be loaded");
    ck_assert(verify_chain("- | -", constrain_in_vain).valid);
    ck_assert(!start_provider());
    assert_says(verify_chain(GOOD_CHAIN, NULL).queue, faults[_i].says);
    assert_says(verify_chain(GOOD_CHAIN, enforce).queue, faults[_i].says);
    rfc3779_error_free(error);
    X509_STORE_free(store);
}
END_TEST

static const struct {
    const char *file, *link_to, *says; /* Without a link it is a pipe. */
} irregular[] = {
    {"ta.cer", NULL, "ta.cer: is not a regular file"},
    {"ta.cer", "gone", "ta.cer: No such file"},
    {"other.constraints", NULL, "other.constraints: is not a regular file"},
    {"other.constraints", "/dev/null", "other.constraints: is not a regular file"},
};

START_TEST(what_is_no_regular_file_is_neither_skipped_nor_waited_for)
{
    X509_STORE *store = X509_STORE_new();
    rfc3779_error *error = NULL;
    char path[256];

    folder = folder_with(RULES);
    snprintf(path, sizeof path, "%s/%s", folder, irregular[_i].file);
    NEED((irregular[_i].link_to ? symlink(irregular[_i].link_to, path) : mkfifo(path, 0600)) == 0);
    ck_assert(!rfc3779_store_constrain(store, folder, &error));
    assert_error(error, RFC3779_ERR_SYSTEM, irregular[_i].says);
    X509_STORE_free(store);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, holds_the_leaf_to_the_rules, 0, 2 * COUNT(cases));
    ADD_EVERY_WAY(tests, reaches_the_callback_once_and_outlives_the_file);
    tcase_add_test(tests, rfc_8360_oids_are_constrained_under_any_policy);
    tcase_add_test(tests, a_tls_peer_is_an_end_entity_whatever_its_key_usage);
    tcase_add_test(tests, other_anchors_are_not_affected);
    tcase_add_test(tests, a_stores_own_take_the_place_of_the_providers);
    tcase_add_test(tests, a_verification_does_not_mix_two_policies);
    ADD_EACH(tests, a_bad_file_fails_closed, faults);
    ADD_EACH(tests, what_is_no_regular_file_is_neither_skipped_nor_waited_for, irregular);
}
