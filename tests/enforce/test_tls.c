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

static const int versions[] = {TLS1_2_VERSION, TLS1_3_VERSION};

/* A server that uses one SSL object for all of its clients. */
static struct {
    SSL_CTX *ctx;
    SSL *ssl;
    STACK_OF(X509) *alice, *bob;
    SSL_SESSION *last_session;
} reused;

static void start_reused_server(int version)
{
    reused.alice = pki_chain("10/8 | 10.1/16");
    reused.bob = pki_chain("10/8 | 10.2/16");
    reused.ctx = SSL_CTX_new(TLS_method());
    NEED(X509_STORE_add_cert(SSL_CTX_get_cert_store(reused.ctx), sk_X509_value(reused.bob, 1)) &&
         SSL_CTX_set_max_proto_version(reused.ctx, version) &&
         SSL_CTX_set_session_id_context(reused.ctx, (const unsigned char *)"x", 1));
    reused.ssl = presenting(reused.ctx, reused.bob, 1);
    SSL_set_verify(reused.ssl, SSL_VERIFY_PEER, rfc3779_verify_cb);
}

static void stop_reused_server(void)
{
    SSL_SESSION_free(reused.last_session);
    SSL_free(reused.ssl);
    SSL_CTX_free(reused.ctx);
    pki_chain_free(reused.alice);
    pki_chain_free(reused.bob);
}

/* Returns what the server finds the client to hold. Without a chain the client is anonymous. */
static rfc3779_set *visit(STACK_OF(X509) *chain, SSL_SESSION *session)
{
    SSL *client = chain != NULL ? presenting(reused.ctx, chain, 1) : SSL_new(reused.ctx);
    char byte;

    NEED(SSL_clear(reused.ssl) && SSL_set_session(client, session));
    ck_assert_ptr_null(rfc3779_set_from_ssl(reused.ssl, NULL));
    shake_hands(client, reused.ssl);
    SSL_read(client, &byte, 1);
    ck_assert(SSL_is_init_finished(reused.ssl) && SSL_session_reused(client) == (session != NULL));
    rfc3779_set *held = rfc3779_set_from_ssl(reused.ssl, NULL);

    SSL_SESSION_free(reused.last_session);
    reused.last_session = SSL_get1_session(client);
    SSL_shutdown(client);
    SSL_shutdown(reused.ssl);
    SSL_free(client);
    return held;
}

START_TEST(a_reused_connection_forgets_the_previous_client)
{
    start_reused_server(versions[_i]);
    assert_set_and_free(visit(reused.bob, NULL), "IPv4:10.2.0.0/16");
    SSL_SESSION *bobs = SSL_SESSION_dup(reused.last_session);

    assert_set_and_free(visit(reused.alice, NULL), "IPv4:10.1.0.0/16");
    ck_assert_ptr_null(visit(reused.alice, reused.last_session));
    ck_assert_ptr_null(visit(reused.bob, bobs));
    ck_assert_ptr_null(visit(NULL, NULL));
    SSL_SESSION_free(bobs);
    stop_reused_server();
}
END_TEST

/* libssl shows each message before it checks it, and the chain is verified by then. */
static void ask_at_certificate_verify(int is_sent, int version, int type, const void *message,
                                      size_t size, SSL *ssl, void *error)
{
    (void)version;
    if (!is_sent && type == SSL3_RT_HANDSHAKE && size > 0 &&
        *(const unsigned char *)message == SSL3_MT_CERTIFICATE_VERIFY)
        ck_assert_ptr_null(rfc3779_set_from_ssl(ssl, error));
}

START_TEST(nothing_is_held_before_the_peer_proves_its_key)
{
    rfc3779_error *error = NULL;

    start_reused_server(versions[_i]);
    SSL_set_msg_callback(reused.ssl, ask_at_certificate_verify);
    SSL_set_msg_callback_arg(reused.ssl, &error);
    assert_set_and_free(visit(reused.alice, NULL), "IPv4:10.1.0.0/16");
    assert_error(error, RFC3779_ERR_UNVERIFIED, "the handshake is not complete");
    stop_reused_server();
}
END_TEST

static int note_held_for_ticket(SSL *ssl, void *held)
{
    rfc3779_set_free(*(rfc3779_set **)held);
    *(rfc3779_set **)held = rfc3779_set_from_ssl(ssl, NULL);
    return 1;
}

START_TEST(the_set_can_be_stored_in_a_ticket)
{
    rfc3779_set *held = NULL;

    start_reused_server(versions[_i]);
    NEED(SSL_CTX_set_session_ticket_cb(reused.ctx, note_held_for_ticket, NULL, &held));
    rfc3779_set_free(visit(reused.alice, NULL));
    assert_set_and_free(held, "IPv4:10.1.0.0/16");
    stop_reused_server();
}
END_TEST

/* Only the strict profile refuses to inherit what the issuer lacks. */
START_TEST(the_set_goes_by_the_store_that_the_connection_has_now)
{
    STACK_OF(X509) *chain = pki_chain("10/8 | 10.1/16, AS:inherit");
    X509_STORE *strict = pki_store(chain);
    X509_STORE *standard = pki_store(chain);
    rfc3779_error *error = NULL;

    start_reused_server(versions[_i]);
    NEED(rfc3779_store_enforce(SSL_CTX_get_cert_store(reused.ctx), RFC3779_STRICT, NULL) &&
         rfc3779_store_enforce(strict, RFC3779_STRICT, NULL) &&
         SSL_set0_verify_cert_store(reused.ssl, standard));
    assert_set_and_free(visit(chain, NULL), "IPv4:10.1.0.0/16");
    NEED(SSL_set0_verify_cert_store(reused.ssl, strict));
    ck_assert_ptr_null(rfc3779_set_from_ssl(reused.ssl, &error));
    assert_error(error, RFC3779_ERR_INHERIT, "inherits AS");
    stop_reused_server();
    pki_chain_free(chain);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, a_reused_connection_forgets_the_previous_client, versions);
    ADD_EACH(tests, nothing_is_held_before_the_peer_proves_its_key, versions);
    ADD_EACH(tests, the_set_can_be_stored_in_a_ticket, versions);
    ADD_EACH(tests, the_set_goes_by_the_store_that_the_connection_has_now, versions);
    ADD_EVERY_WAY(tests, without_the_programs_own_callback);
    ADD_EVERY_WAY(tests, peer_address_needs_a_socket);
    ADD_EVERY_WAY(tests, with_the_programs_own_callback);
}
