#include "cli/base/nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    LONGEST = 32
};

static bool is_same(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* How many letters must be added, dropped, changed or swapped with their neighbour. */
static size_t distance_between(const char *a, const char *b)
{
    size_t cost[LONGEST + 1][LONGEST + 1] = {{0}};

    if (strlen(a) > LONGEST || strlen(b) > LONGEST)
        return SIZE_MAX;
    for (size_t i = 0; i <= strlen(a); i++) {
        for (size_t j = 0; j <= strlen(b); j++) {
            cost[i][j] = i == 0 || j == 0
                             ? i + j
                             : least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                                     cost[i - 1][j - 1] + !is_same(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && is_same(a[i - 1], b[j - 2]) && is_same(a[i - 2], b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[strlen(a)][strlen(b)];
}

void nearest_consider(struct nearest *nearest, const char *candidate)
{
    size_t typed = strlen(nearest->typed);
    size_t distance = distance_between(nearest->typed, candidate);
    bool is_near = distance <= (typed + 2) / 3 ||
                   (typed >= 3 && strncasecmp(nearest->typed, candidate, typed) == 0);

    if (is_near && (nearest->word == NULL || distance < nearest->distance)) {
        nearest->word = candidate;
        nearest->distance = distance;
    }
}
