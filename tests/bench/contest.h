/*
 * Timing two ways to do one thing. Each runs in a process of its own, so that neither loads or
 * warms anything for the other, and they take turns on one processor.
 */
#ifndef BENCH_CONTEST_H
#define BENCH_CONTEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct side {
    /* Does the work on one input. If `digest` is not NULL, adds the result to it. */
    void (*run)(void *data, size_t input, uint64_t *digest);
    void (*prepare)(void *data); /* once; may be NULL */
    void (*refresh)(void *data); /* untimed, before each pass over the inputs; may be NULL */
    void *data;
};

struct contest {
    struct side sides[2];
    size_t inputs;
    bool results_differ, uses_threads;
};

struct outcome {
    double micros[2]; /* the median time for one input */
    double ratio;     /* the median of the second side's time over the first's, turn by turn */
    long peak_kib[2]; /* how far the first pass raised the process's peak memory */
};

/* Aborts if the results are not equal. */
struct outcome contest_run(const struct contest *contest);

void digest_add(uint64_t *digest, const void *bytes, size_t size);

#endif
