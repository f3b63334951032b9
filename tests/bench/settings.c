/* What `constraints` and `peer-address` add to X509_verify_cert(), as a TLS server calls it. */
#include "bench/suites.h"
#include "support/folder.h"

#include <openssl/ssl.h>

#include <arpa/inet.h>

enum {
    RULES = 1000,
    RULE_SIZE = 32
};

struct trial {
    const char *settings; /* NULL for no provider */
    STACK_OF(X509) *chain;
    X509_STORE *store;
    SSL *connection;
};

static int loopback_socket(void)
{
    struct sockaddr_in address = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int ends[] = {socket(AF_INET, SOCK_STREAM, 0), socket(AF_INET, SOCK_STREAM, 0)};

    NEED(ends[0] >= 0 && ends[1] >= 0);
    NEED(bind(ends[0], (struct sockaddr *)&address, size) == 0 && listen(ends[0], 1) == 0);
    NEED(getsockname(ends[0], (struct sockaddr *)&address, &size) == 0);
    NEED(connect(ends[1], (struct sockaddr *)&address, size) == 0);
    return accept(ends[0], NULL, NULL);
}

static bool verifies(const struct trial *trial, STACK_OF(X509) *chain)
{
    X509_STORE_CTX *ctx = pki_context(trial->store, chain);

    NEED(X509_STORE_CTX_set_ex_data(ctx, SSL_get_ex_data_X509_STORE_CTX_idx(), trial->connection));
    bool ok = X509_verify_cert(ctx) == 1;

    X509_STORE_CTX_free(ctx);
    return ok;
}

/* A leaf that either setting refuses shows that it is on. */
static void prepare(void *data)
{
    struct trial *trial = data;
    STACK_OF(X509) *other = pki_chain("0.0.0.0/0 | 0.0.0.0/0 | ee 10.0.0.1");

    NEED(trial->settings == NULL || pki_load_provider(NULL, trial->settings) != NULL);
    trial->store =
        trial->settings != NULL ? pki_store(trial->chain) : store_without_provider(trial->chain);
    trial->connection = SSL_new(SSL_CTX_new(TLS_server_method()));
    NEED(trial->connection != NULL && SSL_set_fd(trial->connection, loopback_socket()) &&
         SSL_set_session(trial->connection, SSL_SESSION_new()));
    NEED(verifies(trial, other) == (trial->settings == NULL || trial->settings[0] == '\0'));
    pki_chain_free(other);
}

static void verify(void *data, size_t index, uint64_t *digest)
{
    const struct trial *trial = data;

    (void)index;
    NEED(verifies(trial, trial->chain));
    digest_add(digest, "valid", 5);
}

static void measure(const char *name, const char *settings)
{
    STACK_OF(X509) *chain = pki_chain("0.0.0.0/0 | 0.0.0.0/0 | ee 127.0.0.1");
    struct trial with = {settings, .chain = chain};
    struct trial without = {.chain = chain};

    compare(
        "X509_verify_cert in TLS", name,
        (struct contest){{{verify, prepare, .data = &with}, {verify, prepare, .data = &without}},
                         .inputs = 1});
    pki_chain_free(chain);
}

void bench_settings(void)
{
    static char rules[RULES * RULE_SIZE];
    char constraints[256];
    char *end = rules;

    for (int i = 0; i < RULES; i++)
        end += snprintf(end, RULE_SIZE, "deny 10.%d.%d.0/24\n", i / 128, i % 128 * 2);
    snprintf(constraints, sizeof constraints, "constraints = %s", folder_with(rules));
    measure("neither setting", "");
    measure("1,000 constraints", constraints);
    measure("peer-address", "peer-address = yes");
    putchar('\n');
}
