/* whois output: RPSL objects (RFC 2622 2), of which inetnum, inet6num and aut-num are resources. */
#include "cli/base/memory.h"
#include "cli/lists/formats.h"

#include <ctype.h>
#include <string.h>

static const char *const resource_keys[] = {"inetnum", "inet6num", "aut-num", NULL};

/* The attribute's name, or an empty span. What is left of the line is its value. */
static struct span take_key(struct span *line)
{
    struct span key = {line->at, line->at};

    while (key.end < line->end && (isalnum((unsigned char)*key.end) || *key.end == '-'))
        key.end++;
    if (key.end == line->end || *key.end != ':' || !isalpha((unsigned char)*key.at))
        return (struct span){key.at, key.at};
    line->at = key.end + 1;
    return key;
}

/* The others are there so that their refusal can name the cause. */
static bool is_ours(struct span line)
{
    static const char *const other_keys[] = {"route",    "route6",   "as-block",
                                             "NetRange", "ASNumber", NULL};
    struct span key = take_key(&line);

    return is_one_of(key, resource_keys) || is_one_of(key, other_keys);
}

static bool recognises(const char *text)
{
    return any_line(text, is_ours);
}

/* The lines between two empty ones. */
struct paragraph {
    size_t resources, others;
    const char *late_resource; /* the first that does not open it */
    bool after_resource;
};

static bool read_resource(struct collector *collector, struct span key, struct span value)
{
    static const char *const everything[] = {"0.0.0.0 - 255.255.255.255", "0.0.0.0/0", "::/0",
                                             "0::/0", NULL};

    if (is_one_of(value, everything))
        return refuse(
            collector, value.at,
            format("this is the placeholder that whois gives for addresses that it does not know"));
    /* LACNIC has inetnum for IPv6 too. */
    return span_is(key, "aut-num")
               ? collect(collector, value.at, "AS", value)
               : collect(collector, value.at, has_char(value, ':') ? "IPv6" : "IPv4", value);
}

/* LACNIC names a network's AS, and an AS's networks, inside the object. A list from grep has only
 * resources. */
static bool end_paragraph(struct collector *collector, struct paragraph *paragraph)
{
    bool ok = paragraph->late_resource == NULL || paragraph->others == 0 ||
              refuse(collector, paragraph->late_resource,
                     format("this stands inside another object; put an empty line before it if it "
                            "is meant, and otherwise %% before it"));

    *paragraph = (struct paragraph){0};
    return ok;
}

static bool read_line(struct collector *collector, struct span line, struct paragraph *paragraph)
{
    struct span value = trimmed(uncommented(line));
    bool is_continued = value.at > line.at || *line.at == '+';

    if (is_empty(trimmed(line)))
        return end_paragraph(collector, paragraph);
    if (is_empty(value) || *value.at == '%' ||
        (is_continued && paragraph->others > 0 && !paragraph->after_resource))
        return true;
    struct span key = take_key(&value);

    if (is_empty(key))
        return refuse(collector, value.at,
                      format("this is no attribute of whois output, as the other lines are"));
    paragraph->after_resource = is_one_of(key, resource_keys);
    if (paragraph->after_resource && paragraph->late_resource == NULL &&
        paragraph->resources + paragraph->others > 0)
        paragraph->late_resource = key.at;
    ++*(paragraph->after_resource ? &paragraph->resources : &paragraph->others);
    return !paragraph->after_resource || read_resource(collector, key, trimmed(value));
}

static void read(struct collector *collector)
{
    const char *text = collector->text;
    struct paragraph paragraph = {0};

    for (struct span line; next_line(&text, &line);)
        if (!read_line(collector, line, &paragraph))
            return;
    if (end_paragraph(collector, &paragraph) && collector->count == 0)
        refuse(collector, NULL,
               format("is whois output without an inetnum, inet6num or aut-num object, and no "
                      "other kind grants anything"));
}

const struct format whois_format = {recognises, read};
