/* Only what is trusted may grant: the ways in which the top of OpenSSL's chain is something else.
 */
#include "support/handshake.h"
#include "support/ways.h"

static X509_STORE *pinning(X509_STORE *store, X509 *leaf)
{
    NEED(X509_STORE_add_cert(store, leaf) &&
         X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN));
    program_set_up(store);
    return store;
}

/* The leaf is trusted. The peer also sends the others, of which the topmost is made up. */
static const struct {
    const char *chain, *held; /* NULL if it is refused */
} pinned[] = {
    {"0/0 | IPv4:inherit", NULL},
    {"0/0 | 0/0 | IPv4:inherit", NULL},
    {"IPv4:inherit | 10.1/16", "IPv4:10.1.0.0/16"},
    {"11/8 | AS1 | 10.1/16, AS7", "IPv4:10.1.0.0/16, AS:7"},
    {"0/0 | -", ""},
};

static STACK_OF(X509) *as_sent(const char *specs)
{
    char whole[128];

    snprintf(whole, sizeof whole, "- | %s", specs);
    STACK_OF(X509) *chain = pki_chain(whole);

    X509_free(sk_X509_pop(chain));
    NEED(sk_X509_push(chain, pki_forge(sk_X509_pop(chain))));
    return chain;
}

START_TEST(a_trusted_leaf_is_its_own_anchor)
{
    program_start(_i);
    for (int i = 0; i < COUNT(pinned); i++) {
        STACK_OF(X509) *chain = as_sent(pinned[i].chain);
        X509_STORE *store = pinning(X509_STORE_new(), sk_X509_value(chain, 0));
        X509_STORE_CTX *ctx = pki_context(store, chain);

        program.seen[0] = '\0';
        ck_assert_int_eq(X509_verify_cert(ctx), pinned[i].held != NULL);
        ck_assert_str_eq(program.seen, pinned[i].held != NULL ? "" : "46@0 ");
        if (pinned[i].held != NULL)
            assert_set_and_free(rfc3779_set_from_store_ctx(ctx, NULL), pinned[i].held);
        else
            assert_says(rfc3779_error_message(rfc3779_store_ctx_fault(ctx)), "has no issuer");
        X509_STORE_CTX_free(ctx);
        X509_STORE_free(store);
        pki_chain_free(chain);
    }
    provider_stop();
}
END_TEST

/* Without enforcement, so that only the effective set can tell. */
START_TEST(a_pinned_tls_peer_holds_only_what_it_lists)
{
    STACK_OF(X509) *chain = as_sent(pinned[_i].chain);
    SSL_CTX *ctx = SSL_CTX_new(TLS_method());
    X509_STORE *store = pinning(SSL_CTX_get_cert_store(ctx), sk_X509_value(chain, 0));
    rfc3779_error *error = NULL;

    X509_STORE_set_flags(store, X509_V_FLAG_IGNORE_CRITICAL);
    NEED(pinned[_i].held == NULL || rfc3779_store_enforce(store, 0, NULL));
    SSL *client = SSL_new(ctx);
    SSL *server = presenting(ctx, chain, sk_X509_num(chain));

    shake_hands(client, server);
    ck_assert_int_eq(SSL_get_verify_result(client), X509_V_OK);
    rfc3779_set *held = rfc3779_set_from_ssl(client, &error);

    if (pinned[_i].held != NULL)
        assert_set_and_free(held, pinned[_i].held);
    else
        assert_error(error, RFC3779_ERR_INHERIT, "a trust anchor has no issuer");
    ck_assert_ptr_null(rfc3779_set_from_ssl(server, &error));
    assert_error(error, RFC3779_ERR_UNVERIFIED, "the peer sent no certificate");
    SSL_free(client);
    SSL_free(server);
    SSL_CTX_free(ctx);
    pki_chain_free(chain);
}
END_TEST

static int clear_every_error(int ok, X509_STORE_CTX *ctx)
{
    (void)ok;
    X509_STORE_CTX_set_error(ctx, X509_V_OK);
    return 1;
}

START_TEST(a_chain_that_the_program_let_pass_grants_nothing)
{
    STACK_OF(X509) *chain = pki_chain("0/0 | IPv4:inherit");
    X509_STORE *store = X509_STORE_new();
    rfc3779_error *error = NULL;

    NEED(rfc3779_store_enforce(store, 0, NULL));
    X509_STORE_set_verify_cb(store, clear_every_error);
    X509_STORE_CTX *ctx = pki_context(store, chain);

    ck_assert_int_eq(X509_verify_cert(ctx), 1);
    ck_assert_ptr_null(rfc3779_set_from_store_ctx(ctx, &error));
    assert_error(error, RFC3779_ERR_UNVERIFIED, "no certificate of the chain is trusted");
    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    pki_chain_free(chain);
}
END_TEST

#define KEY_ONLY "only its issuer's key is trusted"

/* All certificates share a key, so a record for the key matches the leaf's issuer. */
static const struct dane_case {
    const char *chain;
    int usage, selector, depth, sent;
    bool forged;              /* the topmost that is sent */
    const char *held, *fault; /* neither: it is valid, and nothing vouches for its resources */
} dane_cases[] = {
    {GOOD_CHAIN, 2, 0, 2, 3, .held = "IPv4:10.1.0.0/16, AS:5"},
    {GOOD_CHAIN, 2, 0, 2, 2, .held = "IPv4:10.1.0.0/16, AS:5"},
    {"v2 10/8 | v2 10/7", 2, 0, 1, 2, .held = "IPv4:10.0.0.0/8"},
    {"- | 10/8 | IPv4:inherit", 2, 0, 1, 2, .held = "IPv4:10.0.0.0/8"},
    {"10/8 | 10.0/9 | 10.1/16", 2, 0, 1, 2, .held = "IPv4:10.1.0.0/16"},
    {SNEAKY_CHAIN, 2, 0, 2, 3, .fault = "2001:db8::/32"},
    {"10/8 | IPv4:inherit", 2, 1, 1, 2, .held = "IPv4:10.0.0.0/8"},
    {"0/0 | IPv4:inherit", 2, 1, 1, 2, true, .held = ""},
    {"0/0 | 11/8", 2, 1, 1, 2, true, .fault = KEY_ONLY},
    {"- | 0/0 | 11/8", 2, 1, 1, 2, .fault = KEY_ONLY},
    {"10/8 | 11/8", 2, 1, 1, 1, .fault = KEY_ONLY},
    {"10/8 | -", 2, 1, 1, 1, .held = ""},
    {"10/8 | 10.1/16", 3, 0, 0, 1, .held = "IPv4:10.1.0.0/16"},
    {"0/0", 3, 1, 0, 1, .held = NULL},
};

static SSL *dane_client(SSL_CTX *ctx, const struct dane_case *with, X509 *trusted)
{
    unsigned char *der = NULL;
    int size = with->selector == 0 ? i2d_X509(trusted, &der) : i2d_PUBKEY(pki_key(), &der);
    SSL *client = SSL_new(ctx);

    NEED(SSL_dane_enable(client, "example.org") > 0 &&
         X509_VERIFY_PARAM_set1_host(SSL_get0_param(client), NULL, 0) &&
         SSL_dane_tlsa_add(client, (uint8_t)with->usage, (uint8_t)with->selector, 0, der,
                           (size_t)size) > 0);
    SSL_set_verify(client, SSL_VERIFY_PEER, program_callback);
    OPENSSL_free(der);
    return client;
}

static void assert_dane_outcome(SSL *client, const struct dane_case *with)
{
    rfc3779_error *error = NULL;
    rfc3779_set *held = rfc3779_set_from_ssl(client, &error);

    ck_assert_int_eq(SSL_get_verify_result(client),
                     with->fault != NULL ? X509_V_ERR_UNNESTED_RESOURCE : X509_V_OK);
    if (with->held != NULL)
        assert_set_and_free(held, with->held);
    else
        assert_error(error, RFC3779_ERR_UNVERIFIED, with->fault ? "not verified" : "vouches");
    if (with->fault != NULL)
        assert_says(program.fault, with->fault);
}

static void fail_a_verification(SSL_CTX *ctx, SSL *client)
{
    EVP_PKEY *key = pki_new_key();
    X509 *cert = pki_rekey(pki_cert("stranger", "-", NULL), key, key);
    SSL *stranger = SSL_new(ctx);

    NEED(SSL_use_certificate(stranger, cert) && SSL_use_PrivateKey(stranger, key));
    shake_hands(client, stranger);
    ck_assert_int_eq(SSL_get_verify_result(client), X509_V_ERR_DANE_NO_MATCH);
    NEED(SSL_clear(client));
    ERR_clear_error();
    SSL_free(stranger);
    X509_free(cert);
    EVP_PKEY_free(key);
}

static void try_dane(const struct dane_case *with, int way, bool follows_failure)
{
    STACK_OF(X509) *chain = pki_chain(with->chain);

    program_start(way);
    provider_start("reconsidered = yes");
    if (with->forged)
        NEED(sk_X509_push(chain, pki_forge(sk_X509_pop(chain))));
    SSL_CTX *ctx = SSL_CTX_new(TLS_method());

    NEED(SSL_CTX_dane_enable(ctx) > 0);
    NEED(way != BY_STORE ||
         rfc3779_store_enforce(SSL_CTX_get_cert_store(ctx), RFC3779_RECONSIDERED, NULL));
    SSL *client = dane_client(ctx, with, sk_X509_value(chain, with->depth));
    SSL *server = presenting(ctx, chain, with->sent);

    if (follows_failure)
        fail_a_verification(ctx, client);
    shake_hands(client, server);
    assert_dane_outcome(client, with);
    SSL_free(client);
    SSL_free(server);
    SSL_CTX_free(ctx);
    pki_chain_free(chain);
    provider_stop();
}

START_TEST(dane)
{
    try_dane(&dane_cases[_i / 2], _i % 2 == 0 ? BY_STORE : BY_CALLBACK, false);
}
END_TEST

START_TEST(dane_on_a_connection_that_has_refused_another_server)
{
    try_dane(&dane_cases[_i / 2], _i % 2 == 0 ? BY_STORE : BY_CALLBACK, true);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EVERY_WAY(tests, a_trusted_leaf_is_its_own_anchor);
    ADD_EACH(tests, a_pinned_tls_peer_holds_only_what_it_lists, pinned);
    tcase_add_test(tests, a_chain_that_the_program_let_pass_grants_nothing);
    tcase_add_loop_test(tests, dane, 0, 2 * COUNT(dane_cases));
    tcase_add_loop_test(tests, dane_on_a_connection_that_has_refused_another_server, 0,
                        2 * COUNT(dane_cases));
}
