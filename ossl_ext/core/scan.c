#include "core/scan.h"

static const char not_ipv6[] = "is not an IPv6 address, prefix or range";

const char *scan_ipv4(struct span *text, struct written_address *out)
{
    uint32_t value = 0;
    unsigned bits = 0;

    do {
        uint64_t octet;

        /* Leading zeros are decimal, as in OpenSSL. */
        if (bits == 32 || !scan_number(text, 10, &octet))
            return "is not an IPv4 address, prefix or range";
        if (octet > UINT8_MAX)
            return "has an octet above 255";
        bits += 8;
        value |= (uint32_t)octet << (32 - bits);
    } while (scan_char(text, '.'));
    *out = (struct written_address){point_from_u32(value), bits};
    return NULL;
}

/*
 * Reads one group, or the IPv4 address that may stand for the last two groups. Returns its size, or
 * 0.
 */
static size_t scan_group(struct span *text, unsigned char out[4])
{
    struct span start = *text;
    struct written_address tail;
    uint64_t group;

    if (!scan_number(text, 16, &group))
        return 0;
    if (scan_char(text, '.')) {
        *text = start;
        if (scan_ipv4(text, &tail) != NULL || tail.bits != 32)
            return 0;
        point_to_bytes(tail.value, out, 4);
        return 4;
    }
    out[0] = (unsigned char)(group >> 8);
    out[1] = (unsigned char)group;
    return text->at - start.at <= 4 ? 2 : 0;
}

/* Reads the groups on one side of "::", if any. Returns false if they are malformed. */
static bool scan_groups(struct span *text, unsigned char out[POINT_BYTES], size_t *size,
                        bool *ended_in_ipv4)
{
    *size = 0;
    if (text->at == text->end || digit_value(text->at[0]) == 16)
        return true;
    for (;;) {
        unsigned char group[4];
        size_t taken = scan_group(text, group);

        if (taken == 0 || *size + taken > POINT_BYTES)
            return false;
        memcpy(out + *size, group, taken);
        *size += taken;
        *ended_in_ipv4 = taken == 4;

        struct span ahead = *text;

        if (*ended_in_ipv4 || scan_word(&ahead, "::") || !scan_char(text, ':'))
            return true;
    }
}

const char *scan_ipv6(struct span *text, struct written_address *out)
{
    unsigned char head[POINT_BYTES] = {0};
    unsigned char tail[POINT_BYTES];
    size_t size;
    size_t tail_size;
    bool dotted = false;

    if (!scan_groups(text, head, &size, &dotted))
        return not_ipv6;
    if (!dotted && scan_word(text, "::")) {
        if (!scan_groups(text, tail, &tail_size, &dotted) || size + tail_size >= POINT_BYTES)
            return not_ipv6;
        memcpy(head + POINT_BYTES - tail_size, tail, tail_size);
        size = POINT_BYTES;
    }
    if (size == 0 || (dotted && size < POINT_BYTES))
        return not_ipv6;
    *out = (struct written_address){point_from_bytes(head, sizeof head), 8 * (unsigned)size};
    return NULL;
}

const char *scan_as_number(struct span *text, uint32_t *out)
{
    static const char not_number[] = "is not an AS number or range";
    uint64_t number;
    uint64_t low;

    scan_word(text, "as");
    if (!scan_number(text, 10, &number))
        return not_number;
    if (scan_char(text, '.')) { /* asdot, RFC 5396 */
        if (!scan_number(text, 10, &low) || scan_char(text, '.'))
            return not_number;
        if (number > UINT16_MAX || low > UINT16_MAX)
            return "has an asdot half above 65535";
        number = number << 16 | low;
    }
    *out = (uint32_t)number;
    return number > UINT32_MAX ? "has a number above 4294967295" : NULL;
}
