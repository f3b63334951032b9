/*
 * A brute-force model of sets: one bit for each of 64 neighbouring values, placed at an edge of a
 * family's space. It shares no code with the engine.
 */
#ifndef SUPPORT_MODEL_H
#define SUPPORT_MODEL_H

#include <rfc3779/set.h>

enum {
    MODEL_SIZE = 64,
    UNIVERSES = 11,
    MODEL_TEXT_SIZE = 8192
};

struct universe {
    const char *label;
    rfc3779_kind kind;
    unsigned size;           /* of a value, in bytes */
    unsigned char first[16]; /* in network order */
    unsigned step_bits;      /* each bit stands for 2^step_bits values */
};

extern const struct universe universes[UNIVERSES];

/* Sparse, dense or in long runs, by turns. */
uint64_t model_random(uint64_t *random);

/* Appends items to `text`: one range for each run or, given `random`, overlapping pieces shuffled.
 */
void model_write(char text[MODEL_TEXT_SIZE], const struct universe *universe, uint64_t bits,
                 uint64_t *random);
rfc3779_set *model_to_set(const struct universe *universe, uint64_t bits, uint64_t *random);

/* Whether the set's entries are exactly the runs of `bits`. */
bool model_matches(const struct universe *universe, uint64_t bits, const rfc3779_set *set);

#endif
