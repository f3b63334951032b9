/* Reads the RIRs' and the NRO's statistics: registry|cc|type|start|value|date|status[|more]. */
#include "cli/base/memory.h"
#include "cli/lists/formats/format.h"
#include "cli/lists/values.h"
#include "cli/lists/wording.h"

#include <stdlib.h>

enum field {
    REGISTRY,
    COUNTRY,
    TYPE,
    START,
    VALUE,
    DATE, /* A summary line has the word "summary" here. */
    STATUS,
    FIELDS
};

static const char *const types[] = {"ipv4", "ipv6", "asn", NULL};

static void split(struct span line, struct span fields[FIELDS])
{
    for (enum field field = 0; field < FIELDS; field++)
        fields[field] = take_field(&line, '|');
}

/* The header is version|registry|serial|records|startdate|enddate|UTCoffset. */
static bool is_header(const struct span fields[FIELDS])
{
    return !is_empty(fields[0]) && is_digit(fields[0].at[0]) && is_number(fields[2]) &&
           is_number(fields[3]) && !is_empty(fields[6]);
}

static bool is_record(struct span line)
{
    struct span fields[FIELDS];
    struct value start;

    split(strip_comment(line), fields);
    return !is_empty(fields[REGISTRY]) && fields[COUNTRY].end - fields[COUNTRY].at <= 2 &&
           is_one_of(fields[TYPE], types) && is_number(fields[VALUE]) &&
           (span_is(fields[START], "*") || parse_value(fields[START], &start));
}

static bool recognises(const char *text)
{
    return any_line(text, is_record);
}

/* The value is a prefix length for IPv6. Otherwise it is a count, and may be any number. */
static char *block_text(const char *first, const struct span fields[FIELDS])
{
    struct value start;

    if (!parse_value(span_of(first), &start))
        return NULL;
    return span_is(fields[TYPE], "ipv6") ? text_new("%s/%.*s", first, SPAN(fields[VALUE]))
                                         : range_from_count(&start, fields[VALUE]);
}

static bool read_block(struct collector *collector, const struct span fields[FIELDS])
{
    bool is_asn = span_is(fields[TYPE], "asn");
    const char *family = span_is(fields[TYPE], "ipv6") ? "IPv6" : "IPv4";
    char *first = text_new("%s%.*s", is_asn ? "AS" : "", SPAN(fields[START]));
    char *item = block_text(first, fields);
    bool ok = item != NULL
                  ? collect(collector, fields[START].at, is_asn ? "AS" : family, span_of(item))
                  : list_refuse(collector, fields[START].at,
                                "the start and the count of this record make no block");

    free(item);
    free(first);
    return ok;
}

static bool read_record(struct collector *collector, struct span line, bool is_first)
{
    static const char *const delegated[] = {"allocated", "assigned", NULL};
    static const char *const unused[] = {"available", "reserved", "ietf", "ianapool", NULL};
    struct span fields[FIELDS];

    split(line, fields);
    if ((is_first && is_header(fields)) || span_is(fields[DATE], "summary"))
        return true;
    if (!is_record(line))
        return list_refuse(
            collector, line.at,
            "this is no record of a registry's statistics file, as the other lines are");
    if (!check_wording(collector, line, '|'))
        return false;
    if (is_one_of(fields[STATUS], delegated))
        return read_block(collector, fields);
    return is_one_of(fields[STATUS], unused) ||
           list_refuse(collector, fields[STATUS].at,
                       "the status \"%.*s\" is none of allocated, assigned, available, reserved, "
                       "ietf and ianapool",
                       SPAN(fields[STATUS]));
}

static void read(struct collector *collector)
{
    const char *text = collector->text;
    bool is_first = true;

    for (struct span line; next_line(&text, &line);) {
        line = trimmed(strip_comment(line));
        if (!is_empty(line) && !read_record(collector, line, is_first))
            return;
        is_first &= is_empty(line);
    }
}

const struct format rir_statistics_format = {recognises, read};
