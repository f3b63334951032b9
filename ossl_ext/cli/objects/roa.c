/* Route origin authorizations: RFC 9582. */
#include "cli/base/memory.h"
#include "cli/objects/object_type.h"
#include "x509/compat.h"

#include <openssl/asn1t.h>

#include <arpa/inet.h>
#include <string.h>

static const char rule[] = "RFC 9582 4";

typedef struct {
    ASN1_OCTET_STRING *address; /* the content of a BIT STRING, whose padding OpenSSL would clear */
    ASN1_INTEGER *max_length;
} roa_address;

typedef struct {
    ASN1_OCTET_STRING *afi;
    OPENSSL_STACK *addresses;
} roa_family;

typedef struct {
    ASN1_INTEGER *version, *origin;
    OPENSSL_STACK *families;
} roa;

/* clang-format off */
ASN1_SEQUENCE(roa_address) = {
    ASN1_EX_TYPE(ASN1_TFLG_IMPTAG | ASN1_TFLG_UNIVERSAL, V_ASN1_BIT_STRING,
                 roa_address, address, ASN1_OCTET_STRING),
    ASN1_OPT(roa_address, max_length, ASN1_INTEGER),
} static_ASN1_SEQUENCE_END(roa_address)

ASN1_SEQUENCE(roa_family) = {
    ASN1_SIMPLE(roa_family, afi, ASN1_OCTET_STRING),
    ASN1_SEQUENCE_OF(roa_family, addresses, roa_address),
} static_ASN1_SEQUENCE_END(roa_family)

ASN1_SEQUENCE(roa) = {
    ASN1_EXP_OPT(roa, version, ASN1_INTEGER, 0),
    ASN1_SIMPLE(roa, origin, ASN1_INTEGER),
    ASN1_SEQUENCE_OF(roa, families, roa_family),
} static_ASN1_SEQUENCE_END(roa)

struct roa_reader {
    struct payload *out;
    rfc3779_builder *builder;
    struct buffer detail;
    bool seen[2];
};
/* clang-format on */

struct prefix {
    unsigned char address[16];
    unsigned length;
    bool has_padding_set;
};

/* The first octet counts the unused bits of the last (X.690 8.6.2). */
static bool read_prefix(const ASN1_OCTET_STRING *bits, unsigned size, struct prefix *out)
{
    const unsigned char *octets = ASN1_STRING_get0_data(bits);
    size_t count = string_size(bits);

    if (count == 0 || count - 1 > size || octets[0] > (count > 1 ? 7 : 0))
        return false;
    *out = (struct prefix){.length = 8 * (unsigned)(count - 1) - octets[0]};
    memcpy(out->address, octets + 1, count - 1);
    if (octets[0] > 0) {
        out->address[count - 2] &= (unsigned char)(0xff << octets[0]);
        out->has_padding_set = out->address[count - 2] != octets[count - 1];
    }
    return true;
}

static bool add_address(struct roa_reader *reader, const roa_address *entry, unsigned size)
{
    static const unsigned char mapped[12] = {[10] = 0xff, 0xff};
    struct prefix prefix;
    char text[INET6_ADDRSTRLEN];
    uint32_t max_length;

    if (!read_prefix(entry->address, size, &prefix))
        return payload_refuse(reader->out, rule, "has a prefix that does not fit in %u bits",
                              8 * size);
    const unsigned char *address = prefix.address;
    unsigned length = prefix.length;

    inet_ntop(size == 4 ? AF_INET : AF_INET6, address, text, sizeof text);
    if (size == 16 && memcmp(address, mapped, sizeof mapped) == 0)
        return payload_refuse(reader->out, rule, "has the IPv4-mapped prefix %s/%u", text, length);
    if (entry->max_length != NULL &&
        !integer_within(entry->max_length, length, 8 * size, &max_length))
        return payload_refuse(reader->out, rule, "gives %s/%u a maximum length outside %u to %u",
                              text, length, length, 8 * size);
    if (entry->max_length != NULL && max_length > length)
        text_print(&reader->detail, ", %s/%u up to /%u", text, length, max_length);
    if (prefix.has_padding_set && reader->out->lapse == NULL)
        reader->out->lapse =
            text_new("has padding bits set in %s/%u (RFC 3779 2.2.3.8)", text, length);
    return rfc3779_builder_add_prefix(reader->builder, address, size, length);
}

static bool add_family(struct roa_reader *reader, const roa_family *family)
{
    const unsigned char *afi = ASN1_STRING_get0_data(family->afi);
    bool ok = true;

    if (string_size(family->afi) != 2 || afi[0] != 0 || afi[1] < 1 || afi[1] > 2)
        return payload_refuse(reader->out, rule, "has a family other than IPv4 and IPv6");
    if (reader->seen[afi[1] - 1])
        return payload_refuse(reader->out, rule, "has a family twice");
    if (OPENSSL_sk_num(family->addresses) <= 0)
        return payload_refuse(reader->out, rule, "has a family without prefixes");
    reader->seen[afi[1] - 1] = true;
    for (int i = 0; ok && i < OPENSSL_sk_num(family->addresses); i++)
        ok = add_address(reader, OPENSSL_sk_value(family->addresses, i), afi[1] == 1 ? 4 : 16);
    return ok;
}

static void read_roa(struct bytes content, struct payload *out)
{
    roa *decoded = payload_decode(content, ASN1_ITEM_rptr(roa), rule, out);
    uint32_t origin = 0;

    if (decoded == NULL)
        return;
    struct roa_reader reader = {out, .builder = or_exit(rfc3779_builder_new())};
    bool ok =
        (integer_within(decoded->version, 0, 0, NULL) ||
         payload_refuse(out, rule, "has a version other than 0")) &&
        (integer_within(decoded->origin, 0, UINT32_MAX, &origin) ||
         payload_refuse(out, rule, "has an origin that is no AS number")) &&
        (OPENSSL_sk_num(decoded->families) > 0 || payload_refuse(out, rule, "has no prefixes"));

    text_print(&reader.detail, "origin AS%u", origin);
    for (int i = 0; ok && i < OPENSSL_sk_num(decoded->families); i++)
        ok = add_family(&reader, OPENSSL_sk_value(decoded->families, i));
    out->detail = text_finish(&reader.detail);
    payload_finish(out, reader.builder, rule);
    ASN1_item_free((ASN1_VALUE *)decoded, ASN1_ITEM_rptr(roa));
}

DEFINE_SIGNED_TYPE(roa, read_roa, 24, .name = "ROA", .ending = ".roa", .rule = "RFC 9582 5",
                   .addresses = DEMAND_LISTED, .numbers = DEMAND_ABSENT);
