#include "support/model.h"

#include "support/basics.h"
#include "support/random.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

#define ONES_7 255, 255, 255, 255, 255, 255, 255

const struct universe universes[UNIVERSES] = {
    {"IPv4", RFC3779_IP, 4, {0}, 0},
    {"IPv4", RFC3779_IP, 4, {255, 255, 255, 192}, 0},
    {"IPv4-SAFI:1", RFC3779_IP, 4, {0}, 26},
    {"IPv6", RFC3779_IP, 16, {0}, 0},
    {"IPv6", RFC3779_IP, 16, {ONES_7, ONES_7, 255, 192}, 0},
    {"IPv6", RFC3779_IP, 16, {0x20, 1, 0xd, 0xb8, 0, 0, 0, 0, ONES_7, 224}, 0}, /* across bit 64 */
    {"IPv6", RFC3779_IP, 16, {0x20, 1, 0xd, 0xb8}, 61},
    {"IPv6", RFC3779_IP, 16, {ONES_7, 192}, 64},
    {"AS", RFC3779_AS, 4, {0}, 0},
    {"AS", RFC3779_AS, 4, {127, 255, 255, 224}, 0}, /* across the sign bit */
    {"RDI", RFC3779_AS, 4, {255, 255, 255, 192}, 0},
};

static uint64_t random_word(uint64_t *random)
{
    uint64_t high = random_next(random);

    return high << 32 | random_next(random);
}

uint64_t model_random(uint64_t *random)
{
    uint64_t a = random_word(random);
    uint64_t b = random_word(random);
    uint64_t runs = 0;

    for (uint32_t flips = random_below(random, 6); flips > 0; flips--)
        runs ^= UINT64_MAX << random_below(random, MODEL_SIZE);
    return (uint64_t[]){a, a & b, a | b, runs, ~runs}[random_below(random, 5)];
}

/* The first value that the bit stands for, or the last. */
static void value_at(const struct universe *universe, unsigned bit, bool last,
                     unsigned char out[16])
{
    unsigned carry = bit << universe->step_bits % 8;

    memcpy(out, universe->first, 16);
    for (size_t i = universe->size - universe->step_bits / 8; i > 0; i--, carry >>= 8) {
        carry += out[i - 1];
        out[i - 1] = (unsigned char)carry;
    }
    for (unsigned i = 0; last && i < universe->step_bits; i++)
        out[universe->size - 1 - i / 8] |= (unsigned char)(1U << i % 8);
}

static uint32_t number_in(const unsigned char bytes[16])
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static void write_piece(char *text, const struct universe *universe, unsigned from, unsigned to)
{
    char ends[2][INET6_ADDRSTRLEN];
    unsigned char value[16];
    size_t used = strlen(text);

    for (int i = 0; i < 2; i++) {
        value_at(universe, i == 0 ? from : to, i == 1, value);
        if (universe->kind == RFC3779_AS)
            snprintf(ends[i], sizeof ends[i], "%lu", (unsigned long)number_in(value));
        else
            inet_ntop(universe->size == 4 ? AF_INET : AF_INET6, value, ends[i], sizeof ends[i]);
    }
    NEED(snprintf(text + used, MODEL_TEXT_SIZE - used, "%s%s:%s-%s", used > 0 ? ", " : "",
                  universe->label, ends[0], ends[1]) < (int)(MODEL_TEXT_SIZE - used));
}

static bool has(uint64_t bits, unsigned bit)
{
    return bit < MODEL_SIZE && (bits >> bit & 1) != 0;
}

static unsigned end_of_run(uint64_t bits, unsigned bit)
{
    while (has(bits, bit + 1))
        bit++;
    return bit;
}

void model_write(char text[MODEL_TEXT_SIZE], const struct universe *universe, uint64_t bits,
                 uint64_t *random)
{
    /* An odd stride visits every bit once. */
    unsigned stride = random != NULL ? random_below(random, MODEL_SIZE) | 1 : 1;

    for (unsigned i = 0; i < MODEL_SIZE; i++) {
        unsigned from = i * stride % MODEL_SIZE;
        unsigned to = end_of_run(bits, from);

        if (!has(bits, from) || (random == NULL && has(bits, from - 1)))
            continue;
        write_piece(text, universe, from, random ? from + random_below(random, to - from + 1) : to);
    }
}

rfc3779_set *model_to_set(const struct universe *universe, uint64_t bits, uint64_t *random)
{
    char text[MODEL_TEXT_SIZE] = "";

    model_write(text, universe, bits, random);
    return set_of(text);
}

static bool entry_is(const rfc3779_entry *entry, const struct universe *universe, unsigned from,
                     unsigned to)
{
    unsigned char min[16];
    unsigned char max[16];

    value_at(universe, from, false, min);
    value_at(universe, to, true, max);
    if (strcmp(entry->label, universe->label) != 0)
        return false;
    if (universe->kind == RFC3779_AS)
        return entry->min_number == number_in(min) && entry->max_number == number_in(max);
    return memcmp(entry->min, min, 16) == 0 && memcmp(entry->max, max, 16) == 0;
}

bool model_matches(const struct universe *universe, uint64_t bits, const rfc3779_set *set)
{
    rfc3779_entry entry;
    size_t index = 0;

    for (unsigned bit = 0; bit < MODEL_SIZE; bit++)
        if (has(bits, bit) && !has(bits, bit - 1) &&
            !(rfc3779_set_get(set, index++, &entry) &&
              entry_is(&entry, universe, bit, end_of_run(bits, bit))))
            return false;
    return set != NULL && index == rfc3779_set_count(set);
}
