/*
 * Reads whois output: the RPSL objects (RFC 2622 2) of RIPE NCC, APNIC and AFRINIC, and the similar
 * forms of ARIN and LACNIC.
 */
#include "cli/base/memory.h"
#include "cli/lists/formats/format.h"
#include "cli/lists/formats/whois_blocks.h"
#include "cli/lists/resource_words.h"

#include <ctype.h>

static const char *const address_keys[] = {"inetnum", "inet6num", "NetRange", "CIDR", NULL};
static const char *const number_keys[] = {"aut-num", "ASNumber", NULL};

/* A paragraph is the lines between two empty lines. */
struct paragraph {
    size_t resources, other_attributes;
    ptrdiff_t indent;
    const char *inner_resource; /* This is the first resource that is not on the first line. */
    bool after_resource, opens_with_addresses;
    bool may_quote_resources; /* The latest attribute is one that names resources of others. */
};

/* Removes "name:" from the line and returns the name. Returns an empty span if there is none. */
static struct span take_key(struct span *line)
{
    struct span key = {line->at, line->at};

    while (key.end < line->end && (isalnum((unsigned char)*key.end) || *key.end == '-'))
        key.end++;
    /* A config's section::name = value is no attribute, whatever the section is called. */
    if (key.end == line->end || *key.end != ':' || !isalpha((unsigned char)*key.at) ||
        (key.end[1] == ':' && has_char(*line, '=')))
        return (struct span){key.at, key.at};
    *line = trimmed((struct span){key.end + 1, line->end});
    return key;
}

/* Objects that grant nothing are recognised too, so that the refusal can name the cause. */
static bool is_whois_line(struct span line)
{
    static const char *const keys[] = {"inetnum", "inet6num", "NetRange", "aut-num", "ASNumber",
                                       "route",   "route6",   "as-block", NULL};

    return is_one_of(take_key(&line), keys);
}

static bool recognises(const char *text)
{
    return any_line(text, is_whois_line);
}

/* Servers write comments, and clients report the referrals that they follow. */
static bool is_comment(struct span line)
{
    static const char *const starts[] = {"%",       "Found a referral to", "[Querying",
                                         "[whois.", "[Redirected to",      NULL};

    return is_empty(line) || starts_with_one_of(line, starts);
}

/*
 * In LACNIC's inetnum, aut-num names the AS that announces the addresses, which may belong to
 * someone else. Only LACNIC's objects have an owner attribute.
 */
static bool is_origin_as(struct span key, const struct paragraph *paragraph, const char *rest)
{
    if (!span_is(key, "aut-num") || !paragraph->opens_with_addresses || paragraph->resources != 1)
        return false;
    for (struct span line; next_line(&rest, &line) && !is_empty(line = trimmed(line));)
        if (span_is(take_key(&line), "owner"))
            return true;
    return false;
}

static bool read_resource(struct whois_blocks *found, struct paragraph *paragraph, struct span key,
                          struct span value)
{
    bool is_address = is_one_of(key, address_keys);

    /* ARIN repeats each NetRange as CIDR prefixes. */
    if (span_is(key, "CIDR") && paragraph->after_resource && whois_blocks_end_with(found, value))
        return true;
    if (paragraph->resources + paragraph->other_attributes == 0)
        paragraph->opens_with_addresses = is_address;
    else if (paragraph->inner_resource == NULL)
        paragraph->inner_resource = key.at;
    paragraph->resources++;
    paragraph->after_resource = true;
    return whois_blocks_add(found, is_address, value);
}

/* The output of grep has no empty lines, so a paragraph of only resources is allowed. */
static bool end_paragraph(struct whois_blocks *found, struct paragraph *paragraph)
{
    bool ok = paragraph->inner_resource == NULL || paragraph->other_attributes == 0 ||
              list_refuse(found->collector, paragraph->inner_resource,
                          "this stands inside another object; put an empty line before it if it "
                          "is meant, and otherwise %% before it");

    *paragraph = (struct paragraph){0};
    found->is_in_last_object = false;
    return ok;
}

/* A handle such as AS12-RIPE is not an AS number. */
static bool is_address_or_as(struct span word)
{
    return has_evident_resource(word) && (count_in(word, ".:") > 0 || is_digit(word.end[-1]));
}

/* These attributes describe, or refer to, resources that they do not grant. */
static bool may_quote_resources(struct span key)
{
    static const char *const keys[] = {
        "route",    "route6",     "as-block", "as-set",     "route-set", "domain",    "origin",
        "OriginAS", "ASHandle",   "inetrev",  "inetnum-up", "Parent",    "remarks",   "descr",
        "Comment",  "Ref",        "import",   "export",     "mp-import", "mp-export", "mnt-routes",
        "members",  "mp-members", "holes",    NULL};

    return is_one_of(key, keys);
}

static bool starts_with_prefix(struct span value)
{
    struct span word = take_field(&value, ' ');

    return count_in(word, "/") == 1 && has_evident_resource(word);
}

/* The colon makes fd00:1::/32, AS:64496 and "Oslo: 192.0.2.0/24" look like attributes. */
static bool is_list_item(const struct paragraph *paragraph, struct span key, struct span value)
{
    static const char *const labels[] = {"IPv4", "IPv6", "AS", "ASN", "ASNs", "RDI", NULL};
    static const char *const labels_with_numbers[] = {"IPv4-SAFI", "IPv6-SAFI", "AFI-", NULL};
    bool is_hex_group = key.end - key.at <= 4 && value.at == key.end + 1 &&
                        count_in(key, "0123456789abcdefABCDEF") == (size_t)(key.end - key.at);
    bool opens_paragraph = paragraph->resources + paragraph->other_attributes == 0;
    bool is_number =
        !is_empty(value) && count_in(value, "0123456789") == (size_t)(value.end - value.at);
    struct span items = value;

    if (is_hex_group || is_one_of(key, labels) || starts_with_one_of(key, labels_with_numbers))
        return true;
    return !may_quote_resources(key) &&
           (starts_with_prefix(value) ||
            (opens_paragraph && (is_number || is_address_or_as(take_field(&items, ' ')))));
}

static bool refuse_list_item(struct collector *collector, const char *at)
{
    return list_refuse(collector, at,
                       "this is an item of a plain list, and the other lines are whois "
                       "output; write the whole file in one of the two forms");
}

static bool read_line(struct whois_blocks *found, struct paragraph *paragraph, struct span line)
{
    struct span value = trimmed(strip_comment(line));

    if (paragraph->resources + paragraph->other_attributes == 0)
        paragraph->indent = value.at - line.at;
    bool is_continued = value.at - line.at > paragraph->indent || *value.at == '+';

    if (is_comment(value))
        return true;
    if (is_continued && paragraph->other_attributes > 0 && !paragraph->after_resource)
        return paragraph->may_quote_resources ||
               !is_address_or_as(take_field(&(struct span){value.at, value.end}, ' ')) ||
               refuse_list_item(found->collector, value.at);
    struct span key = take_key(&value);

    if (is_empty(key))
        return list_refuse(found->collector, value.at,
                           "this is no attribute of whois output, as the other lines are");
    if (span_is(key, "network") || span_is(key, "Netblock"))
        return list_refuse(found->collector, key.at,
                           "this is the answer of a provider's or a national server, " NOT_READ);
    if (is_origin_as(key, paragraph, line.end + (*line.end == '\n'))) {
        paragraph->resources++;
        return true;
    }
    if (is_one_of(key, address_keys) || is_one_of(key, number_keys))
        return span_is(value, "N/A") || read_resource(found, paragraph, key, value);
    if (is_list_item(paragraph, key, value))
        return refuse_list_item(found->collector, key.at);
    paragraph->may_quote_resources = may_quote_resources(key);
    paragraph->after_resource = false;
    paragraph->other_attributes++;
    whois_blocks_describe(found, key, value);
    return true;
}

static void read(struct collector *collector)
{
    const char *text = collector->text;
    struct whois_blocks found;
    struct paragraph paragraph = {0};
    bool ok = true;

    whois_blocks_init(&found, collector);
    for (struct span line; ok && next_line(&text, &line);)
        ok = is_empty(trimmed(line)) ? end_paragraph(&found, &paragraph)
                                     : read_line(&found, &paragraph, line);
    if (ok && end_paragraph(&found, &paragraph))
        whois_blocks_collect(&found);
    whois_blocks_clear(&found);
}

const struct format whois_format = {recognises, read};
