#include "bench/contest.h"

#include "support/basics.h"

#include <malloc.h>
#include <sched.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    FEWEST_TURNS = 7,
    MOST_TURNS = 401,
    MICROS_A_TURN = 2000,
    MICROS_A_CONTEST = 1500000
};

struct first_pass {
    uint64_t digest;
    long peak_kib;
};

void digest_add(uint64_t *digest, const void *bytes, size_t size)
{
    for (size_t i = 0; digest != NULL && i < size; i++)
        *digest = *digest * 1000003 + ((const unsigned char *)bytes)[i] + 1;
}

static double now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e6 + (double)time.tv_nsec / 1e3;
}

static long peak_kib(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static double pass(const struct side *side, size_t inputs, uint64_t *digest)
{
    if (side->refresh != NULL)
        side->refresh(side->data);
    double start = now();

    for (size_t i = 0; i < inputs; i++)
        side->run(side->data, i, digest);
    return now() - start;
}

static double turn(const struct side *side, size_t inputs)
{
    double start = now();
    double spent = 0;
    size_t runs = 0;

    do {
        spent += pass(side, inputs, NULL);
        runs += inputs;
    } while (now() - start < MICROS_A_TURN);
    return spent / (double)runs;
}

static void serve(const struct side *side, size_t inputs, int channel)
{
    struct first_pass first = {0};
    char go;

    if (side->prepare != NULL)
        side->prepare(side->data);
    long before = peak_kib();

    pass(side, inputs, &first.digest);
    first.peak_kib = peak_kib() - before;
    NEED(write(channel, &first, sizeof first) == sizeof first);
    while (read(channel, &go, 1) == 1) {
        double micros = turn(side, inputs);

        NEED(write(channel, &micros, sizeof micros) == sizeof micros);
    }
}

static int start_worker(const struct contest *contest, int which, int processor,
                        struct first_pass *first)
{
    int ends[2];
    cpu_set_t one;

    CPU_ZERO(&one);
    CPU_SET((size_t)processor, &one);
    NEED(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) == 0);
    fflush(stdout);
    malloc_trim(0);
    pid_t child = fork();

    NEED(child >= 0);
    close(ends[child == 0 ? 0 : 1]);
    if (child == 0) {
        if (!contest->uses_threads)
            sched_setaffinity(0, sizeof one, &one);
        serve(&contest->sides[which], contest->inputs, ends[1]);
        _exit(0);
    }
    NEED(read(ends[0], first, sizeof *first) == sizeof *first);
    return ends[0];
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, by_value);
    return values[count / 2];
}

struct outcome contest_run(const struct contest *contest)
{
    struct first_pass first[2];
    double micros[2][MOST_TURNS];
    double ratios[MOST_TURNS];
    int channels[2];
    int processor = sched_getcpu();
    size_t turns = 0;

    for (int i = 0; i < 2; i++)
        channels[i] = start_worker(contest, i, processor, &first[i]);
    NEED(contest->results_differ || (first[0].digest == first[1].digest && first[0].digest != 0));
    for (double start = now();
         turns < MOST_TURNS && (turns < FEWEST_TURNS || now() - start < MICROS_A_CONTEST);
         turns++) {
        for (int i = 0; i < 2; i++)
            NEED(write(channels[i], "", 1) == 1 &&
                 read(channels[i], &micros[i][turns], sizeof(double)) == sizeof(double));
        ratios[turns] = micros[1][turns] / micros[0][turns];
    }
    close(channels[0]);
    close(channels[1]);
    while (wait(NULL) > 0)
        continue;
    return (struct outcome){{median(micros[0], turns), median(micros[1], turns)},
                            median(ratios, turns),
                            {first[0].peak_kib, first[1].peak_kib}};
}
