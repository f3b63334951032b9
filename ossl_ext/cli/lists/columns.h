/* Which cells of a table to read. Each is named by its header, or by a number from 1. */
#ifndef CLI_LISTS_COLUMNS_H
#define CLI_LISTS_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>

/* What a second column makes of the address or number in the first. */
enum bound {
    BOUND_NONE,
    BOUND_END,
    BOUND_MASK, /* or prefix length */
    BOUND_COUNT
};

struct columns {
    const char *const *names; /* none for a plain list */
    size_t count;
    const char *bound_name;
    enum bound bound; /* of the first of them */
    bool single;      /* no address or number is the start of a range */
};

#endif
