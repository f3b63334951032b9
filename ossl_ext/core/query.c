/* Questions to a set: what is in it, and is this in it. */
#include "core/format.h"
#include "core/set.h"

#include <netinet/in.h>
#include <sys/socket.h>

size_t rfc3779_set_count(const rfc3779_set *set)
{
    return set != NULL ? set->entries : 0;
}

static const struct family *family_of_entry(const rfc3779_set *set, size_t index)
{
    size_t from = 0;
    size_t to = set->count;

    while (to - from > 1) {
        size_t middle = from + (to - from) / 2;

        if (set->families[middle].first <= index)
            from = middle;
        else
            to = middle;
    }
    return &set->families[from];
}

static void describe(rfc3779_entry *entry, family_id family, const struct interval *span)
{
    _Static_assert(sizeof entry->text >= VALUE_SIZE, "the text fits");

    *put_value(entry->text, family, span) = '\0';
    if (entry->kind == RFC3779_AS) {
        entry->min_number = point_to_u32(span->min);
        entry->max_number = point_to_u32(span->max);
        return;
    }
    entry->prefix_length = interval_prefix_length(span);
    point_to_bytes(span->min, entry->min, family_width(family) / 8);
    point_to_bytes(span->max, entry->max, family_width(family) / 8);
}

bool rfc3779_set_get(const rfc3779_set *set, size_t index, rfc3779_entry *entry)
{
    if (index >= rfc3779_set_count(set) || entry == NULL)
        return false;
    const struct family *family = family_of_entry(set, index);

    *entry = (rfc3779_entry){.kind = family_kind(family->id),
                             .inherit = family->list == NULL,
                             .rdi = family->id == FAMILY_RDI,
                             .afi = family_afi(family->id),
                             .safi = family_safi(family->id),
                             .prefix_length = -1,
                             .text = "inherit"};
    family_label(entry->label, family->id);
    if (family->list != NULL)
        describe(entry, family->id, &family->list->items[index - family->first]);
    return true;
}

/* The longest run of addresses from the start of `rest` that is a prefix. */
static struct interval first_prefix(struct interval rest)
{
    unsigned bits = min_bits(rest.min);

    while (point_less(rest.max, prefix_around(rest.min, bits).max))
        bits++;
    return prefix_around(rest.min, bits);
}

bool rfc3779_entry_prefix(const rfc3779_entry *entry, size_t index, rfc3779_entry *prefix)
{
    if (entry == NULL || prefix == NULL || entry->kind != RFC3779_IP || entry->inherit ||
        entry->afi > UINT16_MAX)
        return false;
    family_id family = family_of(entry->afi, NO_SAFI);
    unsigned width = family_width(family);
    struct interval rest = interval_between(point_from_bytes(entry->min, width / 8),
                                            point_from_bytes(entry->max, width / 8), width);

    if (point_less(rest.max, rest.min))
        return false;
    struct interval span = first_prefix(rest);

    for (; index > 0; index--) {
        if (point_equal(span.max, rest.max))
            return false;
        rest.min = point_next(span.max);
        span = first_prefix(rest);
    }
    *prefix = *entry;
    describe(prefix, family, &span);
    return true;
}

static bool holds(const rfc3779_set *set, family_id id, struct interval span)
{
    const struct family *family = set != NULL ? set_find(set, id) : NULL;

    return family != NULL && family->list != NULL && list_holds(family->list, &span);
}

bool rfc3779_set_holds_prefix(const rfc3779_set *set, const void *address, size_t size,
                              unsigned prefix_length)
{
    if (address == NULL || (size != 4 && size != 16) || prefix_length > 8 * size)
        return false;
    struct point first = point_from_bytes(address, size);
    struct interval prefix = prefix_around(first, prefix_length);

    return point_equal(prefix.min, first) &&
           holds(set, size == 4 ? FAMILY_IPV4 : FAMILY_IPV6, prefix);
}

bool rfc3779_set_holds_address(const rfc3779_set *set, const struct sockaddr *address)
{
    const struct sockaddr_in *ipv4 = (const void *)address;
    const struct sockaddr_in6 *ipv6 = (const void *)address;

    if (address != NULL && address->sa_family == AF_INET)
        return rfc3779_set_holds_prefix(set, &ipv4->sin_addr, 4, 32);
    if (address == NULL || address->sa_family != AF_INET6)
        return false;
    if (IN6_IS_ADDR_V4MAPPED(&ipv6->sin6_addr))
        return rfc3779_set_holds_prefix(set, ipv6->sin6_addr.s6_addr + 12, 4, 32);
    return rfc3779_set_holds_prefix(set, &ipv6->sin6_addr, 16, 128);
}

bool rfc3779_set_holds_as(const rfc3779_set *set, uint32_t number)
{
    return holds(set, FAMILY_AS, prefix_around(point_from_u32(number), 32));
}
