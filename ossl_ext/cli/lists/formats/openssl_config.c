/* Reads the lines of an OpenSSL config that set the extensions, as in x509v3_config(5). */
#include "cli/base/memory.h"
#include "cli/lists/formats/config_lines.h"
#include "cli/lists/formats/config_values.h"
#include "cli/lists/formats/format.h"

#include <openssl/crypto.h>

#include <stdlib.h>
#include <string.h>

/* Returns the kind of extension that the line sets, or 0. With DER:, the name may be an OID. */
static rfc3779_kind kind_set_by(const struct config_line *line)
{
    static const char *const ip_oids[] = {"1.3.6.1.5.5.7.1.7", "1.3.6.1.5.5.7.1.28", NULL};
    static const char *const as_oids[] = {"1.3.6.1.5.5.7.1.8", "1.3.6.1.5.5.7.1.29", NULL};
    struct span rest = line->name;

    if (line->type != CONFIG_SETTING)
        return 0;
    if (is_one_of(rest, ip_oids))
        return RFC3779_IP;
    if (is_one_of(rest, as_oids))
        return RFC3779_AS;
    rfc3779_kind kind = take_extension_name(&rest);

    return is_empty(rest) ? kind : 0;
}

/* The extensions may all be in an included file, and the user should learn that too. */
static bool recognises(const char *text)
{
    struct config_reader reader = config_reader_of(text);

    for (struct config_line line; next_config_line(&reader, &line);)
        if (kind_set_by(&line) != 0 || line.type == CONFIG_INCLUDE)
            return true;
    return false;
}

/*
 * A variable's value may come from an included file or from the environment. OpenSSL ends a list at
 * the control characters \n and \r, and drops the rest.
 */
static bool check_is_literal(struct collector *collector, struct span value)
{
    struct value_reader reader = {.rest = value};

    for (const char *at; (at = next_unquoted(&reader)) != NULL;) {
        if (reader.quote == 0 && !reader.is_escaped && *at == '$')
            return list_refuse(collector, at,
                               "variables are not expanded; write the value in place of this one");
        if (reader.quote == 0 && reader.is_escaped && strchr("bnrt", *at) != NULL)
            return list_refuse(collector, at - 1,
                               "\\%c stands for a control character, which is not read; remove it",
                               *at);
    }
    return true;
}

/* An item without a label belongs to the kind of its extension. */
static bool read_item(struct collector *collector, rfc3779_kind kind, const char *where,
                      struct span item)
{
    struct span rest = item;
    bool has_as_label = take_text(&rest, "AS") || take_text(&rest, "RDI");

    if (is_empty(item))
        return list_refuse(collector, where, "an item is empty");
    if (kind == RFC3779_AS)
        return collect(collector, where, has_as_label ? NULL : "AS", item);
    if (has_as_label)
        return list_refuse(collector, where, "\"%.*s\" belongs in the AS extension", SPAN(item));
    return collect(collector, where, has_char(item, ':') ? NULL : "IPv4", item);
}

static bool read_der(struct collector *collector, rfc3779_kind kind, const char *where,
                     struct span hex)
{
    char *digits = text_new("%.*s", SPAN(hex));
    long size = 0;
    unsigned char *der = OPENSSL_hexstr2buf(digits, &size);
    rfc3779_error *error = NULL;
    rfc3779_set *set =
        der != NULL ? rfc3779_set_from_der(kind, der, (size_t)size, 0, &error) : NULL;
    bool ok = set != NULL || list_refuse(collector, where, "%s",
                                         der != NULL ? rfc3779_error_message(error)
                                                     : "DER: needs pairs of hexadecimal digits");
    rfc3779_entry entry;

    for (size_t i = 0; ok && rfc3779_set_get(set, i, &entry); i++)
        ok = collect(collector, where, entry.label, span_of(entry.text));
    rfc3779_set_free(set);
    rfc3779_error_free(error);
    OPENSSL_free(der);
    free(digits);
    return ok;
}

/* In a section, a line's name is a label with an optional suffix (AS.1), or only a number. */
static bool read_member(struct collector *collector, rfc3779_kind kind,
                        const struct config_line *line)
{
    char *text = unquoted(line->value);
    struct span value = trimmed(span_of(text));
    char *item = is_number(line->name) ? text_new("%.*s", SPAN(value))
                                       : text_new("%.*s:%.*s", SPAN(line->name), SPAN(value));
    bool ok = check_is_literal(collector, line->value) &&
              read_item(collector, kind, line->whole.at, span_of(item));

    free(item);
    free(text);
    return ok;
}

static int compare_spans(struct span a, struct span b)
{
    if (a.end - a.at != b.end - b.at)
        return a.end - a.at < b.end - b.at ? -1 : 1;
    return memcmp(a.at, b.at, (size_t)(a.end - a.at));
}

static int by_name_and_line(const void *first, const void *second)
{
    const struct config_line *a = first;
    const struct config_line *b = second;
    int order = compare_spans(a->name, b->name);

    return order != 0 ? order : (a->name.at > b->name.at) - (a->name.at < b->name.at);
}

/* OpenSSL keeps only the last line of each name, which is seldom what was meant. */
static bool read_members(struct collector *collector, rfc3779_kind kind, struct config_line *lines,
                         size_t count)
{
    bool ok = true;

    qsort(lines, count, sizeof *lines, by_name_and_line);
    for (size_t i = 0; ok && i < count; i++)
        ok = i > 0 && compare_spans(lines[i - 1].name, lines[i].name) == 0
                 ? list_refuse(collector, lines[i].whole.at,
                               "this name stands twice in its section, and OpenSSL reads only "
                               "the last; add suffixes such as .1 and .2")
                 : read_member(collector, kind, &lines[i]);
    return ok;
}

static bool read_section(struct collector *collector, rfc3779_kind kind, const char *where,
                         struct span wanted)
{
    struct config_reader reader = config_reader_of(collector->text);
    struct config_line *lines = NULL;
    size_t count = 0;

    for (struct config_line line; next_config_line(&reader, &line);) {
        if (line.type == CONFIG_SETTING && compare_spans(line.section, wanted) == 0)
            APPEND(lines, count, line);
    }
    bool ok = count > 0 ? read_members(collector, kind, lines, count)
                        : list_refuse(collector, where, "there is no section [%.*s] with items",
                                      SPAN(wanted));

    free(lines);
    return ok;
}

static const char *place_of(const struct value_reader *reader)
{
    return strip_continuations(reader->rest).at;
}

/* A comma may follow the last item. */
static bool read_items(struct collector *collector, rfc3779_kind kind, struct value_reader reader,
                       struct span items)
{
    bool ok = true;

    do {
        ok = read_item(collector, kind, place_of(&reader), take_field(&items, ','));
        skip_item(&reader);
    } while (ok && !is_empty(items));
    return ok;
}

/* `value` is without its quotes. `reader` follows it in the text, for the places in messages. */
static bool read_value(struct collector *collector, rfc3779_kind kind, struct value_reader reader,
                       struct span value)
{
    if (take_text(&value, "critical")) {
        if (!take_text(&value, ","))
            return list_refuse(collector, place_of(&reader),
                               "a comma and resources must follow \"critical\"");
        skip_item(&reader);
    }
    if (take_text(&value, "DER:"))
        return read_der(collector, kind, place_of(&reader), value);
    if (take_text(&value, "@"))
        return read_section(collector, kind, place_of(&reader), value);
    return read_items(collector, kind, reader, value);
}

/* A backslash continues a comment too, so one amid the items hides all the lines that follow. */
static bool check_no_hidden_items(struct collector *collector, struct span line, struct span value)
{
    struct span comment = {start_of_comment(line), line.end};

    return !has_char(comment, '\n') || is_empty(value) || value.end[-1] != ',' ||
           list_refuse(collector, comment.at,
                       "a backslash continues this comment, which hides the items below it; "
                       "move the comment above the setting");
}

/* `show -config` puts such a comment above each certificate. */
static bool names_certificate(struct span line)
{
    return strncmp(line.at, "# ", 2) == 0 && line.end[-1] == '"' && has_text(line, ": \"");
}

struct extensions_read {
    bool any, seen[RFC3779_AS + 1];
    struct span section;
};

/* Extensions in different sections belong to different certificates, so they are refused. */
static bool read_extension(struct collector *collector, struct extensions_read *so_far,
                           rfc3779_kind kind, const struct config_line *line)
{
    if (so_far->seen[kind] || (so_far->any && compare_spans(so_far->section, line->section) != 0))
        return refuse_second_certificate(collector, line->whole.at);
    so_far->any = so_far->seen[kind] = true;
    so_far->section = line->section;
    char *text = unquoted(line->value);
    struct span value = trimmed(span_of(text));
    bool ok = check_no_hidden_items(collector, line->whole, value) &&
              check_is_literal(collector, line->value) &&
              read_value(collector, kind, (struct value_reader){.rest = line->value}, value);

    free(text);
    return ok;
}

static bool read_line(struct collector *collector, struct extensions_read *so_far,
                      const struct config_line *line)
{
    rfc3779_kind kind = kind_set_by(line);

    /* To OpenSSL a semicolon is part of a name, though the writer has meant a comment. */
    if (line->type == CONFIG_INVALID || *line->whole.at == ';')
        return list_refuse(collector, line->whole.at,
                           "this is no line of a config, as the others are");
    if (kind != 0)
        return read_extension(collector, so_far, kind, line);
    if (so_far->any && names_certificate(line->whole))
        so_far->seen[RFC3779_IP] = so_far->seen[RFC3779_AS] = true;
    return true;
}

/* Beside the extensions, a name such as sbgp-ipAddrBlock.1 is a mistake. Elsewhere it is free. */
static void check_similar_names(struct collector *collector, struct span section)
{
    struct config_reader reader = config_reader_of(collector->text);

    for (struct config_line line; next_config_line(&reader, &line);) {
        struct span name = line.name;

        if (line.type == CONFIG_SETTING && compare_spans(line.section, section) == 0 &&
            kind_set_by(&line) == 0 && take_extension_name(&name) != 0) {
            list_refuse(collector, line.name.at, "OpenSSL has no extension \"%.*s\"",
                        SPAN(line.name));
            return;
        }
    }
}

/* These are noted first, because one may explain a refusal, such as that of a missing section. */
static void note_includes(struct collector *collector)
{
    struct config_reader reader = config_reader_of(collector->text);

    for (struct config_line line; next_config_line(&reader, &line);)
        if (line.type == CONFIG_INCLUDE)
            note_line(collector, line.whole.at,
                      "has an .include, which is not followed; with it, OpenSSL may read "
                      "other resources");
}

static void read(struct collector *collector)
{
    struct config_reader reader = config_reader_of(collector->text);
    struct extensions_read so_far = {0};

    note_includes(collector);
    for (struct config_line line; next_config_line(&reader, &line);)
        if (!read_line(collector, &so_far, &line))
            return;
    if (so_far.any)
        check_similar_names(collector, so_far.section);
}

const struct format openssl_config_format = {recognises, read};
