/* peer-address after a TLS 1.2 renegotiation that verifies nobody. */
#include "support/handshake.h"
#include "support/verifying.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

/* A loop test up to VARIANTS covers every combination. */
enum {
    CLIENT_ASKS = 1,
    BY_SESSION_ID = 2,
    SERVER_REUSES_ITS_SSL = 4,
    VARIANTS = 8
};

static STACK_OF(X509) *chain;
static SSL_CTX *ctx;
static SSL *client, *server;

static void plug_in(SSL *ssl, int socket)
{
    BIO *wire = BIO_new_socket(socket, BIO_CLOSE);

    NEED(wire != NULL && fcntl(socket, F_SETFL, O_NONBLOCK) == 0 &&
         setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)) == 0);
    SSL_set_bio(ssl, wire, wire);
}

static void connect_from(const char *source)
{
    struct sockaddr_in to = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct sockaddr_in from = {AF_INET, .sin_addr = {inet_addr(source)}};
    socklen_t size = sizeof to;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    int caller = socket(AF_INET, SOCK_STREAM, 0);

    NEED(bind(listener, (struct sockaddr *)&to, size) == 0 && listen(listener, 1) == 0 &&
         getsockname(listener, (struct sockaddr *)&to, &size) == 0 &&
         bind(caller, (struct sockaddr *)&from, size) == 0 &&
         connect(caller, (struct sockaddr *)&to, size) == 0);
    plug_in(client, caller);
    plug_in(server, accept(listener, NULL, NULL));
    close(listener);
}

static bool is_settled(const SSL *ssl)
{
    return SSL_is_init_finished(ssl) && !SSL_renegotiate_pending(ssl);
}

/* Returns false if the server refuses the client. */
static bool finish_handshake(void)
{
    struct pollfd ends[] = {{SSL_get_fd(client), .events = POLLIN},
                            {SSL_get_fd(server), .events = POLLIN}};
    char byte;

    do {
        SSL_read(client, &byte, 1);
        if (SSL_get_error(server, SSL_read(server, &byte, 1)) != SSL_ERROR_WANT_READ)
            return false;
    } while (!(is_settled(client) && is_settled(server)) && poll(ends, COUNT(ends), -1) > 0);
    return true;
}

/* The client offers the session that it had last. */
static bool is_admitted_from(const char *source, int variant)
{
    SSL *next = presenting(ctx, chain, 1);

    if (client != NULL) {
        NEED(SSL_set_session(next, SSL_get_session(client)));
        SSL_shutdown(client);
        SSL_shutdown(server);
    }
    SSL_free(client);
    client = next;
    if (server == NULL || !(variant & SERVER_REUSES_ITS_SSL)) {
        SSL_free(server);
        server = presenting(ctx, chain, 1);
    }
    NEED(SSL_clear(server));
    SSL_set_verify(server, SSL_VERIFY_PEER, NULL);
    SSL_set_accept_state(server);
    SSL_set_connect_state(client);
    connect_from(source);
    return finish_handshake();
}

static bool is_admitted_elsewhere_afterwards(const char *settings, int variant)
{
    provider_start(settings);
    ctx = SSL_CTX_new(TLS_method());
    SSL_CTX_set_cert_store(ctx, pki_store(chain));
    SSL_CTX_set_options(ctx, SSL_OP_ALLOW_CLIENT_RENEGOTIATION |
                                 SSL_OP_NO_SESSION_RESUMPTION_ON_RENEGOTIATION |
                                 (variant & BY_SESSION_ID ? SSL_OP_NO_TICKET : 0));
    NEED(SSL_CTX_set_max_proto_version(ctx, TLS1_2_VERSION) &&
         SSL_CTX_set_session_id_context(ctx, (const unsigned char *)"x", 1));
    ck_assert(is_admitted_from("127.0.0.4", variant));
    SSL *asking = variant & CLIENT_ASKS ? client : server;

    SSL_set_verify(server, SSL_VERIFY_PEER | SSL_VERIFY_CLIENT_ONCE, NULL);
    NEED(SSL_renegotiate(asking));
    SSL_do_handshake(asking);
    ck_assert(finish_handshake());
    bool is_admitted = is_admitted_from("127.0.0.6", variant);

    ck_assert(is_admitted ? SSL_session_reused(server)
                          : SSL_get_verify_result(server) == X509_V_ERR_IP_ADDRESS_MISMATCH);
    SSL_free(client);
    SSL_free(server);
    client = server = NULL;
    SSL_CTX_free(ctx);
    provider_stop();
    return is_admitted;
}

START_TEST(its_session_cannot_be_resumed_from_elsewhere)
{
    signal(SIGPIPE, SIG_IGN);
    chain = pki_chain("127/8 | 127.0.0.4");
    ck_assert(is_admitted_elsewhere_afterwards("", _i));
    ck_assert(!is_admitted_elsewhere_afterwards("peer-address = yes", _i));
    pki_chain_free(chain);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, its_session_cannot_be_resumed_from_elsewhere, 0, VARIANTS);
}
