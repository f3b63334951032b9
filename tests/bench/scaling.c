/* How time and memory grow from 20,000 to 200,000 entries. */
#include "bench/suites.h"

#include <malloc.h>

enum {
    FEW = 20000,
    MANY = 200000
};

/* Text to DER and back, and then the algebra. */
static void whole_job(void *text, size_t index, uint64_t *digest)
{
    rfc3779_set *set = set_of(text);
    size_t size;
    unsigned char *der = rfc3779_set_to_der(set, RFC3779_IP, &size, NULL);
    rfc3779_set *decoded = rfc3779_set_from_der(RFC3779_IP, der, size, 0, NULL);
    rfc3779_set *either = rfc3779_set_union(set, decoded, NULL);
    rfc3779_set *rest = rfc3779_set_difference(set, decoded, NULL);

    (void)index;
    NEED(rest != NULL && rfc3779_set_count(rest) == 0 && rfc3779_set_contains(decoded, either));
    digest_add(digest, der, size);
    rfc3779_set_free(rest);
    rfc3779_set_free(either);
    rfc3779_set_free(decoded);
    rfc3779_set_free(set);
    free(der);
}

/* Left alone, glibc keeps small freed blocks and maps large ones anew, a step between the sizes. */
static void treat_all_sizes_alike(void *unused)
{
    (void)unused;
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
}

void bench_scaling(void)
{
    static const char *const names[] = {
        [SORTED] = "sorted",       [REVERSED] = "reversed",
        [SHUFFLED] = "shuffled",   [SHUFFLED_ADJACENT] = "shuffled, adjacent",
        [ALL_EQUAL] = "all equal", [THOUSAND_FAMILIES] = "a thousand families"};

    printf("\nFrom 20,000 to 200,000 entries; n log n would take 12.3 times as long\n"
           "%-20s %10s %10s %7s %8s %8s\n",
           "order", "us", "us", "growth", "KiB", "KiB");
    for (enum order order = SORTED; order <= THOUSAND_FAMILIES; order++) {
        if (!is_wanted("scaling", names[order]))
            continue;
        struct contest contest = {
            {{whole_job, treat_all_sizes_alike, .data = prefix_list(FEW, order, 1)},
             {whole_job, treat_all_sizes_alike, .data = prefix_list(MANY, order, 1)}},
            .inputs = 1,
            .results_differ = true};
        struct outcome outcome = contest_run(&contest);

        printf("%-20s %10.0f %10.0f %6.1fx %8ld %8ld\n", names[order], outcome.micros[0],
               outcome.micros[1], outcome.ratio, outcome.peak_kib[0], outcome.peak_kib[1]);
        free(contest.sides[0].data);
        free(contest.sides[1].data);
    }
}
