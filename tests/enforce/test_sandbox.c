/* A program that forbids itself to open files, and that is not itself linked with libssl. */
#include "support/folder.h"
#include "support/verifying.h"

#include <openssl/ssl.h>

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* These are from seccomp(2), since musl comes without the kernel's headers. */
enum {
    FILTER_MODE = 2,
    LOAD_CALL_NUMBER = 0x20,
    JUMP_IF_EQUAL = 0x15,
    RETURN = 0x06,
    KILL = 0,
    ALLOW = 0x7fff0000
};

struct instruction {
    uint16_t code;
    uint8_t skip_if_true, skip_if_false;
    uint32_t operand;
};

#ifndef SYS_open
#define SYS_open SYS_openat
#endif

static bool forbid_opening(void)
{
    static const struct instruction instructions[] = {{LOAD_CALL_NUMBER, 0, 0, 0},
                                                      {JUMP_IF_EQUAL, 2, 0, SYS_open},
                                                      {JUMP_IF_EQUAL, 1, 0, SYS_openat},
                                                      {RETURN, 0, 0, ALLOW},
                                                      {RETURN, 0, 0, KILL}};
    const struct {
        unsigned short length;
        const struct instruction *instructions;
    } filter = {COUNT(instructions), instructions};

    return prctl(PR_SET_DUMPABLE, 0, 0, 0, 0) == 0 && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, FILTER_MODE, &filter) == 0;
}

/* Returns the verification's error. The sandbox is a child, as a leak checker opens files. */
static int verify_in_sandbox(X509_STORE_CTX *ctx)
{
    int status;

    tzset(); /* glibc reads the time zone when OpenSSL first looks at the clock. */
    pid_t child = fork();

    if (child == 0) {
        signal(SIGALRM, SIG_DFL);
        alarm(60); /* This ends a deadlock. */
        NEED(forbid_opening());
        X509_verify_cert(ctx);
        _exit(X509_STORE_CTX_get_error(ctx));
    }
    NEED(waitpid(child, &status, 0) == child);
    ck_assert_msg(WIFEXITED(status), "ended by signal %d", WTERMSIG(status));
    X509_STORE_CTX_free(ctx);
    return WEXITSTATUS(status);
}

static STACK_OF(X509) *chain;
static X509_STORE *store;

static void start(const char *specs, int anchors_depth)
{
    chain = pki_chain_with_own_keys(specs);
    store = X509_STORE_new();
    NEED(X509_STORE_add_cert(store, sk_X509_value(chain, anchors_depth)) &&
         X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN) &&
         rfc3779_store_constrain(store, folder_with("deny 11.0.0.0/8"), NULL));
}

static void stop(void)
{
    X509_STORE_free(store);
    pki_chain_free(chain);
}

/* Each of these makes the library ask whether there is a TLS connection. */
static const struct {
    const char *settings, *chain;
    int anchors_depth, error;
} cases[] = {
    {"", "0/0 | 0/0 | ee 10/8", 0, X509_V_OK},
    {"", "0/0 | 0/0 | certsign 11/8", 1, X509_V_OK},
    {"peer-address = yes", "0/0 | 0/0 | ee 10/8", 2, X509_V_OK},
    {"peer-address = yes", "0/0 | 0/0 | ee 11/8", 1, X509_V_ERR_UNNESTED_RESOURCE},
};

START_TEST(a_verification_opens_no_file)
{
    provider_start(cases[_i].settings);
    start(cases[_i].chain, cases[_i].anchors_depth);
    ck_assert_int_eq(verify_in_sandbox(pki_context(store, chain)), cases[_i].error);
    stop();
    provider_stop();
}
END_TEST

#define FROM(library, function) ((__typeof__(function) *)dlsym(library, #function))

#define LIBSSL "libssl.so." OPENSSL_MSTR(OPENSSL_SHLIB_VERSION)

/* Python loads libssl like this. A pure CA may list what is ruled out, unless it is a TLS peer. */
START_TEST(a_libssl_that_the_program_loads_later_is_ours)
{
    start("0/0 | certsign 11/8", 1);
    ck_assert(verify_in(pki_context(store, chain)).valid);
    void *libssl = dlopen(LIBSSL, RTLD_NOW | RTLD_LOCAL);

    NEED(libssl != NULL);
    SSL_CTX *tls = FROM(libssl, SSL_CTX_new)(FROM(libssl, TLS_method)());
    SSL *connection = FROM(libssl, SSL_new)(tls);
    int index = FROM(libssl, SSL_get_ex_data_X509_STORE_CTX_idx)();
    X509_STORE_CTX *ctx = pki_context(store, chain);

    NEED(X509_STORE_CTX_set_ex_data(ctx, index, connection));
    ck_assert_int_eq(verify_in_sandbox(ctx), X509_V_ERR_UNNESTED_RESOURCE);
    FROM(libssl, SSL_free)(connection);
    FROM(libssl, SSL_CTX_free)(tls);
    stop();
}
END_TEST

static int wait_twice(struct dl_phdr_info *object, size_t size, void *barrier)
{
    (void)object, (void)size;
    pthread_barrier_wait(barrier);
    pthread_barrier_wait(barrier);
    return 1;
}

/* Unwinders and profilers do this. glibc leaves the lock held in a child that is forked now. */
static void *hold_loaders_lock(void *barrier)
{
    dl_iterate_phdr(wait_twice, barrier);
    return NULL;
}

START_TEST(a_verification_does_not_wait_for_the_loader)
{
    pthread_barrier_t barrier;
    pthread_t thread;

    start("0/0 | certsign 11/8", 1);
    NEED(pthread_barrier_init(&barrier, NULL, 2) == 0 &&
         pthread_create(&thread, NULL, hold_loaders_lock, &barrier) == 0);
    pthread_barrier_wait(&barrier);
    ck_assert_int_eq(verify_in_sandbox(pki_context(store, chain)), X509_V_OK);
    pthread_barrier_wait(&barrier);
    NEED(pthread_join(thread, NULL) == 0);
    stop();
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, a_verification_opens_no_file, cases);
    tcase_add_test(tests, a_libssl_that_the_program_loads_later_is_ours);
    tcase_add_test(tests, a_verification_does_not_wait_for_the_loader);
}
