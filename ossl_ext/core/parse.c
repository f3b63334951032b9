#include "core/parse.h"

#include "core/error.h"
#include "core/format.h"

#include <stdio.h>

/* Until parse_item() makes an error of it, a problem is the end of a sentence about the item. */
struct parsed_item {
    struct span rest;
    family_id family;
    bool labelled, inherit;
    struct interval span;
    char *composed; /* room for a problem that has to be put together */
};

enum {
    COMPOSED_SIZE = 64 + VALUE_SIZE
};

static bool scan_family_name(struct span *text, family_id *family)
{
    uint64_t afi;

    if (scan_word(text, "ipv4"))
        *family = FAMILY_IPV4;
    else if (scan_word(text, "ipv6"))
        *family = FAMILY_IPV6;
    else if (scan_word(text, "rdi"))
        *family = FAMILY_RDI;
    else if (scan_word(text, "as"))
        *family = FAMILY_AS;
    else if (scan_word(text, "afi-") && scan_number(text, 10, &afi) && afi <= UINT16_MAX)
        *family = family_of((unsigned)afi, NO_SAFI);
    else
        return false;
    return true;
}

/* OpenSSL reads a SAFI as C does, so 0x80 is hexadecimal and 010 is octal. */
static const char *parse_safi(struct parsed_item *item)
{
    struct span text = span_trim(item->rest);
    unsigned base = text.at < text.end && text.at[0] == '0' ? 8 : 10;
    uint64_t safi;
    bool found = scan_number(&text, scan_word(&text, "0x") ? 16 : base, &safi);

    text = span_trim(text);
    if (!found || !scan_char(&text, ':'))
        return "needs a SAFI and then a value, as in IPv4-SAFI:1:10.0.0.0/8";
    if (safi > UINT8_MAX)
        return "has a SAFI above 255";
    item->family = family_of(family_afi(item->family), (int)safi);
    item->rest = text;
    return NULL;
}

static const char *parse_label(struct parsed_item *item)
{
    struct span text = item->rest;

    if (!scan_family_name(&text, &item->family))
        return NULL;
    bool has_safi = family_kind(item->family) == RFC3779_IP && scan_word(&text, "-safi");

    /* Names in a section are told apart by a suffix: IPv4.0, IPv4.1. */
    if (scan_char(&text, '.'))
        while (text.at < text.end && text.at[0] != ':')
            text.at++;
    text = span_trim(text);
    if (text.at == text.end)
        return "has no value";
    if (!scan_char(&text, ':'))
        return NULL;
    item->labelled = true;
    item->rest = text;
    return has_safi ? parse_safi(item) : NULL;
}

static bool is_hex(struct span text)
{
    for (; text.at < text.end; text.at++)
        if (digit_value(text.at[0]) == 16)
            return false;
    return true;
}

static const char *infer_family(const struct parser *parser, struct parsed_item *item)
{
    struct span text = item->rest;
    const char *colon = span_find(text, ':');
    uint64_t number;

    if (parser->needs_label ||
        (colon != NULL && digit_value(text.at[0]) >= 10 && !is_hex((struct span){text.at, colon})))
        return "has an unknown label; use IPv4, IPv6, IPv4-SAFI, IPv6-SAFI, AS or RDI";
    bool marked_as = scan_word(&text, "as");
    bool dot = scan_number(&text, 10, &number) && scan_char(&text, '.');
    bool two_dots = dot && scan_number(&text, 10, &number) && scan_char(&text, '.');

    if (colon != NULL && !two_dots)
        item->family = FAMILY_IPV6;
    else if (!marked_as && (two_dots || span_find(text, '/') || parser->only == RFC3779_IP))
        item->family = FAMILY_IPV4;
    else if (!marked_as && dot && parser->only == 0)
        return "could be part of an address or an asdot number; write all of it, or AS before it";
    else
        item->family = FAMILY_AS;
    return NULL;
}

static const char *scan_address(struct parsed_item *item, struct written_address *out)
{
    return (family_afi(item->family) == AFI_IPV4 ? scan_ipv4 : scan_ipv6)(&item->rest, out);
}

/* Reads a separator and the blanks around it. */
static bool scan_separator(struct parsed_item *item, char c)
{
    item->rest = span_trim(item->rest);
    bool found = scan_char(&item->rest, c);

    item->rest = span_trim(item->rest);
    return found;
}

static const char *parse_prefix(struct parsed_item *item, struct written_address address)
{
    unsigned width = family_width(item->family);
    char meant[VALUE_SIZE];
    uint64_t length;

    if (!scan_number(&item->rest, 10, &length))
        return "needs a prefix length in plain digits after the slash";
    if (length > width)
        return width == 32 ? "has a prefix length above 32" : "has a prefix length above 128";
    if (length > address.bits)
        return "has too few fields for its prefix length";
    item->span = prefix_around(address.value, (unsigned)length);
    if (point_equal(item->span.min, address.value) || item->rest.at < item->rest.end)
        return NULL;
    *put_value(meant, item->family, &item->span) = '\0';
    snprintf(item->composed, COMPOSED_SIZE, "has host bits set; did you mean %s?", meant);
    return item->composed;
}

static const char *parse_addresses(struct parsed_item *item)
{
    unsigned width = family_width(item->family);
    struct written_address first;
    const char *problem = scan_address(item, &first);

    if (problem != NULL)
        return problem;
    if (scan_separator(item, '/'))
        return parse_prefix(item, first);
    struct written_address last = first;

    problem = scan_separator(item, '-') ? scan_address(item, &last) : NULL;
    if (problem != NULL)
        return problem;
    if (first.bits < width || last.bits < width)
        return width == 32 ? "is not a whole IPv4 address, prefix or range"
                           : "is not a whole IPv6 address, prefix or range";
    item->span = interval_between(first.value, last.value, width);
    return NULL;
}

static const char *parse_numbers(struct parsed_item *item)
{
    uint32_t first = 0;
    const char *problem = scan_as_number(&item->rest, &first);
    uint32_t last = first;

    if (problem == NULL && scan_separator(item, '-'))
        problem = scan_as_number(&item->rest, &last);
    item->span = interval_between(point_from_u32(first), point_from_u32(last), 32);
    return problem;
}

static const char *parse_value(struct parsed_item *item)
{
    const char *problem = NULL;

    item->rest = span_trim(item->rest);
    item->inherit = scan_word(&item->rest, "inherit");
    if (item->inherit && !item->labelled)
        return "needs a label, as in IPv4:inherit or AS:inherit";
    if (!item->inherit)
        problem =
            family_kind(item->family) == RFC3779_IP ? parse_addresses(item) : parse_numbers(item);
    if (problem != NULL)
        return problem;
    if (item->rest.at < item->rest.end)
        return "has unexpected text after the resource";
    return point_less(item->span.max, item->span.min) ? "is a range that ends before it starts"
                                                      : NULL;
}

static const char *parse_parts(const struct parser *parser, struct parsed_item *item)
{
    const char *problem = parse_label(item);

    if (problem == NULL && !item->labelled)
        problem = infer_family(parser, item);
    if (problem != NULL)
        return problem;
    if (parser->only != 0 && parser->only != family_kind(item->family))
        return parser->only == RFC3779_IP ? "belongs in the AS extension, not among IP addresses"
                                          : "belongs in the IP extension, not among AS numbers";
    return parse_value(item);
}

bool parse_item(struct parser *parser, struct span text, size_t offset, rfc3779_error **error)
{
    char composed[COMPOSED_SIZE];
    char quoted[QUOTED_SIZE];
    struct parsed_item item = {.rest = text, .composed = composed};
    const char *problem = parse_parts(parser, &item);

    if (problem != NULL) {
        rfc3779_error *cause = error_new(RFC3779_ERR_SYNTAX, NULL, "\"%s\" %s",
                                         quote(quoted, text.at, span_size(text)), problem);

        if (!error_is_no_memory(cause))
            cause->offset = (long)offset;
        return fail_with(error, cause);
    }
    if (builder_count(&parser->builder) == RFC3779_MAX_ENTRIES)
        return FAIL(error, RFC3779_ERR_LIMIT, "the list has more than the limit of %d entries",
                    RFC3779_MAX_ENTRIES);
    builder_add(&parser->builder, item.family, item.inherit ? NULL : &item.span, offset);
    return !parser->builder.items.failed || fail_memory(error);
}

rfc3779_set *rfc3779_set_from_text(const char *text, rfc3779_error **error)
{
    struct parser parser = {0};

    if (!require(text, "text", error))
        return NULL;
    if (strnlen(text, RFC3779_MAX_TEXT + 1) > RFC3779_MAX_TEXT) {
        FAIL(error, RFC3779_ERR_LIMIT, "the list has more than the limit of %d bytes",
             RFC3779_MAX_TEXT);
        return NULL;
    }
    for (const char *at = text; *at != '\0'; at += *at != '\0') {
        struct span whole = {at, at + strcspn(at, ",\n")};
        struct span item = span_trim(whole);

        if (item.at < item.end && !parse_item(&parser, item, (size_t)(item.at - text), error)) {
            builder_discard(&parser.builder);
            return NULL;
        }
        at = whole.end;
    }
    return builder_finish(&parser.builder, error);
}
