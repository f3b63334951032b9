/*
 * At which points of a connection rfc3779_set_from_ssl() gives a set. The answers must be the same
 * if the program runs on a later OpenSSL than it was built against.
 */
#include "support/handshake.h"
#include "support/verifying.h"

#include <arpa/inet.h>
#include <dlfcn.h>
#include <poll.h>

#define HELD "IPv4:10.1.0.0/16"

static const int versions[] = {TLS1_2_VERSION, TLS1_3_VERSION};

static STACK_OF(X509) *chain;
static SSL_CTX *client_ctx, *server_ctx;
static SSL *client, *server;

static SSL_CTX *verifying_context(const SSL_METHOD *method)
{
    SSL_CTX *ctx = SSL_CTX_new(method);

    if (chain == NULL)
        chain = pki_chain("10/8 | 10.1/16");
    NEED(ctx != NULL && SSL_CTX_set_session_id_context(ctx, (const unsigned char *)"x", 1) &&
         SSL_CTX_use_certificate(ctx, sk_X509_value(chain, 0)) &&
         SSL_CTX_use_PrivateKey(ctx, pki_key()));
    SSL_CTX_set_cert_store(ctx, pki_store(chain));
    SSL_CTX_set_verify(ctx, SSL_VERIFY_PEER, rfc3779_verify_cb);
    return ctx;
}

static void start(int version)
{
    client_ctx = verifying_context(TLS_client_method());
    server_ctx = verifying_context(TLS_server_method());
    NEED(SSL_CTX_set_max_proto_version(client_ctx, version));
    client = SSL_new(client_ctx);
    server = SSL_new(server_ctx);
}

static void stop(void)
{
    SSL_free(client);
    SSL_free(server);
    SSL_CTX_free(client_ctx);
    SSL_CTX_free(server_ctx);
    pki_chain_free(chain);
}

static void finish_handshake(void)
{
    char byte;

    shake_hands(client, server);
    SSL_read(client, &byte, 1);
}

static bool gives_set(const SSL *ssl)
{
    rfc3779_set *held = rfc3779_set_from_ssl((SSL *)ssl, NULL);

    if (held == NULL)
        return false;
    assert_set_and_free(held, HELD);
    return true;
}

static int states_seen;

static void expect_no_set(const SSL *ssl, int where, int result)
{
    (void)where, (void)result;
    states_seen++;
    ck_assert_msg(!gives_set(ssl), "a set in the state \"%s\"", SSL_state_string_long(ssl));
}

/* libssl compares the two keys only as they are set, so the certificate gets its own back later. */
static void sign_with_wrong_key(SSL *ssl)
{
    EVP_PKEY *wrong = EVP_PKEY_Q_keygen(NULL, NULL, "ED25519");
    X509 *cert = X509_dup(sk_X509_value(chain, 0));

    NEED(X509_set_pubkey(cert, wrong) && SSL_use_certificate(ssl, cert) &&
         SSL_use_PrivateKey(ssl, wrong) && X509_set_pubkey(cert, pki_key()));
    pki_sign(cert);
    X509_free(cert);
    EVP_PKEY_free(wrong);
}

START_TEST(a_peer_without_the_key_never_holds_anything)
{
    start(versions[_i / 2]);
    SSL *judge = _i % 2 == 0 ? server : client;

    sign_with_wrong_key(judge == server ? client : server);
    SSL_set_info_callback(judge, expect_no_set);
    finish_handshake();
    ck_assert(!SSL_is_init_finished(judge) && states_seen > 0);
    ck_assert_int_eq(SSL_get_verify_result(judge), X509_V_OK);
    ck_assert_int_eq(sk_X509_num(SSL_get0_verified_chain(judge)), 2);
    ck_assert(!gives_set(judge));
    stop();
}
END_TEST

static int sessions_stored;

static int expect_set_for_session(SSL *ssl, SSL_SESSION *session)
{
    (void)session;
    sessions_stored++;
    ck_assert(gives_set(ssl));
    return 0;
}

static void store_sessions(SSL_CTX *ctx)
{
    SSL_CTX_set_session_cache_mode(ctx, SSL_SESS_CACHE_BOTH);
    SSL_CTX_sess_set_new_cb(ctx, expect_set_for_session);
}

START_TEST(the_set_can_be_stored_with_a_new_session)
{
    start(versions[_i / 2]);
    store_sessions(_i % 2 == 0 ? server_ctx : client_ctx);
    if (_i % 2 == 0)
        SSL_set_options(server, SSL_OP_NO_TICKET);
    finish_handshake();
    ck_assert_int_gt(sessions_stored, 0);
    stop();
}
END_TEST

static int messages_seen;

/* Asks at each handshake message of the type that `wanted` points to. */
static void expect_set_as_in_tls_1_3(int is_sent, int version, int type, const void *message,
                                     size_t size, SSL *ssl, void *wanted)
{
    (void)is_sent;
    if (type != SSL3_RT_HANDSHAKE || size == 0 || memcmp(message, wanted, 1) != 0)
        return;
    messages_seen++;
    ck_assert(gives_set(ssl) == (version == TLS1_3_VERSION));
}

static void ask_at(SSL *ssl, const unsigned char *message_type)
{
    SSL_set_msg_callback(ssl, expect_set_as_in_tls_1_3);
    SSL_set_msg_callback_arg(ssl, (void *)message_type);
}

START_TEST(a_ticket_proves_the_servers_key_only_in_tls_1_3)
{
    static const unsigned char ticket = SSL3_MT_NEWSESSION_TICKET;

    start(versions[_i]);
    ask_at(client, &ticket);
    finish_handshake();
    ck_assert_int_gt(messages_seen, 0);
    stop();
}
END_TEST

START_TEST(the_set_stays_while_keys_are_updated)
{
    static const unsigned char key_update = SSL3_MT_KEY_UPDATE;
    char byte;

    start(TLS1_3_VERSION);
    finish_handshake();
    ask_at(client, &key_update);
    ask_at(server, &key_update);
    NEED(SSL_key_update(client, SSL_KEY_UPDATE_REQUESTED) && SSL_write(client, "?", 1) == 1 &&
         SSL_read(server, &byte, 1) == 1 && SSL_write(server, "!", 1) == 1 &&
         SSL_read(client, &byte, 1) == 1);
    ck_assert_int_eq(messages_seen, 4);
    stop();
}
END_TEST

START_TEST(the_set_stays_when_the_connection_breaks)
{
    static const char no_record[] = "this is no TLS record";
    char byte;

    start(versions[_i]);
    finish_handshake();
    NEED(BIO_write(SSL_get_wbio(client), no_record, sizeof no_record) > 0);
    ck_assert_int_eq(SSL_get_error(server, SSL_read(server, &byte, 1)), SSL_ERROR_SSL);
    ck_assert(gives_set(server));
    stop();
}
END_TEST

/* The headers of the build may know nothing of QUIC. */
static void *quic_function(const char *name)
{
    void *function = dlsym(RTLD_DEFAULT, name);

    if (function == NULL)
        skip_test("needs an OpenSSL with a QUIC server");
    return function;
}

static const unsigned char protocol[] = {1, 'x'};

static int select_protocol(SSL *ssl, const unsigned char **out, unsigned char *out_size,
                           const unsigned char *offered, unsigned offered_size, void *unused)
{
    (void)ssl, (void)offered, (void)offered_size, (void)unused;
    *out = protocol + 1;
    *out_size = protocol[0];
    return SSL_TLSEXT_ERR_OK;
}

/* Gives both ends a UDP socket on loopback, and returns the listener's. */
static int connect_by_udp(SSL *listener)
{
    struct sockaddr_in address = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int ends[] = {socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0),
                  socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0)};

    NEED(ends[0] >= 0 && ends[1] >= 0 && bind(ends[0], (struct sockaddr *)&address, size) == 0 &&
         getsockname(ends[0], (struct sockaddr *)&address, &size) == 0 &&
         connect(ends[1], (struct sockaddr *)&address, size) == 0 &&
         SSL_set_fd(listener, ends[0]) && SSL_set_fd(client, ends[1]));
    return ends[0];
}

static int last_error;

static int note_error(int ok, X509_STORE_CTX *ctx)
{
    ok = rfc3779_verify_cb(ok, ctx);
    last_error = X509_STORE_CTX_get_error(ctx);
    return ok;
}

/* Goes on until the client has a session or is refused. The caller frees the listener. */
static SSL *connect_by_quic(void)
{
    const SSL_METHOD *(*server_method)(void) = quic_function("OSSL_QUIC_server_method");
    const SSL_METHOD *(*client_method)(void) = quic_function("OSSL_QUIC_client_method");
    SSL *(*new_listener)(SSL_CTX *, uint64_t) = quic_function("SSL_new_listener");
    SSL *(*accept_connection)(SSL *, uint64_t) = quic_function("SSL_accept_connection");
    int (*set_blocking_mode)(SSL *, int) = quic_function("SSL_set_blocking_mode");
    int (*handle_events)(SSL *) = quic_function("SSL_handle_events");

    client_ctx = verifying_context(client_method());
    server_ctx = verifying_context(server_method());
    store_sessions(client_ctx);
    SSL_CTX_set_verify(server_ctx, SSL_VERIFY_PEER, note_error);
    SSL_CTX_set_alpn_select_cb(server_ctx, select_protocol, NULL);
    client = SSL_new(client_ctx);
    SSL *listener = new_listener(server_ctx, 0);
    struct pollfd arrival = {connect_by_udp(listener), .events = POLLIN};

    NEED(SSL_set_alpn_protos(client, protocol, sizeof protocol) == 0 &&
         set_blocking_mode(client, 0) && set_blocking_mode(listener, 0));
    for (int turn = 0; turn < 1000 && sessions_stored == 0 && last_error == X509_V_OK; turn++) {
        SSL_connect(client);
        handle_events(client);
        poll(&arrival, 1, 10);
        if (server == NULL)
            server = accept_connection(listener, 0);
        handle_events(server != NULL ? server : listener);
    }
    return listener;
}

START_TEST(the_set_can_be_stored_with_a_quic_session)
{
    SSL *listener = connect_by_quic();

    ck_assert_int_gt(sessions_stored, 0);
    ck_assert(gives_set(client) && gives_set(server));
    SSL_free(listener);
    stop();
}
END_TEST

START_TEST(peer_address_refuses_a_quic_client_that_holds_its_address)
{
    quic_function("SSL_new_listener");
    provider_start("peer-address = yes");
    chain = pki_chain("127/8 | 127/8");
    SSL_free(connect_by_quic());
    ck_assert_int_eq(last_error, X509_V_ERR_IP_ADDRESS_MISMATCH);
    ck_assert_int_eq(sessions_stored, 0);
    stop();
    provider_stop();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_peer_without_the_key_never_holds_anything, 0, 2 * COUNT(versions));
    tcase_add_loop_test(tests, the_set_can_be_stored_with_a_new_session, 0, 2 * COUNT(versions));
    ADD_EACH(tests, a_ticket_proves_the_servers_key_only_in_tls_1_3, versions);
    tcase_add_test(tests, the_set_stays_while_keys_are_updated);
    ADD_EACH(tests, the_set_stays_when_the_connection_breaks, versions);
    tcase_add_test(tests, the_set_can_be_stored_with_a_quic_session);
    tcase_add_test(tests, peer_address_refuses_a_quic_client_that_holds_its_address);
}
