/*
 * A TLS daemon that serves several names, resumes sessions, and reloads on SIGHUP. A client sends
 * an AS number, and is welcome if it holds that number and the address that it connects from.
 *
 *     cc tls_daemon.c -o tls_daemon $(pkg-config --cflags --libs rfc3779)
 *     ./tls_daemon 4433 east.example west.example
 *
 * Each name is a folder with these files:
 *
 *     server.pem           the server's chain and key
 *     anchor.pem           the one trust anchor for clients
 *     anchor.constraints   what those clients may hold; an empty file forbids nothing
 *     crls.pem             the CRLs; leave the file out if there are none
 *
 * To stay short, it serves one client at a time, on loopback.
 */
#include <openssl/err.h>
#include <openssl/rand.h>
#include <openssl/ssl.h>
#include <rfc3779/rfc3779.h>

#include <arpa/inet.h>
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum {
    MOST_SITES = 16,
    MOST_CARRIED = 4096, /* bytes of a set's text in a session; a whole ticket must fit in 64 KiB */
    SESSION_SECONDS = 3600
};

static struct site {
    const char *name;
    SSL_CTX *ctx; /* NULL if its files could not be loaded */
} sites[MOST_SITES + 1];

/* Loading and reloading */

static const char *file_of(const char *site, const char *file)
{
    static char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/%s", site, file);
    return path;
}

/* X509_STORE_load_file() would also trust any certificate that came along with the CRLs. */
static bool load_crls(X509_STORE *store, const char *file)
{
    X509_LOOKUP *lookup = X509_STORE_add_lookup(store, X509_LOOKUP_file());

    if (access(file, F_OK) != 0 && errno == ENOENT)
        return true;
    return lookup != NULL && X509_load_crl_file(lookup, file, X509_FILETYPE_PEM) > 0;
}

static bool load_trust(X509_STORE *store, const char *site, rfc3779_error **error)
{
    /* Each store needs a call of its own. This one also turns the resource check on. */
    return X509_STORE_load_file(store, file_of(site, "anchor.pem")) &&
           load_crls(store, file_of(site, "crls.pem")) &&
           X509_STORE_set_flags(store, X509_V_FLAG_CRL_CHECK | X509_V_FLAG_CRL_CHECK_ALL) &&
           rfc3779_store_constrain(store, site, error);
}

/*
 * A session resumes only under the ID context that it was made in. So with a random one, it is of
 * no use at another site, or after a reload.
 */
static SSL_CTX *load_site(const char *site)
{
    SSL_CTX *ctx = SSL_CTX_new(TLS_server_method());
    unsigned char id[SSL_MAX_SID_CTX_LENGTH];
    rfc3779_error *error = NULL;

    if (ctx != NULL && SSL_CTX_use_certificate_chain_file(ctx, file_of(site, "server.pem")) &&
        SSL_CTX_use_PrivateKey_file(ctx, file_of(site, "server.pem"), SSL_FILETYPE_PEM) &&
        load_trust(SSL_CTX_get_cert_store(ctx), site, &error) && RAND_bytes(id, sizeof id) == 1 &&
        SSL_CTX_set_session_id_context(ctx, id, sizeof id))
        return ctx;
    fprintf(stderr, "%s is closed: %s\n", site,
            error != NULL ? rfc3779_error_message(error) : "OpenSSL cannot load it");
    ERR_print_errors_fp(stderr);
    rfc3779_error_free(error);
    SSL_CTX_free(ctx);
    return NULL;
}

/* A site that fails to load is closed, since its old rules may allow what is now forbidden. */
static void load_sites(void)
{
    for (struct site *site = sites; site->name != NULL; site++) {
        SSL_CTX_free(site->ctx);
        site->ctx = load_site(site->name);
    }
}

/* The handshake */

/* libssl looks up the session before its callback for server names, so that one is too late. */
static int choose_site(SSL *ssl, int *alert, void *unused)
{
    const size_t header = 5; /* The name follows two lengths and a type (RFC 6066 3). */
    const unsigned char *extension;
    size_t size = 0;

    (void)unused;
    SSL_client_hello_get0_ext(ssl, TLSEXT_TYPE_server_name, &extension, &size);
    for (const struct site *site = sites; site->name != NULL; site++)
        if (site->ctx != NULL && size == header + strlen(site->name) &&
            strncasecmp((const char *)extension + header, site->name, size - header) == 0 &&
            SSL_set_SSL_CTX(ssl, site->ctx) != NULL)
            return SSL_CLIENT_HELLO_SUCCESS;
    *alert = SSL_AD_UNRECOGNIZED_NAME;
    return SSL_CLIENT_HELLO_ERROR;
}

static int tolerate_missing_crl(int ok, X509_STORE_CTX *ctx)
{
    int error = X509_STORE_CTX_get_error(ctx);

    if (!ok && error == X509_V_ERR_UNABLE_TO_GET_CRL) {
        /* Otherwise there is no set. This erases no other error, since each ends the handshake. */
        X509_STORE_CTX_set_error(ctx, X509_V_OK);
        return 1;
    }
    if (!ok)
        fprintf(stderr, "refused: %s\n", X509_verify_cert_error_string(error));
    return ok;
}

/* Sessions */

/* A resumed session has no chain, so it carries the set. If it cannot, it will never be resumed. */
static int carry_set(SSL *ssl, void *unused)
{
    static const unsigned char no_site[] = "none";
    SSL_SESSION *session = SSL_get_session(ssl);
    rfc3779_set *held = rfc3779_set_from_ssl(ssl, NULL);
    char *text = rfc3779_set_to_text(held, NULL);
    bool is_carried = text != NULL && strlen(text) < MOST_CARRIED &&
                      SSL_SESSION_set1_ticket_appdata(session, text, strlen(text) + 1);

    (void)unused;
    free(text);
    rfc3779_set_free(held);
    return is_carried || SSL_SESSION_set1_id_context(session, no_site, sizeof no_site);
}

/* This is for a client without tickets, which resumes by the session's ID. */
static int carry_set_in_cache(SSL *ssl, SSL_SESSION *session)
{
    (void)session;
    carry_set(ssl, NULL);
    return 0; /* We keep no reference. */
}

/* A client that got a new ticket each time would never be verified again. */
static SSL_TICKET_RETURN use_without_renewal(SSL *ssl, SSL_SESSION *session,
                                             const unsigned char *key_name, size_t size,
                                             SSL_TICKET_STATUS status, void *unused)
{
    bool is_ours = status == SSL_TICKET_SUCCESS || status == SSL_TICKET_SUCCESS_RENEW;

    (void)ssl, (void)session, (void)key_name, (void)size, (void)unused;
    return is_ours ? SSL_TICKET_RETURN_USE : SSL_TICKET_RETURN_IGNORE_RENEW;
}

static rfc3779_set *held_by_client(SSL *ssl, rfc3779_error **error)
{
    void *text = NULL;
    size_t size;

    if (!SSL_session_reused(ssl))
        return rfc3779_set_from_ssl(ssl, error);
    SSL_SESSION_get0_ticket_appdata(SSL_get_session(ssl), &text, &size);
    return rfc3779_set_from_text(text, error);
}

/* A connection keeps the verify callback and the sessions of the context that it starts in. */
static SSL_CTX *make_entrance(void)
{
    SSL_CTX *ctx = SSL_CTX_new(TLS_server_method());

    if (ctx == NULL)
        return NULL;
    SSL_CTX_set_client_hello_cb(ctx, choose_site, NULL);
    SSL_CTX_set_verify(ctx, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT,
                       tolerate_missing_crl);
    SSL_CTX_set_session_ticket_cb(ctx, carry_set, use_without_renewal, NULL);
    SSL_CTX_sess_set_new_cb(ctx, carry_set_in_cache);
    SSL_CTX_set_timeout(ctx, SESSION_SECONDS);
    return ctx;
}

/* Serving */

static bool is_welcome(SSL *ssl, const struct sockaddr *peer)
{
    rfc3779_error *error = NULL;
    rfc3779_set *held = held_by_client(ssl, &error);
    char request[16] = "";
    char *end;

    SSL_read(ssl, request, sizeof request - 1);
    unsigned long long number = strtoull(request, &end, 10);
    bool holds_both = end != request && number <= UINT32_MAX &&
                      rfc3779_set_holds_as(held, (uint32_t)number) &&
                      rfc3779_set_holds_address(held, peer);

    if (held == NULL)
        fprintf(stderr, "%s\n", rfc3779_error_message(error));
    rfc3779_set_free(held);
    rfc3779_error_free(error);
    return holds_both;
}

static void serve_one(SSL_CTX *entrance, int listener)
{
    const struct timeval patience = {.tv_sec = 30};
    struct sockaddr_storage peer;
    socklen_t size = sizeof peer;
    int client = accept(listener, (struct sockaddr *)&peer, &size);

    if (client < 0)
        return;
    SSL *ssl = SSL_new(entrance);

    setsockopt(client, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (ssl != NULL && SSL_set_fd(ssl, client) && SSL_accept(ssl) == 1) {
        SSL_write(ssl, is_welcome(ssl, (struct sockaddr *)&peer) ? "welcome\n" : "go away\n", 8);
        SSL_shutdown(ssl);
    }
    ERR_print_errors_fp(stderr);
    SSL_free(ssl);
    close(client);
}

/* This and the next function return a file descriptor, or -1. */
static int listen_on_loopback(const char *port)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)strtoul(port, NULL, 10)),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int listener = socket(AF_INET, SOCK_STREAM, 0);

    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    return bind(listener, (struct sockaddr *)&address, sizeof address) == 0 &&
                   listen(listener, SOMAXCONN) == 0
               ? listener
               : -1;
}

static int watch_for_hangups(void)
{
    sigset_t signals;

    sigemptyset(&signals);
    sigaddset(&signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    return signalfd(-1, &signals, SFD_NONBLOCK);
}

int main(int argc, char **argv)
{
    if (argc < 3 || argc - 2 > MOST_SITES) {
        fprintf(stderr, "usage: tls_daemon PORT NAME... (up to %d names)\n", MOST_SITES);
        return EXIT_FAILURE;
    }
    SSL_CTX *entrance = make_entrance();
    int hangups = watch_for_hangups();
    int listener = listen_on_loopback(argv[1]);
    struct pollfd events[] = {{.fd = hangups, .events = POLLIN},
                              {.fd = listener, .events = POLLIN}};
    struct signalfd_siginfo hangup;

    if (entrance == NULL || hangups < 0 || listener < 0) {
        perror("cannot start");
        return EXIT_FAILURE;
    }
    signal(SIGPIPE, SIG_IGN);
    for (int i = 2; i < argc; i++)
        sites[i - 2].name = argv[i];
    load_sites();
    for (;;) {
        int ready = poll(events, 2, -1);

        if (read(hangups, &hangup, sizeof hangup) > 0)
            load_sites();
        else if (ready > 0)
            serve_one(entrance, listener);
    }
}
