/*
 * Points and intervals of 128 bits, which serve every family.
 *
 * A narrower value sits in the top bits. The bits below it are zeros in an interval's min and ones
 * in its max, so order, adjacency and prefix tests need not know the width.
 */
#ifndef CORE_INTERVAL_H
#define CORE_INTERVAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    POINT_BITS = 128,
    POINT_BYTES = 16
};

struct point {
    uint64_t high, low;
};

struct interval {
    struct point min, max;
};

static inline bool point_less(struct point a, struct point b)
{
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

static inline bool point_equal(struct point a, struct point b)
{
    return a.high == b.high && a.low == b.low;
}

static inline struct point point_next(struct point p)
{
    return (struct point){p.high + (p.low == UINT64_MAX), p.low + 1};
}

static inline struct point point_previous(struct point p)
{
    return (struct point){p.high - (p.low == 0), p.low - 1};
}

/* Ones in every bit after the first `bits`. */
static inline struct point host_mask(unsigned bits)
{
    if (bits < 64)
        return (struct point){UINT64_MAX >> bits, UINT64_MAX};
    return (struct point){0, bits < POINT_BITS ? UINT64_MAX >> (bits - 64) : 0};
}

/* The prefix of that length in which `p` lies. */
static inline struct interval prefix_around(struct point p, unsigned bits)
{
    struct point host = host_mask(bits);

    return (struct interval){{p.high & ~host.high, p.low & ~host.low},
                             {p.high | host.high, p.low | host.low}};
}

/* How many bits remain of a range's min without its trailing zeros (RFC 3779 2.2.3.9). */
static inline unsigned min_bits(struct point p)
{
    if (p.low != 0)
        return POINT_BITS - (unsigned)__builtin_ctzll(p.low);
    return p.high != 0 ? 64 - (unsigned)__builtin_ctzll(p.high) : 0;
}

/* How many bits remain of a range's max without its trailing ones. */
static inline unsigned max_bits(struct point p)
{
    return min_bits((struct point){~p.high, ~p.low});
}

/* The length of the prefix that equals the interval, or -1 (RFC 3779 2.2.3.7). */
static inline int interval_prefix_length(const struct interval *span)
{
    struct point differ = {span->min.high ^ span->max.high, span->min.low ^ span->max.low};
    unsigned bits = max_bits(differ);

    return point_equal(differ, host_mask(bits)) && min_bits(span->min) <= bits ? (int)bits : -1;
}

/* Whether at least one value lies between an interval's `max` and a later one's `min`. */
static inline bool gap_between(struct point max, struct point min)
{
    return point_less(max, min) && !point_equal(point_next(max), min);
}

static inline struct point point_from_u32(uint32_t value)
{
    return (struct point){(uint64_t)value << 32, 0};
}

static inline uint32_t point_to_u32(struct point p)
{
    return (uint32_t)(p.high >> 32);
}

/* From the first value to the last, both `width` bits wide. */
static inline struct interval interval_between(struct point first, struct point last,
                                               unsigned width)
{
    return (struct interval){first, prefix_around(last, width).max};
}

/* Converts between host and network order. */
static inline uint64_t big_endian(uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

/* `size` is at most POINT_BYTES. */
static inline struct point point_from_bytes(const void *bytes, size_t size)
{
    uint64_t words[2] = {0, 0};

    memcpy(words, bytes, size);
    return (struct point){big_endian(words[0]), big_endian(words[1])};
}

static inline void point_to_bytes(struct point p, void *bytes, size_t size)
{
    uint64_t words[2] = {big_endian(p.high), big_endian(p.low)};

    memcpy(bytes, words, size);
}

#endif
