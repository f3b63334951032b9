#include "core/listing.h"

#include "core/error.h"
#include "core/format.h"
#include "core/safi.h"
#include "core/set.h"

enum {
    ENTRY_INDENT = 2,
    LINE_SIZE = 128, /* the longest is a range of an unknown AFI, at 102 */
    USUAL_LINE_SIZE = 28
};

static char *start_line(struct listing *listing, size_t deeper)
{
    size_t indent = listing->indent + deeper;
    char *at = buffer_reserve(&listing->text, indent + LINE_SIZE);

    /* One fixed-size store covers the usual indents without a call. */
    if (at != NULL && indent <= 32)
        memset(at, ' ', 32);
    else if (at != NULL)
        memset(at, ' ', indent);
    return at != NULL ? at + indent : NULL;
}

static void end_line(struct listing *listing, char *at)
{
    *at++ = '\n';
    buffer_commit(&listing->text, at);
}

static char *put_safi(char *out, int safi)
{
    for (const struct safi_name *each = safi_names(); each->name != NULL; each++)
        if (each->safi == safi)
            return stpcpy(out, each->name);
    return put_decimal(stpcpy(out, "Unknown SAFI "), (uint32_t)safi);
}

static char *put_heading(char *out, family_id family)
{
    unsigned afi = family_afi(family);

    if (family_kind(family) == RFC3779_AS)
        return stpcpy(out, family == FAMILY_AS ? "Autonomous System Numbers"
                                               : "Routing Domain Identifiers");
    if (afi == AFI_IPV4 || afi == AFI_IPV6)
        out = stpcpy(out, afi == AFI_IPV4 ? "IPv4" : "IPv6");
    else
        out = put_decimal(stpcpy(out, "Unknown AFI "), afi);
    if (family_safi(family) == NO_SAFI)
        return out;
    return stpcpy(put_safi(stpcpy(out, " ("), family_safi(family)), ")");
}

void listing_add_family(struct listing *listing, family_id family, bool inherit)
{
    bool is_ip = family_kind(family) == RFC3779_IP;
    char *at = start_line(listing, 0);

    if (at == NULL)
        return;
    end_line(listing, stpcpy(put_heading(at, family), inherit && is_ip ? ": inherit" : ":"));
    at = inherit && !is_ip ? start_line(listing, ENTRY_INDENT) : NULL;
    if (at != NULL)
        end_line(listing, stpcpy(at, "inherit"));
}

/* OpenSSL shortens only the zeros at the end. */
static char *put_listed_ipv6(char *out, struct point address)
{
    unsigned groups = (min_bits(address) + 15) / 16;

    out = put_groups(out, address, 0, groups);
    out[0] = out[1] = ':';
    return groups < 8 ? out + 2 : out;
}

/* An address of an unknown AFI: its octets, and the number of unused bits. */
static char *put_bit_string(char *out, struct point address, unsigned bits)
{
    static const char hex[] = "0123456789abcdef";
    unsigned char octets[POINT_BYTES];

    point_to_bytes(prefix_around(address, bits).min, octets, sizeof octets);
    for (unsigned i = 0; i < (bits + 7) / 8; i++) {
        if (i > 0)
            *out++ = ':';
        *out++ = hex[octets[i] >> 4];
        *out++ = hex[octets[i] & 0xf];
    }
    *out++ = '[';
    out = put_octet(out, -bits % 8);
    *out++ = ']';
    return out;
}

static inline char *put_listed_address(char *out, unsigned afi, struct point address, unsigned bits)
{
    if (afi == AFI_IPV4)
        return put_ipv4(out, address);
    return afi == AFI_IPV6 ? put_listed_ipv6(out, address) : put_bit_string(out, address, bits);
}

static inline char *put_addresses(char *out, unsigned afi, const struct spelling *entry)
{
    out = put_listed_address(out, afi, entry->span.min, entry->min_bits);
    *out++ = entry->is_range ? '-' : '/';
    return entry->is_range ? put_listed_address(out, afi, entry->span.max, entry->max_bits)
                           : put_octet(out, entry->min_bits);
}

void listing_add_entry(struct listing *listing, family_id family, const struct spelling *entry)
{
    char *at = start_line(listing, ENTRY_INDENT);

    if (at != NULL)
        end_line(listing, family_kind(family) == RFC3779_IP
                              ? put_addresses(at, family_afi(family), entry)
                              : put_numbers(at, &entry->span, entry->is_range));
}

void listing_add_fault(struct listing *listing, const char *message)
{
    char *at = start_line(listing, 0);

    if (at == NULL)
        return;
    buffer_commit(&listing->text, stpcpy(at, "Invalid: "));
    buffer_puts(&listing->text, message);
    buffer_puts(&listing->text, "\n");
}

static void listing_add_set(struct listing *listing, const rfc3779_set *set)
{
    buffer_reserve(&listing->text, set->entries * (listing->indent + USUAL_LINE_SIZE));
    for (size_t i = 0; i < set->count; i++) {
        const struct family *family = &set->families[i];

        listing_add_family(listing, family->id, family->list == NULL);
        for (size_t j = 0; family->list != NULL && j < family->list->count; j++) {
            struct spelling entry = canonical_spelling(family->id, &family->list->items[j]);

            listing_add_entry(listing, family->id, &entry);
        }
    }
}

char *rfc3779_set_to_listing(const rfc3779_set *set, rfc3779_error **error)
{
    struct listing listing = {0};

    if (!require(set, "set", error))
        return NULL;
    listing_add_set(&listing, set);
    return buffer_finish(&listing.text, error);
}
