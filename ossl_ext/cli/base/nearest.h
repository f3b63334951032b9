/* Finding what was meant by a mistyped word. */
#ifndef CLI_BASE_NEAREST_H
#define CLI_BASE_NEAREST_H

#include <stddef.h>

struct nearest {
    const char *typed;
    const char *word; /* NULL while no candidate is near enough */
    size_t distance;
};

void nearest_consider(struct nearest *nearest, const char *candidate);

#endif
