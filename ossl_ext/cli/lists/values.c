#include "cli/lists/values.h"

#include "cli/base/memory.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_VALUE = 64
};

rfc3779_set *set_if_valid(const char *text)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = rfc3779_set_from_text(text, &error);

    unless_out_of_memory(error);
    rfc3779_error_free(error);
    return set;
}

bool is_resource(const char *text)
{
    rfc3779_set *set = set_if_valid(text);
    bool is_valid = set != NULL;

    rfc3779_set_free(set);
    return is_valid;
}

/* It is no prefix, range or list, and has neither a label such as IPv4 or RDI nor "inherit". */
static bool is_single_value(const char *text)
{
    return strpbrk(text, "/-,\n") == NULL && strpbrk(text, "iIvV") == NULL;
}

bool parse_value(struct span span, struct value *out)
{
    char text[LONGEST_VALUE];
    rfc3779_entry entry;

    span = trimmed(span);
    struct span rest = span;
    bool has_as_label = take_text(&rest, "AS");

    if (rest.end - rest.at >= LONGEST_VALUE - 2)
        return false;
    snprintf(text, sizeof text, "%s%.*s", has_as_label ? "AS" : "", SPAN(rest));
    rfc3779_set *set = is_single_value(text) ? set_if_valid(text) : NULL;
    bool found = rfc3779_set_get(set, 0, &entry);

    rfc3779_set_free(set);
    if (!found)
        return false;
    *out = (struct value){entry.afi == 2 ? 16 : 4, .is_address = entry.kind == RFC3779_IP,
                          .has_as_label = has_as_label};
    memcpy(out->bytes, out->is_address ? (void *)entry.min : &(uint32_t){htonl(entry.min_number)},
           out->size);
    return true;
}

bool is_less(const struct value *a, const struct value *b)
{
    return a->is_address == b->is_address && a->size == b->size &&
           memcmp(a->bytes, b->bytes, a->size) < 0;
}

static bool bit_at(const struct value *value, size_t index)
{
    return value->bytes[index / 8] >> (7 - index % 8) & 1;
}

/* Returns how many leading bits equal `lead`, or -1 if any later bit equals it too. */
static int count_leading_bits(const struct value *value, bool lead)
{
    size_t count = 0;

    while (count < 8 * value->size && bit_at(value, count) == lead)
        count++;
    for (size_t i = count; i < 8 * value->size; i++)
        if (bit_at(value, i) == lead)
            return -1;
    return value->is_address ? (int)count : -1;
}

int mask_length(const struct value *mask)
{
    return count_leading_bits(mask, true);
}

bool is_mask_or_wildcard(const struct value *value)
{
    return count_leading_bits(value, true) >= 0 ||
           (value->size == 4 && count_leading_bits(value, false) >= 0);
}

/* The caller frees the result. */
static char *text_of(const struct value *value)
{
    char text[INET6_ADDRSTRLEN] = "";
    uint32_t number;

    memcpy(&number, value->bytes, sizeof number);
    if (!value->is_address)
        return text_new("AS%u", ntohl(number));
    inet_ntop(value->size == 4 ? AF_INET : AF_INET6, value->bytes, text, sizeof text);
    return text_new("%s", text);
}

char *range_from_count(const struct value *start, struct span count)
{
    struct value last = *start;
    unsigned carry = 0;

    errno = 0;
    unsigned long long more = is_number(count) ? strtoull(count.at, NULL, 10) : 0;

    if (more-- == 0 || errno != 0)
        return NULL;
    for (size_t i = last.size; i-- > 0; more >>= 8, carry >>= 8) {
        carry += last.bytes[i] + (unsigned)(more & 0xff);
        last.bytes[i] = (unsigned char)carry;
    }
    if (more != 0 || carry != 0)
        return NULL;
    char *ends[] = {text_of(start), text_of(&last)};
    char *range = text_new("%s-%s", ends[0], ends[1]);

    free(ends[0]);
    free(ends[1]);
    return range;
}
