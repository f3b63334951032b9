#include "core/format.h"

#include "core/error.h"
#include "core/set.h"

#include <stdio.h>

/* clang-format off */
#define LENGTH(n) ((n) < 10 ? 1 : (n) < 100 ? 2 : 3)
#define PADDED(n) ((n) * (LENGTH(n) == 1 ? 100 : LENGTH(n) == 2 ? 10 : 1))
#define OCTET(n) {'0' + PADDED(n) / 100, '0' + PADDED(n) / 10 % 10, '0' + PADDED(n) % 10, LENGTH(n)}
#define OCTETS_4(n) OCTET(n), OCTET((n) + 1), OCTET((n) + 2), OCTET((n) + 3)
#define OCTETS_16(n) OCTETS_4(n), OCTETS_4((n) + 4), OCTETS_4((n) + 8), OCTETS_4((n) + 12)
#define OCTETS_64(n) OCTETS_16(n), OCTETS_16((n) + 16), OCTETS_16((n) + 32), OCTETS_16((n) + 48)
/* clang-format on */

const char octet_digits[256][4] = {OCTETS_64(0), OCTETS_64(64), OCTETS_64(128), OCTETS_64(192)};

enum {
    GROUPS = 8
};

char *put_decimal(char *out, uint32_t number)
{
    char *end = out + 1;

    for (uint32_t rest = number; rest >= 10; rest /= 10)
        end++;
    for (char *at = end; at > out; number /= 10)
        *--at = (char)('0' + number % 10);
    return end;
}

static unsigned group_at(struct point address, unsigned index)
{
    return (index < 4 ? address.high : address.low) >> 16 * (3 - index % 4) & 0xffff;
}

static char *put_group(char *out, unsigned group)
{
    static const char hex[] = "0123456789abcdef";
    unsigned digits = 1U + (group > 0xf) + (group > 0xff) + (group > 0xfff);

    /* Always four digits, leading zeros shifted out: no branch to mispredict. */
    group <<= 4 * (4 - digits);
    out[0] = hex[group >> 12];
    out[1] = hex[group >> 8 & 0xf];
    out[2] = hex[group >> 4 & 0xf];
    out[3] = hex[group & 0xf];
    return out + digits;
}

char *put_groups(char *out, struct point address, unsigned from, unsigned to)
{
    for (unsigned i = from; i < to; i++) {
        if (i > from)
            *out++ = ':';
        out = put_group(out, group_at(address, i));
    }
    return out;
}

/* RFC 5952 4.2: "::" replaces the first longest run of two or more zero groups. */
static char *put_ipv6(char *out, struct point address)
{
    unsigned longest = 0;
    unsigned end = 0;

    for (unsigned i = 0, run = 0; i < GROUPS; i++) {
        run = group_at(address, i) == 0 ? run + 1 : 0;
        if (run > longest) {
            longest = run;
            end = i + 1;
        }
    }
    if (longest < 2)
        return put_groups(out, address, 0, GROUPS);
    out = put_groups(out, address, 0, end - longest);
    *out++ = ':';
    *out++ = ':';
    return put_groups(out, address, end, GROUPS);
}

static char *put_address(char *out, family_id family, struct point address)
{
    return family_afi(family) == AFI_IPV4 ? put_ipv4(out, address) : put_ipv6(out, address);
}

char *put_numbers(char *out, const struct interval *span, bool as_range)
{
    out = put_decimal(out, point_to_u32(span->min));
    if (!as_range)
        return out;
    *out++ = '-';
    return put_decimal(out, point_to_u32(span->max));
}

char *put_value(char *out, family_id family, const struct interval *span)
{
    if (family_kind(family) == RFC3779_AS)
        return put_numbers(out, span, point_to_u32(span->min) != point_to_u32(span->max));
    int length = interval_prefix_length(span);

    out = put_address(out, family, span->min);
    *out++ = length >= 0 ? '/' : '-';
    return length >= 0 ? put_octet(out, (unsigned)length) : put_address(out, family, span->max);
}

const char *family_label(char out[LABEL_SIZE], family_id family)
{
    unsigned afi = family_afi(family);
    char *end;

    if (family_kind(family) == RFC3779_AS)
        end = stpcpy(out, family == FAMILY_AS ? "AS" : "RDI");
    else if (afi == AFI_IPV4 || afi == AFI_IPV6)
        end = stpcpy(out, afi == AFI_IPV4 ? "IPv4" : "IPv6");
    else
        end = put_decimal(stpcpy(out, "AFI-"), afi);
    if (family_safi(family) != NO_SAFI)
        end = put_decimal(stpcpy(end, "-SAFI:"), (uint32_t)family_safi(family));
    *end = '\0';
    return out;
}

static void format_family(struct buffer *out, const struct family *family, size_t most)
{
    char label[LABEL_SIZE];

    family_label(label, family->id);
    for (size_t i = 0; i < family_entries(family) && family->first + i < most; i++) {
        char *at = buffer_reserve(out, sizeof ", :" + LABEL_SIZE + VALUE_SIZE);

        if (at == NULL)
            return;
        at = stpcpy(family->first + i > 0 ? stpcpy(at, ", ") : at, label);
        *at++ = ':';
        buffer_commit(out, family->list != NULL ? put_value(at, family->id, &family->list->items[i])
                                                : stpcpy(at, "inherit"));
    }
}

void format_set(struct buffer *out, const rfc3779_set *set, size_t most)
{
    char rest[sizeof " and 18446744073709551615 more"];

    for (size_t i = 0; i < set->count; i++)
        format_family(out, &set->families[i], most);
    if (set->entries > most) {
        snprintf(rest, sizeof rest, " and %zu more", set->entries - most);
        buffer_puts(out, rest);
    }
}

char *rfc3779_set_to_text(const rfc3779_set *set, rfc3779_error **error)
{
    struct buffer out = {0};

    if (!require(set, "set", error))
        return NULL;
    format_set(&out, set, SIZE_MAX);
    return buffer_finish(&out, error);
}
