/* Inputs in the shape of real ones, from a seed. */
#ifndef BENCH_INPUTS_H
#define BENCH_INPUTS_H

#include "support/pki.h"

enum {
    MOST_INPUTS = 64
};

struct input {
    char *ip_text;             /* the config value of the CA's IP extension */
    X509_EXTENSION *extension; /* that extension */
    STACK_OF(X509) *chain;     /* a leaf with one of the CA's entries, the CA, an anchor */
};

struct shape {
    const char *name;
    unsigned ipv4, ipv6, as;
    unsigned range_percent; /* of the IPv4 entries */
    size_t count;
};

struct inputs {
    const char *name;
    size_t count;
    struct input each[MOST_INPUTS];
    X509_STORE *store;
};

void inputs_generate(struct inputs *inputs, const struct shape *shape);

/* One input, whose CA has the resources of that PEM or DER certificate. */
void inputs_from_file(struct inputs *inputs, const char *path);

/* One chain without the extensions. */
void inputs_without_resources(struct inputs *inputs);
void inputs_clear(struct inputs *inputs);

enum order {
    SORTED,
    REVERSED,
    SHUFFLED,
    SHUFFLED_ADJACENT,
    ALL_EQUAL,
    THOUSAND_FAMILIES
};

/* A config value of that many prefixes. */
char *prefix_list(unsigned count, enum order order, uint64_t seed);

#endif
