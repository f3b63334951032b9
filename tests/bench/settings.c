/* What `constraints` and `peer-address` add to X509_verify_cert(), as a TLS server calls it. */
#include "bench/suites.h"
#include "support/folder.h"

#include <openssl/ssl.h>

#include <arpa/inet.h>

#define FILES_WORK "under a trusted intermediate"

enum {
    RULES = 1000,
    RULE_SIZE = 32
};

struct trial {
    const char *settings; /* NULL for no provider */
    STACK_OF(X509) *chain, *refused;
    X509_STORE *store;
    SSL *connection;
    bool trusts_only_ca;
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

static X509_STORE *store_for(const struct trial *trial)
{
    if (!trial->trusts_only_ca)
        return trial->settings != NULL ? pki_store(trial->chain)
                                       : store_without_provider(trial->chain);
    X509_STORE *store = X509_STORE_new();

    NEED(X509_STORE_add_cert(store, sk_X509_value(trial->chain, 1)) &&
         X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN));
    return store;
}

/* A leaf that either setting refuses shows that it is on. */
static void prepare(void *data)
{
    struct trial *trial = data;

    NEED(trial->settings == NULL || pki_load_provider(NULL, trial->settings) != NULL);
    trial->store = store_for(trial);
    trial->connection = SSL_new(SSL_CTX_new(TLS_server_method()));
    NEED(trial->connection != NULL && SSL_set_fd(trial->connection, loopback_socket()) &&
         SSL_set_session(trial->connection, SSL_SESSION_new()));
    NEED(verifies(trial, trial->refused) ==
         (trial->settings == NULL || trial->settings[0] == '\0'));
}

static void verify(void *data, size_t index, uint64_t *digest)
{
    const struct trial *trial = data;

    (void)index;
    NEED(verifies(trial, trial->chain));
    digest_add(digest, "valid", 5);
}

/* The CA has a key of its own, so that the constrained key is in no partial chain. */
static STACK_OF(X509) *chain_to(const char *leaf, EVP_PKEY *ca_key)
{
    STACK_OF(X509) *chain = pki_chain("0.0.0.0/0 | 0.0.0.0/0");
    X509 *ca = pki_rekey(sk_X509_value(chain, 0), ca_key, pki_key());

    sk_X509_set(chain, 0, ca);
    NEED(sk_X509_unshift(chain, pki_rekey(pki_cert("leaf", leaf, ca), ca_key, ca_key)));
    return chain;
}

/* Under a root the other side is OpenSSL alone, and else the provider without settings. */
static void measure(const char *name, const char *settings, bool trusts_only_ca)
{
    EVP_PKEY *ca_key = pki_new_key();
    struct trial with = {settings, chain_to("ee 127.0.0.1", ca_key),
                         chain_to("ee 10.0.0.1", ca_key), .trusts_only_ca = trusts_only_ca};
    struct trial without = with;

    without.settings = trusts_only_ca ? "" : NULL;
    compare(
        trusts_only_ca ? FILES_WORK : "X509_verify_cert in TLS", name,
        (struct contest){{{verify, prepare, .data = &with}, {verify, prepare, .data = &without}},
                         .inputs = 1});
    pki_chain_free(with.chain);
    pki_chain_free(with.refused);
    EVP_PKEY_free(ca_key);
}

static void measure_numbers_of_files(const char *settings)
{
    static const int numbers[] = {1, 20, 100};
    char name[32];

    for (int i = 0; i < COUNT(numbers); i++) {
        snprintf(name, sizeof name, "%d constraints file%s", numbers[i], numbers[i] > 1 ? "s" : "");
        if (is_wanted(FILES_WORK, name)) {
            folder_add_strangers(numbers[i] - 1);
            measure(name, settings, true);
        }
    }
}

void bench_settings(void)
{
    static char rules[RULES * RULE_SIZE];
    char constraints[256];
    char *end = rules;

    for (int i = 0; i < RULES; i++)
        end += snprintf(end, RULE_SIZE, "deny 10.%d.%d.0/24\n", i / 128, i % 128 * 2);
    snprintf(constraints, sizeof constraints, "constraints = %s", folder_with(rules));
    measure("neither setting", "", false);
    measure("1,000 constraints", constraints, false);
    measure("peer-address", "peer-address = yes", false);
    measure_numbers_of_files(constraints);
    putchar('\n');
}
