/* These also run under ThreadSanitizer. */
#include "support/folder.h"
#include "support/ways.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    THREADS = 4,
    ROUNDS = 40
};

static pthread_barrier_t starting_line;
static atomic_int right_results;

static void run_in_threads(void *(*work)(void *), void *arg)
{
    pthread_t threads[THREADS];

    NEED(pthread_barrier_init(&starting_line, NULL, THREADS) == 0);
    for (int i = 0; i < THREADS; i++)
        NEED(pthread_create(&threads[i], NULL, work, arg) == 0);
    for (int i = 0; i < THREADS; i++)
        NEED(pthread_join(threads[i], NULL) == 0);
    pthread_barrier_destroy(&starting_line);
}

struct shared {
    X509_STORE *store;
    STACK_OF(X509) *chain;
    X509 *leaves[2]; /* a good one, and one that overclaims */
};

static void *verify_leaves(void *arg)
{
    const struct shared *shared = arg;

    pthread_barrier_wait(&starting_line);
    for (int round = 0; round < ROUNDS; round++) {
        bool is_good = round % 2 == 0;
        X509 *leaf = X509_dup(shared->leaves[!is_good]);
        X509_STORE_CTX *ctx = X509_STORE_CTX_new();

        NEED(X509_STORE_CTX_init(ctx, shared->store, leaf, shared->chain));
        right_results +=
            X509_verify_cert(ctx) == is_good && (rfc3779_store_ctx_fault(ctx) == NULL) == is_good;
        X509_STORE_CTX_free(ctx);

        /* A stricter reading replaces the shared issuer's entry while others use it. */
        rfc3779_set_free(rfc3779_set_from_chain(shared->chain, (unsigned)round % 3, NULL));
        X509_free(leaf);
        ERR_clear_error();
    }
    return NULL;
}

START_TEST(one_store_and_shared_issuers)
{
    program_start(_i);
    struct shared shared = {.chain = pki_chain("10/8, AS1-9 | 10.0/9, AS:inherit")};

    shared.store = pki_store(shared.chain);
    shared.leaves[0] = pki_cert("good", "IPv4:inherit, AS5", sk_X509_value(shared.chain, 0));
    shared.leaves[1] = pki_cert("bad", "10/8", sk_X509_value(shared.chain, 0));
    NEED(!(_i & BY_STORE) || rfc3779_store_enforce(shared.store, 0, NULL));
    X509_STORE_set_verify_cb(shared.store, _i & BY_CALLBACK ? rfc3779_verify_cb : NULL);

    /* OpenSSL fills its own caches on first use, with races that are not ours. */
    for (int i = 0; i < sk_X509_num(shared.chain); i++)
        X509_check_purpose(sk_X509_value(shared.chain, i), -1, 0);
    run_in_threads(verify_leaves, &shared);
    ck_assert_int_eq(right_results, (intmax_t)THREADS * ROUNDS);
    X509_free(shared.leaves[0]);
    X509_free(shared.leaves[1]);
    X509_STORE_free(shared.store);
    pki_chain_free(shared.chain);
    provider_stop();
}
END_TEST

static void *register_everything(void *store)
{
    OSSL_LIB_CTX *libctx = OSSL_LIB_CTX_new();

    NEED(OSSL_PROVIDER_add_builtin(libctx, "linked", rfc3779_provider_init));
    pthread_barrier_wait(&starting_line);
    right_results += rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL);
    right_results += rfc3779_store_enforce(store, 0, NULL);
    OSSL_PROVIDER *provider = OSSL_PROVIDER_load(libctx, "linked");

    right_results += provider != NULL && OSSL_PROVIDER_unload(provider);
    OPENSSL_thread_stop_ex(libctx);
    OSSL_LIB_CTX_free(libctx);
    return NULL;
}

START_TEST(registering_at_once)
{
    STACK_OF(X509) *chain = pki_chain(SNEAKY_CHAIN);
    X509_STORE *store = pki_store(chain);

    run_in_threads(register_everything, store);
    ck_assert_int_eq(right_results, (intmax_t)THREADS * 3);
    X509_EXTENSION *extension = X509V3_EXT_nconf_nid(NULL, NULL, NID_sbgp_ipAddrBlock, "10.5/16");

    ck_assert_ptr_nonnull(extension);
    assert_says(verify_in(pki_context(store, chain)).queue, "2001:db8::/32");
    X509_EXTENSION_free(extension);
    X509_STORE_free(store);
    pki_chain_free(chain);
}
END_TEST

static atomic_bool changes_are_done;
static atomic_int rounds_verified, wrong_results;

static bool has_right_verdicts(X509_STORE *store, STACK_OF(X509) *chain, bool is_allowed)
{
    X509_STORE_CTX *ctx = pki_context(store, chain);
    bool is_valid = X509_verify_cert(ctx) > 0;
    rfc3779_code code = rfc3779_error_code(rfc3779_store_ctx_fault(ctx));
    rfc3779_set *held = rfc3779_set_from_store_ctx(ctx, NULL);
    rfc3779_path *path = rfc3779_path_from_store(store, chain, NULL);
    bool is_right = is_valid == is_allowed && (held != NULL) == is_allowed && path != NULL &&
                    code == (is_allowed ? RFC3779_OK : RFC3779_ERR_CONSTRAINT) &&
                    rfc3779_error_code(rfc3779_path_fault(path, 0)) == code;

    rfc3779_path_free(path);
    rfc3779_set_free(held);
    X509_STORE_CTX_free(ctx);
    ERR_clear_error();
    return is_right;
}

static struct {
    const char *folder;
    X509_STORE *store;
    STACK_OF(X509) *allowed, *forbidden;
} reloaded;

static void verify_both(void)
{
    wrong_results += !has_right_verdicts(reloaded.store, reloaded.allowed, true) +
                     !has_right_verdicts(reloaded.store, reloaded.forbidden, false);
    rounds_verified++;
}

static void *verify_until_done(void *unused)
{
    while (!changes_are_done)
        verify_both();
    return unused;
}

static void reload_store(void)
{
    NEED(rfc3779_store_constrain(reloaded.store, reloaded.folder, NULL) &&
         rfc3779_store_enforce(reloaded.store, rounds_verified % 2 ? RFC3779_STRICT : 0, NULL));
}

static OSSL_LIB_CTX *providers_libctx;

/* The old one goes after the new one has come, so that the folder is in force all the time. */
static void reload_provider(void)
{
    OSSL_LIB_CTX *libctx = OSSL_LIB_CTX_new();
    char line[256];

    snprintf(line, sizeof line, "constraints = %s", reloaded.folder);
    OSSL_PROVIDER *provider = pki_load_provider(libctx, line);

    NEED(provider != NULL && OSSL_PROVIDER_unload(provider));
    OSSL_LIB_CTX_free(providers_libctx);
    providers_libctx = libctx;
}

static void (*const reloads[])(void) = {reload_store, reload_provider};

START_TEST(verdicts_hold_during_a_reload)
{
    pthread_t threads[THREADS];

    reloaded.folder = folder_with("allow 10.0.0.0/9");
    reloaded.allowed = pki_chain("10/8 | ee 10.1/16");
    reloaded.forbidden = pki_chain("10/8 | ee 10.200/16");
    if (reloads[_i] == reload_provider)
        reload_provider();
    reloaded.store = pki_store(reloaded.allowed);
    reloads[_i]();
    verify_both();
    for (int i = 0; i < THREADS; i++)
        NEED(pthread_create(&threads[i], NULL, verify_until_done, NULL) == 0);
    for (int round = 0; round < ROUNDS || rounds_verified < 10 * ROUNDS; round++)
        reloads[_i]();
    changes_are_done = true;
    for (int i = 0; i < THREADS; i++)
        NEED(pthread_join(threads[i], NULL) == 0);
    ck_assert_int_eq(wrong_results, 0);
    X509_STORE_free(reloaded.store);
    pki_chain_free(reloaded.allowed);
    pki_chain_free(reloaded.forbidden);
    OSSL_LIB_CTX_free(providers_libctx);
}
END_TEST

static atomic_bool forks_are_done;

/* Once the certificates are cached this takes our locks, and none of OpenSSL's. */
static void *follow_until_done(void *chain)
{
    while (!forks_are_done)
        rfc3779_path_free(rfc3779_path_new(chain, 0, NULL));
    return NULL;
}

START_TEST(fork_while_threads_hold_our_locks)
{
    STACK_OF(X509) *chain = pki_chain(GOOD_CHAIN);
    pthread_t threads[2];

    rfc3779_path_free(rfc3779_path_new(chain, 0, NULL));
    for (int i = 0; i < COUNT(threads); i++)
        NEED(pthread_create(&threads[i], NULL, follow_until_done, chain) == 0);
    for (int round = 0; round < 5 * ROUNDS; round++) {
        pid_t child = fork();
        int status;

        if (child == 0) {
            signal(SIGALRM, SIG_DFL);
            alarm(60); /* ends a deadlock */
            _exit(!rfc3779_set_holds_as(rfc3779_set_from_chain(chain, 0, NULL), 5));
        }
        NEED(waitpid(child, &status, 0) == child);
        ck_assert_int_eq(status, 0);
    }
    forks_are_done = true;
    for (int i = 0; i < COUNT(threads); i++)
        NEED(pthread_join(threads[i], NULL) == 0);
    pki_chain_free(chain);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EVERY_WAY(tests, one_store_and_shared_issuers);
    tcase_add_test(tests, registering_at_once);
    ADD_EACH(tests, verdicts_hold_during_a_reload, reloads);
    tcase_add_test(tests, fork_while_threads_hold_our_locks);
}
