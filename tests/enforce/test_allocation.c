/*
 * Fails each allocation in turn, ours and OpenSSL's. The library's objects are linked in with
 * --wrap, so their calls come here.
 */
#include "support/folder.h"
#include "support/ways.h"

#include <errno.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

static long countdown = -1;
static bool armed, has_failed;
static bool fails_silently; /* as a program's own allocator may, without errno */

/* Ours that were allocated while armed. OpenSSL's are left to LeakSanitizer. */
static void *live_blocks[256];
static int live_count;

static bool forget(const void *block)
{
    for (int i = 0; i < live_count; i++) {
        if (live_blocks[i] == block) {
            live_blocks[i] = live_blocks[--live_count];
            return true;
        }
    }
    return false;
}

static bool fails_now(void)
{
    bool fails = armed && countdown-- == 0;

    has_failed |= fails;
    if (fails && !fails_silently)
        errno = ENOMEM;
    return fails;
}

void *__wrap_realloc(void *block, size_t size)
{
    if (fails_now())
        return NULL;
    bool tracked = forget(block) || armed;
    void *moved = __real_realloc(block, size);

    NEED(moved != NULL && live_count < COUNT(live_blocks));
    if (tracked)
        live_blocks[live_count++] = moved;
    return moved;
}

void *__wrap_malloc(size_t size)
{
    return __wrap_realloc(NULL, size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = __wrap_malloc(count * size);

    return block != NULL ? memset(block, 0, count * size) : NULL;
}

void __wrap_free(void *block)
{
    forget(block);
    __real_free(block);
}

static void *openssl_realloc(void *block, size_t size, const char *file, int line)
{
    (void)file, (void)line;
    return fails_now() ? NULL : __real_realloc(block, size);
}

static void *openssl_malloc(size_t size, const char *file, int line)
{
    return size > 0 ? openssl_realloc(NULL, size, file, line) : NULL;
}

static void openssl_free(void *block, const char *file, int line)
{
    (void)file, (void)line;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* `attempt` arms the failure around what it tests, checks the result, and says if it succeeded. */
static void fail_each_allocation(bool (*attempt)(int variant), int variant)
{
    ck_assert(attempt(variant)); /* also lets both libraries set up what they keep */
    for (long nth = 0;; nth++) {
        countdown = nth;
        has_failed = false;
        bool succeeded = attempt(variant);

        ERR_clear_error();
        ck_assert_msg(live_count == 0, "a leak when allocation %ld fails", nth);
        if (!has_failed) {
            ck_assert(succeeded && nth > 0);
            return;
        }
    }
}

static bool succeeded_or_said_why(bool succeeded, rfc3779_error *error)
{
    armed = false;
    if (!succeeded)
        assert_error(error, RFC3779_ERR_MEMORY, "out of memory");
    return succeeded;
}

#define NUMBERS "AS:1, AS:3, AS:5, AS:7, AS:9, AS:11, AS:13, AS:15, AS:17, AS:19"

static bool use_sets(int unused)
{
    rfc3779_set *all = set_of("0/0, AS0-20, RDI:1");
    rfc3779_error *error = NULL;

    (void)unused;
    armed = true;
    rfc3779_set *a = rfc3779_set_from_text("10/8, ::/0, AFI-3:inherit, RDI:1, " NUMBERS, &error);
    rfc3779_set *b = a ? rfc3779_set_difference(all, a, &error) : NULL;
    rfc3779_set *c = b ? rfc3779_set_difference(all, b, &error) : NULL;
    rfc3779_set *d = c ? rfc3779_set_intersection(c, all, &error) : NULL;
    X509_EXTENSION *extension =
        d ? rfc3779_set_to_extension(d, NID_sbgp_autonomousSysNum, &error) : NULL;
    rfc3779_set *e = extension ? rfc3779_set_from_extension(extension, 0, &error) : NULL;
    char *text = e ? rfc3779_set_to_text(e, &error) : NULL;
    bool ok = succeeded_or_said_why(text != NULL, error);

    ck_assert(!ok || strcmp(text, NUMBERS ", RDI:1") == 0);
    free(text);
    X509_EXTENSION_free(extension);
    for (int i = 0; i < 6; i++)
        rfc3779_set_free((rfc3779_set *[]){all, a, b, c, d, e}[i]);
    return ok;
}

static bool build(int unused)
{
    rfc3779_error *error = NULL;

    (void)unused;
    armed = true;
    rfc3779_builder *builder = rfc3779_builder_new();

    for (uint32_t number = 0; number < 200; number++)
        rfc3779_builder_add_as(builder, number, number);
    rfc3779_set *set = rfc3779_set_from_builder(builder, &error);
    bool ok = succeeded_or_said_why(set != NULL, error);

    if (ok)
        assert_set_and_free(set, "AS:0-199");
    rfc3779_builder_free(builder);
    return ok;
}

static bool create(int overclaims)
{
    X509 *issuer = pki_cert("ca", "10/8, ::/0", NULL);
    X509V3_CTX ctx;

    X509V3_set_ctx(&ctx, issuer, NULL, NULL, NULL, 0);
    armed = true;
    X509_EXTENSION *extension = X509V3_EXT_nconf_nid(
        NULL, &ctx, NID_sbgp_ipAddrBlock, overclaims ? "11/8" : "10.2/16, 10.1/16, IPv6:inherit");

    armed = false;
    ck_assert(extension != NULL ? !overclaims : has_failed || ERR_peek_error() != 0);
    if (extension != NULL)
        assert_set_and_free(rfc3779_set_from_extension(extension, 0, NULL),
                            "IPv4:10.1.0.0-10.2.255.255, IPv6:inherit");
    X509_EXTENSION_free(extension);
    X509_free(issuer);
    return (extension == NULL) == overclaims;
}

static bool print(int faulty)
{
    X509_EXTENSION *extension = pki_extension(NID_sbgp_ipAddrBlock, true,
                                              faulty ? "3010300e0402000130080302000c0302000a"
                                                     : "3010300e0402000130080302000a0302000c");
    BIO *out = BIO_new(BIO_s_mem());
    char text[512] = "";

    armed = true;
    int printed = X509V3_EXT_print(out, extension, 0, 0);

    armed = false;
    BIO_read(out, text, sizeof text - 1);
    bool whole = strstr(text, faulty ? "out of order" : "10.0.0.0/8\n  12.0.0.0/8\n") != NULL;

    ck_assert_msg(whole || printed <= 0 || strstr(text, "out of memory"), "%s", text);
    BIO_free(out);
    X509_EXTENSION_free(extension);
    return whole;
}

static void count_finding(const rfc3779_error *finding, void *count)
{
    *(int *)count += finding != NULL;
}

static bool lint(int unused)
{
    X509 *cert = pki_cert("a", "noncritical ip=3010300e0402000130080302000c0302000a AS1", NULL);
    rfc3779_error *error = NULL;
    rfc3779_set *meaning = NULL;
    int count = 0;

    (void)unused;
    armed = true;
    bool ok = rfc3779_lint(X509_get0_extensions(cert), 0, count_finding, &count, &meaning, &error);

    if (succeeded_or_said_why(ok, error)) {
        ck_assert_int_eq(count, 3);
        assert_set_and_free(meaning, "IPv4:10.0.0.0/8, IPv4:12.0.0.0/8, AS:1");
    }
    X509_free(cert);
    return ok;
}

static const char *const chains[] = {GOOD_CHAIN, SNEAKY_CHAIN, "AS1 | AS1, AFI-3:inherit",
                                     "AS1 | as=3004a0023000 | -"};

static bool verify(int which)
{
    STACK_OF(X509) *chain = pki_chain(chains[which]);
    X509_STORE *store = pki_store(chain);
    X509_STORE_CTX *ctx = X509_STORE_CTX_new();
    bool is_good = which % 2 == 0;

    X509_STORE_set_verify_cb(store, program.way == BY_CALLBACK ? rfc3779_verify_cb : NULL);
    armed = true;
    bool valid = (program.way != BY_STORE || rfc3779_store_enforce(store, 0, NULL)) &&
                 X509_STORE_CTX_init(ctx, store, sk_X509_value(chain, 0), chain) &&
                 X509_verify_cert(ctx) > 0;

    armed = false;
    ck_assert_msg(is_good || !valid, "an invalid chain passed");
    bool as_expected = is_good ? valid : rfc3779_store_ctx_fault(ctx) != NULL;

    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    pki_chain_free(chain);
    return as_expected;
}

static const char *folder;

static bool verify_constrained(int is_denied)
{
    STACK_OF(X509) *chain = pki_chain(is_denied ? "0/0 | ee 10/8" : "0/0 | ee IPv4:inherit");
    X509_STORE *store = pki_store(chain);
    X509_STORE_CTX *ctx = X509_STORE_CTX_new();

    armed = true;
    bool valid = rfc3779_store_constrain(store, folder, NULL) &&
                 X509_STORE_CTX_init(ctx, store, sk_X509_value(chain, 0), chain) &&
                 X509_verify_cert(ctx) > 0;
    rfc3779_set *held = valid ? rfc3779_set_from_store_ctx(ctx, NULL) : NULL;

    armed = false;
    ck_assert_msg(!is_denied || !valid, "a denied prefix passed");
    bool as_expected = is_denied ? rfc3779_store_ctx_fault(ctx) != NULL : held != NULL;

    if (held != NULL)
        assert_set_and_free(held, "IPv4:10.128.0.0/9");
    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    pki_chain_free(chain);
    return as_expected;
}

static bool is_refused_if_followed(X509_STORE *store, STACK_OF(X509) *chain)
{
    rfc3779_path *path = rfc3779_path_from_store(store, chain, NULL);
    bool followed = path != NULL;

    armed = false;
    ck_assert_msg(!followed || rfc3779_path_fault(path, 0) != NULL, "a denied prefix passed");
    rfc3779_path_free(path);
    return followed;
}

static STACK_OF(X509) *partial_chain;

/* The leaf is trusted. The store has its CA, and the root too if `has_root` is set. */
static bool verify_partial_chain(int has_root)
{
    STACK_OF(X509) *leaf = sk_X509_new_null();
    X509_STORE *store = has_root ? pki_store(partial_chain) : X509_STORE_new();

    NEED(sk_X509_push(leaf, sk_X509_value(partial_chain, 0)) &&
         X509_STORE_add_cert(store, sk_X509_value(partial_chain, 1)) &&
         rfc3779_store_constrain(store, folder, NULL));
    armed = true;
    bool followed = is_refused_if_followed(store, leaf);

    /* The failure must not have left a wrong answer behind. */
    ck_assert(is_refused_if_followed(store, leaf));
    sk_X509_free(leaf);
    X509_STORE_free(store);
    return followed;
}

START_TEST(in_constraints)
{
    folder = folder_with("allow 10.0.0.0/8\ndeny 10.0.0.0/9\n");
    fail_each_allocation(verify_constrained, _i);
}
END_TEST

START_TEST(above_the_anchor)
{
    folder = folder_with("deny 10.0.0.0/9");
    partial_chain = pki_chain_with_own_keys("0/0 | 0/0 | ee 10/8");
    rfc3779_path_free(rfc3779_path_new(partial_chain, 0, NULL)); /* caches the resources */
    fails_silently = _i / 2;
    fail_each_allocation(verify_partial_chain, _i % 2);
    pki_chain_free(partial_chain);
}
END_TEST

START_TEST(in_sets_and_lint)
{
    fail_each_allocation(_i == 0 ? use_sets : _i == 1 ? build : lint, 0);
}
END_TEST

START_TEST(in_create_and_print)
{
    NEED(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    fail_each_allocation(_i < 2 ? create : print, _i % 2);
}
END_TEST

START_TEST(in_verify)
{
    OSSL_PROVIDER *provider = NULL;

    program.way = 1 << _i / COUNT(chains);
    if (program.way == BY_PROVIDER)
        NEED(OSSL_PROVIDER_add_builtin(NULL, "linked", rfc3779_provider_init) &&
             (provider = OSSL_PROVIDER_try_load(NULL, "linked", 1)) != NULL);
    fail_each_allocation(verify, _i % COUNT(chains));
    if (provider != NULL)
        OSSL_PROVIDER_unload(provider);
}
END_TEST

void add_tests(TCase *tests)
{
    NEED(CRYPTO_set_mem_functions(openssl_malloc, openssl_realloc, openssl_free));
    tcase_add_loop_test(tests, in_sets_and_lint, 0, 3);
    tcase_add_loop_test(tests, in_constraints, 0, 2);
    tcase_add_loop_test(tests, above_the_anchor, 0, 4);
    tcase_add_loop_test(tests, in_create_and_print, 0, 4);
    tcase_add_loop_test(tests, in_verify, 0, 3 * COUNT(chains));
}
