/* Reads the extensions as `openssl x509 -text` prints them, alone or in a whole certificate. */
#include "cli/base/memory.h"
#include "cli/lists/formats/format.h"
#include "cli/lists/harmless_lines.h"
#include "core/safi.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LABEL_SIZE = 32
};

/* Two colons follow the name of a config's section, which may be that of an extension. */
static bool is_extension_line(struct span line)
{
    return take_extension_name(&line) != 0 && take_text(&line, ":") && !take_text(&line, ":");
}

/* Returns the SAFI in brackets, -1 if there are no brackets, or -2 if the SAFI is malformed. */
static long take_safi(struct span *rest)
{
    if (!take_text(rest, "("))
        return -1;
    for (const struct safi_name *each = safi_names(); each->name != NULL; each++) {
        struct span after = *rest;

        if (take_text(&after, each->name) && after.at == rest->at + strlen(each->name) &&
            take_text(&after, ")")) {
            *rest = after;
            return each->safi;
        }
    }
    const char *number = take_text(rest, "Unknown SAFI") ? rest->at : NULL;

    return number != NULL && take_digits(rest) && take_text(rest, ")") ? strtol(number, NULL, 10)
                                                                       : -2;
}

/* If the line is a family's heading, stores its label and leaves nothing or "inherit" in `line`. */
static bool take_heading(struct span *line, char label[LABEL_SIZE])
{
    struct span rest = *line;
    const char *name = take_text(&rest, "IPv4")                         ? "IPv4"
                       : take_text(&rest, "IPv6")                       ? "IPv6"
                       : take_text(&rest, "Autonomous System Numbers")  ? "AS"
                       : take_text(&rest, "Routing Domain Identifiers") ? "RDI"
                                                                        : NULL;
    const char *afi = name == NULL && take_text(&rest, "Unknown AFI") ? rest.at : NULL;
    long safi = name != NULL || (afi != NULL && take_digits(&rest)) ? take_safi(&rest) : -2;

    if (safi < -1 || !take_text(&rest, ":") || !(is_empty(rest) || span_is(rest, "inherit")))
        return false;
    int size = afi != NULL ? snprintf(label, LABEL_SIZE, "AFI-%u", (unsigned)strtoul(afi, NULL, 10))
                           : snprintf(label, LABEL_SIZE, "%s", name);

    if (safi >= 0)
        snprintf(label + size, LABEL_SIZE - (size_t)size, "-SAFI:%u", (unsigned)safi);
    *line = rest;
    return true;
}

/* A line that ends with a colon is the name or OID of the next extension, and not an entry. */
static bool is_entry(struct span line)
{
    for (const char *at = line.at; at < line.end; at++)
        if (!isxdigit((unsigned char)*at) && strchr(".:/-[]", *at) == NULL)
            return span_is(line, "inherit");
    return !is_empty(line) && (line.end[-1] != ':' || has_char(line, '-'));
}

/* Without the extension's name, every line must be a heading or an entry indented below one. */
static bool is_bare_listing(const char *text)
{
    char label[LABEL_SIZE] = "";
    ptrdiff_t indent = 0;

    for (struct span line; next_line(&text, &line);) {
        struct span words = trimmed(line);
        ptrdiff_t own = words.at - line.at;

        if (take_heading(&words, label))
            indent = own;
        else if (!is_empty(words) && (label[0] == '\0' || own <= indent || !is_entry(words)))
            return false;
    }
    return label[0] != '\0';
}

static bool recognises(const char *text)
{
    return any_line(text, is_extension_line) || is_bare_listing(text);
}

/*
 * OpenSSL prints an address of an unknown AFI as octets and a count of unused bits, such as
 * 01:80[7]. The missing bits are taken from `fill`.
 */
static bool from_octets(struct span text, unsigned char fill, char out[INET6_ADDRSTRLEN])
{
    unsigned char address[16];
    size_t count = 0;

    memset(address, fill, sizeof address);
    for (; count < sizeof address && text.end - text.at >= 2 &&
           isxdigit((unsigned char)text.at[0]) && isxdigit((unsigned char)text.at[1]);
         count++) {
        address[count] = (unsigned char)strtoul((char[]){text.at[0], text.at[1], '\0'}, NULL, 16);
        text.at += 2;
        take_text(&text, ":");
    }
    if (text.end - text.at != 3 || text.at[0] != '[' || text.at[1] < '0' || text.at[1] > '7' ||
        text.at[2] != ']')
        return false;
    if (count > 0)
        address[count - 1] |= (unsigned char)(fill & ((1U << (text.at[1] - '0')) - 1));
    return inet_ntop(AF_INET6, address, out, INET6_ADDRSTRLEN) != NULL;
}

static bool read_entry(struct collector *collector, const char *label, struct span entry)
{
    char ends[2][INET6_ADDRSTRLEN];
    bool is_range = has_char(entry, '-');
    struct span rest = entry;

    if (strncmp(label, "AFI-", 4) != 0 || span_is(entry, "inherit"))
        return collect(collector, entry.at, label, entry);
    if (!from_octets(take_field(&rest, is_range ? '-' : '/'), 0, ends[0]) ||
        (is_range && !from_octets(rest, 0xff, ends[1])))
        return list_refuse(collector, entry.at, "this is no entry of an unknown address family");
    char *item =
        is_range ? text_new("%s-%s", ends[0], ends[1]) : text_new("%s/%.*s", ends[0], SPAN(rest));
    bool ok = collect(collector, entry.at, label, span_of(item));

    free(item);
    return ok;
}

struct text_reader {
    bool seen[RFC3779_AS + 1];
    ptrdiff_t indent; /* This is the indent of the extension's name, or -1 outside one. */
    char label[LABEL_SIZE];
    size_t certificates;
    struct line_context context;
};

static bool read_line(struct collector *collector, struct text_reader *parser, struct span line)
{
    struct span words = trimmed(line);
    struct span rest = words;

    if (is_extension_line(words)) {
        rfc3779_kind kind = take_extension_name(&rest);
        bool is_new = !parser->seen[kind];

        parser->seen[kind] = true;
        parser->indent = words.at - line.at;
        parser->label[0] = '\0';
        return is_new || refuse_second_certificate(collector, words.at);
    }
    if (parser->indent >= 0 && take_heading(&rest, parser->label))
        return is_empty(rest) || read_entry(collector, parser->label, rest);
    if (parser->indent >= 0 && parser->label[0] != '\0' && is_entry(words))
        return read_entry(collector, parser->label, words);
    /* Another list may stand above or below the certificate, and it must not be lost. */
    if ((parser->indent >= 0 && words.at - line.at > parser->indent) ||
        !is_harmless_line(&parser->context, line))
        return list_refuse(collector, words.at,
                           "\"%.*s\" is no entry of a valid extension as OpenSSL prints it",
                           SPAN(words));
    parser->indent = -1;
    parser->certificates +=
        span_is(words, "Certificate:") || span_is(words, "Certificate Request:");
    return parser->certificates < 2 || refuse_second_certificate(collector, words.at);
}

static void read(struct collector *collector)
{
    const char *text = collector->text;
    struct text_reader parser = {.indent = any_line(text, is_extension_line) ? -1 : 0};

    for (struct span line; next_line(&text, &line);)
        if (!is_empty(trimmed(strip_comment(line))) && !read_line(collector, &parser, line))
            return;
}

const struct format openssl_text_format = {recognises, read};
