/*
 * A TLS server that admits a client only if its certificate holds the address it connects from.
 *
 *     cc tls_server.c -o tls_server $(pkg-config --cflags --libs rfc3779 libssl)
 *     ./tls_server server.pem server.key anchor.pem 4433
 */
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <rfc3779/rfc3779.h>

#include <arpa/inet.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static SSL_CTX *make_context(const char *cert, const char *key, const char *anchor)
{
    SSL_CTX *ctx = SSL_CTX_new(TLS_server_method());

    if (ctx == NULL || !SSL_CTX_use_certificate_chain_file(ctx, cert) ||
        !SSL_CTX_use_PrivateKey_file(ctx, key, SSL_FILETYPE_PEM) ||
        !SSL_CTX_load_verify_file(ctx, anchor)) {
        SSL_CTX_free(ctx);
        return NULL;
    }
    SSL_CTX_set_verify(ctx, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, rfc3779_verify_cb);

    /* A resumed session has no chain to take resources from. */
    SSL_CTX_set_session_cache_mode(ctx, SSL_SESS_CACHE_OFF);
    SSL_CTX_set_options(ctx, SSL_OP_NO_TICKET);
    return ctx;
}

static bool holds_own_address(SSL *ssl, const struct sockaddr *peer)
{
    rfc3779_error *error = NULL;
    rfc3779_set *held = rfc3779_set_from_ssl(ssl, &error);
    bool holds = rfc3779_set_holds_address(held, peer);

    if (held == NULL)
        fprintf(stderr, "%s\n", rfc3779_error_message(error));
    rfc3779_set_free(held);
    rfc3779_error_free(error);
    return holds;
}

static void serve(SSL_CTX *ctx, int client, const struct sockaddr *peer)
{
    SSL *ssl = SSL_new(ctx);

    if (ssl != NULL && SSL_set_fd(ssl, client) && SSL_accept(ssl) == 1) {
        SSL_write(ssl, holds_own_address(ssl, peer) ? "welcome\n" : "go away\n", 8);
        SSL_shutdown(ssl);
    }
    ERR_print_errors_fp(stderr);
    SSL_free(ssl);
}

static int listen_on_loopback(const char *port)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)strtoul(port, NULL, 10)),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int listener = socket(AF_INET, SOCK_STREAM, 0);

    if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof address) != 0 ||
        listen(listener, SOMAXCONN) != 0) {
        perror("cannot listen");
        exit(EXIT_FAILURE);
    }
    return listener;
}

int main(int argc, char **argv)
{
    SSL_CTX *ctx = argc == 5 ? make_context(argv[1], argv[2], argv[3]) : NULL;

    if (ctx == NULL) {
        fputs("usage: tls_server CERT KEY ANCHOR PORT\n", stderr);
        ERR_print_errors_fp(stderr);
        return EXIT_FAILURE;
    }
    signal(SIGPIPE, SIG_IGN);
    for (int listener = listen_on_loopback(argv[4]);;) {
        struct sockaddr_storage peer;
        socklen_t size = sizeof peer;
        int client = accept(listener, (struct sockaddr *)&peer, &size);

        if (client >= 0) {
            serve(ctx, client, (struct sockaddr *)&peer);
            close(client);
        }
    }
}
