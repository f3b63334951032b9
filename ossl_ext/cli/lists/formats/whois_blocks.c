#include "cli/lists/formats/whois_blocks.h"

#include "cli/base/memory.h"
#include "cli/lists/values.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEY_SIZE = 17 /* A sort key is the AFI, or 0 for AS numbers, and then the address or number. */
};

struct whois_block {
    unsigned char first[KEY_SIZE], last[KEY_SIZE];
    struct span source, name, status;
    bool is_marked;         /* An attribute shows that the object is a placeholder. */
    bool has_holders_name;  /* It has a netname, and that does not name a registry. */
    bool is_registry_sized; /* It is as large as IANA's blocks, and no status names a holder. */
};

/*
 * IANA's referrals, and the objects that a registry keeps for space that is free, reserved or
 * managed elsewhere, are placeholders. These attributes mark them.
 */
static const char placeholder_attribute[] =
    "^(source:IANA|whois:whois\\..*|status:(ALLOCATED UNSPECIFIED|RESERVED|AVAILABLE)|"
    "(netname|ASName):((NON-RIPE-NCC|IANA|IETF-RESERVED|EU-ZZ)-.*|(ERX-NETBLOCK|APNIC-AP)(-.*)?|"
    "STUB-.*SLASH.*|(ARIN|RIPE|APNIC|LACNIC|AFRINIC)-(CIDR-BLOCK|ASNBLOCK)(-.*)?|"
    "JPNIC-NET-JP(-.*)?)|mnt-by:APNIC-STUB|ownerid:BR-CGIN-LACNIC|"
    "(remarks|Comment):These addresses have been further assigned to .*users.*|"
    "descr:.*not (allocated to|managed by)( the)? (APNIC|RIPE|AFRINIC).*|"
    "NetType:(.*(Allocated to|Transferred to|Maintained by|Reserved)|IANA).*|"
    "OrgId:(IANA|RIPE|APNIC|LACNIC|AFRINIC|VR-ARIN)|"
    "(ResourceLink:|ReferralServer:whois://)whois\\.(ripe|apnic|lacnic|afrinic)\\.net.*)$";

void whois_blocks_init(struct whois_blocks *found, struct collector *collector)
{
    *found = (struct whois_blocks){.collector = collector};
    succeed_or_exit(regcomp(&found->placeholder_attribute, placeholder_attribute,
                            REG_EXTENDED | REG_ICASE | REG_NOSUB) == 0);
}

void whois_blocks_clear(struct whois_blocks *found)
{
    regfree(&found->placeholder_attribute);
    free(found->items);
}

/* LACNIC leaves out zero octets, as in 192.0.2/25. The caller frees the result. */
static char *block_text(bool is_address, struct span value)
{
    static const char *const missing_octets[] = {".0.0.0", ".0.0", ".0"};
    struct span length = value;
    struct span start = take_field(&length, '/');
    size_t dots = count_in(start, ".");

    if (is_address && dots < 3 && !has_char(start, ':') && is_number(length))
        return text_new("%.*s%s/%.*s", SPAN(start), missing_octets[dots], SPAN(length));
    return text_new("%s%.*s", is_address ? "" : "AS:", SPAN(value));
}

/* IANA gives the registries an IPv4 /8 or an IPv6 /12 at a time. */
static bool is_registry_sized(const rfc3779_entry *entry)
{
    rfc3779_entry prefix;

    for (size_t i = 0; rfc3779_entry_prefix(entry, i, &prefix); i++)
        if (prefix.prefix_length <= (entry->afi == 1 ? 8 : 12))
            return true;
    return false;
}

static bool parse_block(bool is_address, struct span value, struct whois_block *block)
{
    char *text = block_text(is_address, value);
    rfc3779_set *set = set_if_valid(text);
    rfc3779_entry entry;
    bool ok = rfc3779_set_get(set, 0, &entry) && rfc3779_set_count(set) == 1 && !entry.inherit &&
              (entry.kind == RFC3779_IP) == is_address;

    rfc3779_set_free(set);
    free(text);
    if (!ok)
        return false;
    *block = (struct whois_block){{(unsigned char)entry.afi},
                                  {(unsigned char)entry.afi},
                                  value,
                                  .is_registry_sized = is_registry_sized(&entry)};
    if (!is_address) {
        memcpy(entry.min, &(uint32_t){htonl(entry.min_number)}, sizeof(uint32_t));
        memcpy(entry.max, &(uint32_t){htonl(entry.max_number)}, sizeof(uint32_t));
    }
    memcpy(block->first + 1, entry.min, sizeof entry.min);
    memcpy(block->last + 1, entry.max, sizeof entry.max);
    return true;
}

bool whois_blocks_add(struct whois_blocks *found, bool is_address, struct span value)
{
    struct whois_block block;

    if (!parse_block(is_address, value, &block))
        return list_refuse(found->collector, value.at, "\"%.*s\" is not one valid block of %s",
                           SPAN(value), is_address ? "addresses" : "AS numbers");
    APPEND(found->items, found->count, block);
    found->is_last_open = found->is_in_last_object = true;
    return true;
}

static bool is_same_block(const struct whois_block *a, const struct whois_block *b)
{
    return memcmp(a->first, b->first, KEY_SIZE) == 0 && memcmp(a->last, b->last, KEY_SIZE) == 0;
}

bool whois_blocks_end_with(const struct whois_blocks *found, struct span addresses)
{
    struct whois_block block;

    return found->count > 0 && parse_block(true, addresses, &block) &&
           is_same_block(&block, &found->items[found->count - 1]);
}

/* APNIC gives the status ALLOCATED PORTABLE to its members' blocks, but also to registries'. */
static bool shows_holder(const struct whois_block *block, struct span status)
{
    static const char *const holder_statuses[] = {
        "Direct Allocation", "Direct Assignment", "LEGACY",
        "ALLOCATED PA",      "ASSIGNED",          "ASSIGNED PA",
        "ASSIGNED PI",       "ASSIGNED PORTABLE", NULL};

    return is_one_of(status, holder_statuses) ||
           (span_is(status, "ALLOCATED PORTABLE") && block->has_holders_name);
}

static bool is_status(struct span key)
{
    return span_is(key, "status") || span_is(key, "NetType");
}

/* LACNIC's objects have no name of their own, only that of their owner. */
static void keep_for_note(struct whois_block *block, struct span key, struct span value)
{
    static const char *const name_keys[] = {"netname", "as-name", "ASName", "owner", NULL};

    if (is_empty(block->name) && is_one_of(key, name_keys))
        block->name = value;
    if (is_empty(block->status) && is_status(key))
        block->status = value;
}

/* IANA and ARIN describe a block in several paragraphs, so an empty line does not end it. */
void whois_blocks_describe(struct whois_blocks *found, struct span key, struct span value)
{
    found->is_last_open &= !span_is(key, "refer") && !span_is(key, "as-block");
    if (!found->is_last_open)
        return;
    struct whois_block *block = &found->items[found->count - 1];
    char *attribute = text_new("%.*s:%.*s", SPAN(key), SPAN(value));

    for (char *at = attribute; *at != '\0'; at++)
        if (is_space(*at))
            *at = ' ';
    block->is_marked |=
        regexec(&found->placeholder_attribute, attribute, 0, NULL, 0) != REG_NOMATCH;
    if (span_is(key, "netname"))
        block->has_holders_name = !is_empty(value) && strcasestr(attribute, "NIC") == NULL;
    if (is_status(key) && shows_holder(block, value))
        block->is_registry_sized = false;
    if (found->is_in_last_object)
        keep_for_note(block, key, value);
    free(attribute);
}

static bool is_placeholder(const struct whois_block *block)
{
    return block->is_marked || block->is_registry_sized;
}

/* Sorts the blocks by their start, with the placeholders after all others. */
static int by_start(const void *a, const void *b)
{
    int order = is_placeholder(a) - is_placeholder(b);

    return order != 0 ? order
                      : memcmp(((const struct whois_block *)a)->first,
                               ((const struct whois_block *)b)->first, KEY_SIZE);
}

/* Returns 0 for blocks that overlap. */
static int by_position(const void *first, const void *second)
{
    const struct whois_block *a = first;
    const struct whois_block *b = second;

    return memcmp(a->last, b->first, KEY_SIZE) < 0 ? -1 : memcmp(a->first, b->last, KEY_SIZE) > 0;
}

/* Whois also prints the provider's block around a customer's, and either could be meant. */
static bool collect_held(struct collector *collector, const struct whois_block *block,
                         const struct whois_block *before)
{
    if (before != NULL && by_position(before, block) == 0 && !is_same_block(before, block))
        return list_refuse(collector, block->source.at,
                           "the objects %.*s and %.*s overlap, and may have different holders; "
                           "keep only the one that you mean",
                           SPAN(before->source), SPAN(block->source));
    char *text = block_text(block->first[0] != 0, block->source);
    bool ok = collect_comma_list(collector, NULL, NULL, span_of(text));

    free(text);
    return ok;
}

static bool refuse_placeholder(struct collector *collector, const struct whois_block *block)
{
    return list_refuse(collector, block->source.at,
                       "%.*s %s; ask the registry that manages the resource, or write it as a "
                       "plain list",
                       SPAN(block->source),
                       block->is_marked
                           ? "looks like a registry's referral or placeholder, which grants nothing"
                           : "is so large that it may be a registry's referral or placeholder, "
                             "and no status shows a holder");
}

static int by_line(const void *first, const void *second)
{
    const struct whois_block *a = first;
    const struct whois_block *b = second;

    return (a->source.at > b->source.at) - (a->source.at < b->source.at);
}

static char *quoted_attribute(const char *label, struct span value)
{
    return is_empty(value) ? text_new("no %s", label) : text_new("%s \"%.*s\"", label, SPAN(value));
}

/* No table knows every registry's placeholders, so the user gets to see what was granted. */
static void note_granted(struct collector *collector, struct whois_block *blocks, size_t count)
{
    qsort(blocks, count, sizeof *blocks, by_line);
    for (const struct whois_block *block = blocks; block < blocks + count; block++) {
        char *name = quoted_attribute("name", block->name);
        char *status = quoted_attribute("status", block->status);
        bool is_bare_number = is_digit(*block->source.at) && block->first[0] == 0;

        note_line(collector, block->source.at, "grants %s%.*s (%s, %s)", is_bare_number ? "AS" : "",
                  SPAN(block->source), name, status);
        free(name);
        free(status);
    }
}

/*
 * A placeholder is skipped only if the real answer is there too, so that no query is lost. A block
 * that is suspect only for its size is never skipped, because it may be a provider's.
 */
void whois_blocks_collect(struct whois_blocks *found)
{
    struct whois_block *items = found->items;
    size_t held = 0;
    bool ok = found->count > 0 ||
              list_refuse(found->collector, NULL,
                          "is whois output without an inetnum, inet6num, aut-num, NetRange or "
                          "ASNumber object, and no other kind grants anything");

    if (ok)
        qsort(items, found->count, sizeof *items, by_start);
    for (; ok && held < found->count && !is_placeholder(&items[held]); held++)
        ok = collect_held(found->collector, &items[held], held > 0 ? &items[held - 1] : NULL);
    for (size_t i = held; ok && i < found->count; i++)
        ok = (items[i].is_marked && bsearch(&items[i], items, held, sizeof *items, by_position)) ||
             refuse_placeholder(found->collector, &items[i]);
    if (ok)
        note_granted(found->collector, items, held);
}
