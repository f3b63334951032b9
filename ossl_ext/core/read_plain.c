/*
 * The reader's fast lane, for what nearly all real entries are: AS numbers, and addresses of up to
 * 64 bits, in canonical form. It reports nothing. At any other entry it stops, and read_entries.c
 * judges that one. Values here are the high halves of points.
 */
#include "core/der.h"
#include "core/reader.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))

enum {
    LONGEST_END = 3 + sizeof(uint64_t),
    /* With this much input left, no read below can pass its end. */
    LONGEST_ENTRY = 2 + 2 * LONGEST_END,
    NUMBERS = 0 /* in place of the most octets that an address may have */
};

/* A prefix, a number, or one end of a range. */
struct end {
    uint64_t bits; /* with zeros after them */
    uint64_t host; /* ones after them */
};

/* clang-format off */
#define HOST(octets, unused) (INT64_MAX >> (8 * (octets) - (unused) - 1))
#define MASKS(octets, unused) {HOST(octets, unused), HOST(octets, unused) ^ HOST(octets, 0)}
#define ROW(n) {MASKS(n, 0), MASKS(n, 1), MASKS(n, 2), MASKS(n, 3), \
                MASKS(n, 4), MASKS(n, 5), MASKS(n, 6), MASKS(n, 7)}
/* clang-format on */

/* By a BIT STRING's octets, less one, and unused bits: a look-up is cheaper than the shifts. */
static const struct masks {
    uint64_t host, padding;
} masks[8][8] = {ROW(1), ROW(2), ROW(3), ROW(4), ROW(5), ROW(6), ROW(7), ROW(8)};

static ALWAYS_INLINE uint64_t load(const unsigned char *at)
{
    uint64_t word;

    memcpy(&word, at, sizeof word);
    return big_endian(word);
}

static ALWAYS_INLINE bool read_address(const unsigned char *at, unsigned most_octets,
                                       struct end *out)
{
    size_t row = (size_t)at[1] - 2;

    if (at[0] != TAG_BIT_STRING || row >= most_octets || at[2] > 7)
        return false;
    const struct masks *mask = &masks[row][at[2]];
    uint64_t word = load(at + 3);

    *out = (struct end){word & ~mask->host, mask->host};
    return (word & mask->padding) == 0;
}

/* Up to four octets, not negative, and with a 1 among the first nine bits so not padded. */
static ALWAYS_INLINE bool read_number(const unsigned char *at, struct end *out)
{
    uint64_t word = load(at + 2);

    if (at[0] != TAG_INTEGER || at[1] - 1U >= 4 || at[2] >= 0x80 || word >> 55 == 0)
        return false;
    *out = (struct end){word >> (64 - 8 * at[1]) << 32, UINT32_MAX};
    return true;
}

static ALWAYS_INLINE bool read_end(const unsigned char *at, unsigned most_octets, struct end *out)
{
    return most_octets == NUMBERS ? read_number(at, out) : read_address(at, most_octets, out);
}

static ALWAYS_INLINE bool is_canonical_range(struct end first, struct end last)
{
    uint64_t max = last.bits | last.host;
    uint64_t differ = first.bits ^ max;
    bool is_trimmed = (first.bits & (first.host + 1)) != 0 && (max & (last.host + 1)) == 0;
    bool is_prefix = (differ & ((differ + 1) | first.bits)) == 0;

    return is_trimmed && first.bits < max && !is_prefix;
}

static ALWAYS_INLINE bool read_entry(const unsigned char *at, unsigned most_octets,
                                     struct end *first, struct end *last)
{
    if (at[0] != TAG_SEQUENCE) {
        if (!read_end(at, most_octets, first))
            return false;
        *last = *first;
        return true;
    }
    if (!read_end(at + 2, most_octets, first) || !read_end(at + 4 + at[3], most_octets, last) ||
        at[1] != 4 + at[3] + at[5 + at[3]])
        return false;
    return most_octets == NUMBERS ? first->bits < last->bits : is_canonical_range(*first, *last);
}

static ALWAYS_INLINE size_t read_run(struct cursor *in, unsigned most_octets, struct list *list)
{
    const unsigned char *at = in->at;
    const unsigned char *last_start = in->end - LONGEST_ENTRY;
    struct interval *start = &list->items[list->count];
    struct interval *full = &list->items[list->capacity];
    struct interval *out = start;
    uint64_t before = start[-1].max.high;

    while (at <= last_start && out < full) {
        const unsigned char *next = at + 2 + at[1];
        struct end first;
        struct end last;

        if (!read_entry(at, most_octets, &first, &last) || first.bits <= before ||
            first.bits - before == 1)
            break;
        before = last.bits | last.host;
        *out++ = (struct interval){{first.bits, 0}, {before, UINT64_MAX}};
        at = next;
    }
    in->at = at;
    list->count += (size_t)(out - start);
    return (size_t)(out - start);
}

/* Three copies of the loop, each with its constants folded in. */
size_t read_plain(struct cursor *in, family_id family, struct list *list)
{
    if (list->count == 0 || cursor_size(*in) < LONGEST_ENTRY)
        return 0;
    if (family_kind(family) == RFC3779_AS)
        return read_run(in, NUMBERS, list);
    return family_width(family) == 32 ? read_run(in, 4, list) : read_run(in, 8, list);
}
