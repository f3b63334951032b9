/* Each of these runs its contests and prints a row for each. */
#ifndef BENCH_SUITES_H
#define BENCH_SUITES_H

#include "bench/contest.h"
#include "bench/inputs.h"

/* These need OpenSSL's own RFC 3779 code as the peer, and do nothing without it. */
void bench_codec(struct inputs *inputs);
void bench_text_to_der(void);
void bench_path(struct inputs *inputs);

void bench_verify(struct inputs *inputs);
void bench_threads(struct inputs *inputs);
void bench_settings(void);
void bench_scaling(void);

/* Ours is the first side. Does nothing unless $BENCH_ONLY is unset or a part of the row's name. */
void compare(const char *work, const char *input_name, struct contest contest);
bool is_wanted(const char *work, const char *input_name);

/* Without RFC 3779 code OpenSSL would refuse the chain; with this it checks no resources at all. */
X509_STORE *store_without_provider(STACK_OF(X509) *chain);

/* A `prepare` function. */
void load_provider(void *unused);

#endif
