/* Usage: bench [CERTIFICATE]... Without files it generates its inputs. */
#include "bench/suites.h"

#include <string.h>

/* After the largest certificates of two registries: how many entries, and how many are ranges. */
static const struct shape shapes[] = {
    {"1 entry", 1, 0, 0, 0, MOST_INPUTS},
    {"2,200 mostly IPv4", 2189, 11, 227, 33, 32},
    {"8,800 mostly IPv6", 1700, 7100, 322, 55, 8},
    {"200,000", 100000, 100000, 0, 30, 2},
};

bool is_wanted(const char *work, const char *input_name)
{
    const char *only = getenv("BENCH_ONLY");
    char row[256];

    snprintf(row, sizeof row, "%s: %s", work, input_name);
    return only == NULL || strstr(row, only) != NULL;
}

void compare(const char *work, const char *input_name, struct contest contest)
{
    if (!is_wanted(work, input_name))
        return;
    struct outcome outcome = contest_run(&contest);

    printf("%-28s %-24s %12.2f %12.2f %9.3fx\n", work, input_name, outcome.micros[1],
           outcome.micros[0], outcome.ratio);
}

void load_provider(void *unused)
{
    (void)unused;
    NEED(pki_load_provider(NULL, "replace-builtin = yes") != NULL);
}

static void run_suites(struct inputs *inputs)
{
    if (inputs->each[0].extension != NULL) {
        bench_codec(inputs);
        bench_path(inputs);
    }
    bench_verify(inputs);
    bench_threads(inputs);
    inputs_clear(inputs);
    putchar('\n');
}

int main(int argc, char **argv)
{
    static struct inputs inputs;

    pki_use_rsa();
    printf("%s\n%-28s %-24s %12s %12s %10s\n", OpenSSL_version(OPENSSL_VERSION), "work", "input",
           "OpenSSL, us", "ours, us", "speed-up");
    for (int i = 1; i < argc; i++) {
        inputs_from_file(&inputs, argv[i]);
        inputs.name = basename(argv[i]);
        run_suites(&inputs);
    }
    if (argc > 1)
        return 0;
    inputs_without_resources(&inputs);
    run_suites(&inputs);
    for (int i = 0; i < COUNT(shapes); i++) {
        inputs_generate(&inputs, &shapes[i]);
        run_suites(&inputs);
    }
    bench_settings();
    bench_text_to_der();
    bench_scaling();
    return 0;
}
