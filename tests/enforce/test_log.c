#include "support/ways.h"

#include <sys/mman.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

static void capture_stderr(void)
{
    NEED(dup2(memfd_create("log", 0), STDERR_FILENO) == STDERR_FILENO);
}

/* What has been written since the last call. */
static const char *logged(void)
{
    static char text[65536];
    ssize_t size = pread(STDERR_FILENO, text, sizeof text - 1, 0);

    text[size > 0 ? size : 0] = '\0';
    capture_stderr();
    return text;
}

static int lines_in(const char *text)
{
    int count = 0;

    for (; *text != '\0'; text++)
        count += *text == '\n';
    return count;
}

START_TEST(one_line_for_a_bad_chain_even_if_overridden)
{
    program_start(_i & ~BY_PROVIDER);
    provider_start("log = stderr");
    ck_assert(program_verify(GOOD_CHAIN).valid && !program_verify("- | expired").valid);
    ck_assert_str_eq(logged(), "");
    program.overrides = X509_V_ERR_UNNESTED_RESOURCE;
    ck_assert(program_verify("10/8 | 10/7 | 12/8").valid);
    ck_assert_str_eq(logged(),
                     "rfc3779: bad chain for \"CN=c\": certificate \"CN=b\" at depth 1: claims "
                     "more than its issuer holds: IPv4:11.0.0.0/8 (RFC 3779 2.3)\n");
}
END_TEST

START_TEST(nothing_unless_asked)
{
    provider_start(_i == 0 ? "" : "log = no");
    assert_says(verify_chain(SNEAKY_CHAIN, NULL).queue, ":rfc3779:");
    ck_assert_str_eq(logged(), "");
}
END_TEST

START_TEST(names_are_escaped_on_their_way_to_the_syslog)
{
    STACK_OF(X509) *chain = pki_chain("10/8");

    openlog("copy", LOG_PERROR, LOG_USER);
    provider_start("log = syslog");
    NEED(sk_X509_unshift(chain, pki_cert("x\n\033[2J%s", "11/8", sk_X509_value(chain, 0))));
    X509_STORE *store = pki_store(chain);

    ck_assert(!verify_in(pki_context(store, chain)).valid);
    const char *text = logged();

    assert_says(text, "copy: rfc3779: bad chain for \"CN=x\\0A\\1B[2J%s\": ");
    ck_assert_int_eq(lines_in(text), 1);
    X509_STORE_free(store);
    pki_chain_free(chain);
}
END_TEST

/* The program's clock stands in for libc's, so the seconds pass when the test says. */
static time_t now = 1000;

int clock_gettime(clockid_t clock, struct timespec *out) /* NOLINT: libc's names are reserved */
{
    *out = (struct timespec){.tv_sec = clock == CLOCK_MONOTONIC ? now : time(NULL)};
    return 0;
}

START_TEST(ten_lines_a_second_and_then_a_count)
{
    provider_start("log = stderr");
    for (int i = 0; i < 25; i++)
        ck_assert(!verify_chain(SNEAKY_CHAIN, NULL).valid);
    ck_assert_int_eq(lines_in(logged()), 10);
    now++;
    ck_assert(!verify_chain(SNEAKY_CHAIN, NULL).valid);
    const char *text = logged();

    assert_says(text, "\"CN=c\" (15 earlier not logged): ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, capture_stderr, provider_stop);
    ADD_EVERY_WAY(tests, one_line_for_a_bad_chain_even_if_overridden);
    tcase_add_loop_test(tests, nothing_unless_asked, 0, 2);
    tcase_add_test(tests, names_are_escaped_on_their_way_to_the_syslog);
    tcase_add_test(tests, ten_lines_a_second_and_then_a_count);
}
