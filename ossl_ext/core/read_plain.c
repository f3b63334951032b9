/*
 * The reader's fast lane, for what nearly all real entries are: addresses of up to 64 bits, in
 * canonical form. It reports nothing. At any other entry it stops, and read_entries.c judges it.
 */
#include "core/der.h"
#include "core/reader.h"

enum {
    LONGEST_ADDRESS = 3 + sizeof(uint64_t),
    /* With this much input left, no read below can pass its end. */
    LONGEST_ENTRY = 2 + 2 * LONGEST_ADDRESS
};

struct address {
    uint64_t bits; /* with zeros after them */
    uint64_t host; /* ones after them */
};

static inline bool read_address(const unsigned char *at, unsigned most_octets, struct address *out)
{
    unsigned octets = at[1] - 1U;
    unsigned unused = at[2];
    uint64_t word;

    if (at[0] != TAG_BIT_STRING || octets - 1 >= most_octets || unused > 7)
        return false;
    memcpy(&word, at + 3, sizeof word);
    out->bits = big_endian(word) & UINT64_MAX << (64 - 8 * octets);
    out->host = INT64_MAX >> (8 * octets - unused - 1);
    return (out->bits & out->host) == 0;
}

static inline bool read_range(const unsigned char *at, unsigned most_octets, uint64_t *min,
                              uint64_t *max)
{
    struct address first;
    struct address last;

    if (!read_address(at + 2, most_octets, &first) ||
        !read_address(at + 4 + at[3], most_octets, &last) || at[1] != 4 + at[3] + at[5 + at[3]])
        return false;
    *min = first.bits;
    *max = last.bits | last.host;

    bool trimmed = (*min & (first.host + 1)) != 0 && (*max & (last.host + 1)) == 0;
    uint64_t differ = *min ^ *max;
    bool is_prefix = (differ & (differ + 1)) == 0 && (differ & *min) == 0;

    return trimmed && *min < *max && !is_prefix;
}

size_t read_plain_addresses(struct cursor *in, unsigned width, struct list *list)
{
    if (list->count == 0 || cursor_size(*in) < LONGEST_ENTRY)
        return 0;
    unsigned most_octets = width < 64 ? width / 8 : 8;
    const unsigned char *at = in->at;
    const unsigned char *last_start = in->end - LONGEST_ENTRY;
    struct interval *first = &list->items[list->count];
    struct interval *full = &list->items[list->capacity];
    struct interval *out = first;
    uint64_t before = first[-1].max.high;

    for (; at <= last_start && out < full; at += 2 + at[1]) {
        struct address prefix;
        uint64_t min;
        uint64_t max;

        if (read_address(at, most_octets, &prefix)) {
            min = prefix.bits;
            max = prefix.bits | prefix.host;
        } else if (at[0] != TAG_SEQUENCE || !read_range(at, most_octets, &min, &max)) {
            break;
        }
        if (min <= before || min - before == 1)
            break;
        *out++ = (struct interval){{min, 0}, {max, UINT64_MAX}};
        before = max;
    }
    in->at = at;
    list->count += (size_t)(out - first);
    return (size_t)(out - first);
}
