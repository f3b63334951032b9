/* Canonical DER from a set. */
#include "core/buffer.h"
#include "core/der.h"
#include "core/error.h"
#include "core/set.h"
#include "core/spelling.h"

#include <stdlib.h>

enum {
    LONGEST_ENTRY = 2 + 2 * (3 + POINT_BYTES)
};

static unsigned char *put_bits(unsigned char *out, struct point address, unsigned bits)
{
    unsigned octets = (bits + 7) / 8;

    out[0] = TAG_BIT_STRING;
    out[1] = (unsigned char)(1 + octets);
    out[2] = (unsigned char)(8 * octets - bits);
    point_to_bytes(prefix_around(address, bits).min, out + 3, POINT_BYTES);
    return out + 3 + octets;
}

static unsigned char *put_integer(unsigned char *out, uint64_t number)
{
    unsigned octets = 1;

    while (number >> (8 * octets - 1) != 0)
        octets++;
    *out++ = TAG_INTEGER;
    *out++ = (unsigned char)octets;
    while (octets > 0)
        *out++ = (unsigned char)(number >> 8 * --octets);
    return out;
}

static unsigned char *put_end(unsigned char *out, family_id family, struct point end, unsigned bits)
{
    return family_kind(family) == RFC3779_IP ? put_bits(out, end, bits)
                                             : put_integer(out, point_to_u32(end));
}

static unsigned char *put_entry(unsigned char *out, family_id family, const struct interval *span)
{
    struct spelling entry = canonical_spelling(family, span);

    if (!entry.is_range)
        return put_end(out, family, span->min, entry.min_bits);
    unsigned char *end = put_end(out + 2, family, span->min, entry.min_bits);

    end = put_end(end, family, span->max, entry.max_bits);
    out[0] = TAG_SEQUENCE;
    out[1] = (unsigned char)(end - out - 2);
    return end;
}

static void write_choice(struct buffer *out, const struct family *family)
{
    size_t choice = der_open(out, family->list != NULL ? TAG_SEQUENCE : TAG_NULL);

    for (size_t i = 0; family->list != NULL && i < family->list->count; i++) {
        unsigned char *at = (unsigned char *)buffer_reserve(out, LONGEST_ENTRY);

        if (at != NULL)
            buffer_commit(out, (char *)put_entry(at, family->id, &family->list->items[i]));
    }
    der_close(out, choice);
}

static void write_address_family(struct buffer *out, family_id family)
{
    unsigned afi = family_afi(family);
    int safi = family_safi(family);
    const unsigned char element[] = {TAG_OCTET_STRING, safi == NO_SAFI ? 2 : 3,
                                     (unsigned char)(afi >> 8), (unsigned char)afi,
                                     (unsigned char)safi};

    buffer_append(out, element, 2U + element[1]);
}

static void write_family(struct buffer *out, const struct family *family)
{
    size_t member;

    if (family_kind(family->id) == RFC3779_IP) {
        member = der_open(out, TAG_SEQUENCE);
        write_address_family(out, family->id);
    } else {
        member = der_open(out, family->id == FAMILY_AS ? TAG_ASNUM : TAG_RDI);
    }
    write_choice(out, family);
    der_close(out, member);
}

static bool check_count(const rfc3779_set *set, rfc3779_kind kind, rfc3779_error **error)
{
    size_t entries = 0;

    for (size_t i = 0; i < set->count; i++)
        if (family_kind(set->families[i].id) == kind)
            entries += family_entries(&set->families[i]);
    if (entries == 0)
        return FAIL(error, RFC3779_ERR_ARGUMENT, "there are no %s to encode",
                    kind == RFC3779_IP ? "IP addresses" : "AS numbers or RDIs");
    return entries <= RFC3779_MAX_ENTRIES ||
           FAIL(error, RFC3779_ERR_LIMIT, "the extension would pass the limit of %d entries",
                RFC3779_MAX_ENTRIES);
}

unsigned char *rfc3779_set_to_der(const rfc3779_set *set, rfc3779_kind kind, size_t *size,
                                  rfc3779_error **error)
{
    struct buffer out = {0};

    if (!require(set, "set", error) || !require(size, "size", error) ||
        !require_kind(kind, error) || !check_count(set, kind, error))
        return NULL;
    size_t whole = der_open(&out, TAG_SEQUENCE);

    for (size_t i = 0; i < set->count; i++)
        if (family_kind(set->families[i].id) == kind)
            write_family(&out, &set->families[i]);
    der_close(&out, whole);
    if (out.size > RFC3779_MAX_DER) {
        free(out.data);
        FAIL(error, RFC3779_ERR_LIMIT, "the extension would pass the limit of %d bytes",
             RFC3779_MAX_DER);
        return NULL;
    }
    *size = out.size;
    return (unsigned char *)buffer_finish(&out, error);
}
