/* A TLS handshake in memory, where libssl sets the program's callback after our hook has run. */
#include "support/handshake.h"
#include "support/ways.h"

/* Returns the server's verdict on the client, and what it then finds the client to hold. */
static long handshake(const char *specs, SSL_verify_cb callback, rfc3779_set **held)
{
    STACK_OF(X509) *chain = pki_chain(specs);
    SSL_CTX *ctx = SSL_CTX_new(TLS_method());

    NEED(X509_STORE_add_cert(SSL_CTX_get_cert_store(ctx), sk_X509_value(chain, 2)));
    NEED(!(program.way & BY_STORE) || rfc3779_store_enforce(SSL_CTX_get_cert_store(ctx), 0, NULL));
    SSL *client = presenting(ctx, chain, 2);
    SSL *server = presenting(ctx, chain, 2);

    SSL_set_verify(server, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, callback);
    shake_hands(client, server);
    long verdict = SSL_get_verify_result(server);

    ck_assert(SSL_is_init_finished(server) == (verdict == X509_V_OK));
    *held = rfc3779_set_from_ssl(server, NULL);
    SSL_free(client);
    SSL_free(server);
    SSL_CTX_free(ctx);
    pki_chain_free(chain);
    return verdict;
}

static void check_handshakes(SSL_verify_cb callback)
{
    rfc3779_set *held;

    ck_assert_int_eq(handshake(GOOD_CHAIN, callback, &held), X509_V_OK);
    assert_set_and_free(held, "IPv4:10.1.0.0/16, AS:5");
    ck_assert_int_eq(handshake(SNEAKY_CHAIN, callback, &held), X509_V_ERR_UNNESTED_RESOURCE);
    ck_assert_ptr_null(held);
    ck_assert_int_eq(handshake("10/8 | 10/8 | foreign 10/8", callback, &held),
                     X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION);
    rfc3779_set_free(held);
    provider_stop();
}

START_TEST(without_the_programs_own_callback)
{
    program_start(_i);
    check_handshakes(_i & BY_CALLBACK ? rfc3779_verify_cb : NULL);
}
END_TEST

START_TEST(with_the_programs_own_callback)
{
    program_start(_i);
    check_handshakes(program_callback);
    ck_assert_str_eq(program.seen, "46@1 34@0 ");
}
END_TEST

START_TEST(peer_address_needs_a_socket)
{
    rfc3779_set *held;

    program_start(_i & ~BY_PROVIDER);
    provider_start("peer-address = yes");
    ck_assert_int_eq(handshake(GOOD_CHAIN, program_callback, &held),
                     X509_V_ERR_IP_ADDRESS_MISMATCH);
    assert_says(program.fault, "the program does not give OpenSSL its socket");

    /* Overriding another fault of the leaf must not skip it. */
    program.overrides = X509_V_ERR_UNNESTED_RESOURCE;
    ck_assert_int_eq(handshake("10/8 | 10/8 | 11/8", program_callback, &held),
                     X509_V_ERR_IP_ADDRESS_MISMATCH);
    ck_assert_str_eq(program.seen, "64@0 46@0 64@0 ");
    provider_stop();
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EVERY_WAY(tests, without_the_programs_own_callback);
    ADD_EVERY_WAY(tests, peer_address_needs_a_socket);
    ADD_EVERY_WAY(tests, with_the_programs_own_callback);
}
