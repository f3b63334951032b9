/* Reads the text that `rfc3779 show` prints. */
#include "cli/base/memory.h"
#include "cli/lists/formats/format.h"

#include <stdlib.h>
#include <string.h>

/* Splits a line such as "IPv4-SAFI:1: 2 entries" or "AS: inherit" at its last colon. */
static bool split_family(struct span line, struct span *label, struct span *rest)
{
    const char *colon = memrchr(line.at, ':', (size_t)(line.end - line.at));

    if (colon == NULL || !is_space(colon[1]))
        return false;
    *label = (struct span){line.at, colon};
    *rest = trimmed((struct span){colon + 1, line.end});
    struct span words = *rest;

    return !has_char(*label, ' ') &&
           (span_is(words, "inherit") ||
            (take_digits(&words) && (span_is(words, "entry") || span_is(words, "entries"))));
}

static bool is_summary(struct span line)
{
    return take_digits(&line) && take_text(&line, "ok,") && take_digits(&line) &&
           take_text(&line, "invalid,");
}

/* A plain list can say "AS: inherit" too, so a line with the file's name must come first. */
static bool recognises(const char *text)
{
    struct span name;
    struct span line;
    struct span label;
    struct span rest;

    if (any_line(text, is_summary))
        return true;
    do {
        if (!next_line(&text, &name))
            return false;
    } while (is_empty(trimmed(name)));
    if (!has_char(name, ':') || !next_line(&text, &line) ||
        trimmed(line).at - line.at <= trimmed(name).at - name.at)
        return false;
    line = trimmed(line);
    return split_family(line, &label, &rest) || span_is(line, "no resources") ||
           take_text(&line, "INVALID:");
}

/* The count in the heading shows whether any entries were lost. */
static bool read_family(struct collector *collector, const char **text, struct span name,
                        struct span rest)
{
    char *label = text_new("%.*s", SPAN(name));
    bool ok = is_digit(rest.at[0]) || collect(collector, name.at, label, rest);
    struct span line;

    for (unsigned long count = strtoul(rest.at, NULL, 10); ok && count > 0; count--)
        ok = next_line(text, &line) && !is_empty(line = trimmed(line))
                 ? collect(collector, line.at, label, line)
                 : list_refuse(collector, rest.at, "fewer entries follow than this says");
    free(label);
    return ok;
}

static bool read_line(struct collector *collector, const char **text, struct span line)
{
    struct span label;
    struct span rest = line;

    if (take_text(&rest, "INVALID:"))
        return list_refuse(collector, line.at, "the certificate that is shown here is invalid");
    collector->may_be_empty |= span_is(line, "no resources");
    if (is_empty(line) || span_is(line, "no resources") || take_text(&rest, "signs:") ||
        is_summary(line))
        return true;
    if (split_family(line, &label, &rest))
        return read_family(collector, text, label, rest);
    if (has_text(line, ": "))
        return refuse_second_certificate(collector, line.at);
    return list_refuse(collector, line.at,
                       "this is no line of `rfc3779 show`, or one more entry than was counted");
}

static void read(struct collector *collector)
{
    const char *text = trimmed(span_of(collector->text)).at;
    struct span line;

    next_line(&text, &line);
    if (!is_space(*text)) {
        list_refuse(collector, NULL,
                    "is our output for many files, which does not list their resources; run "
                    "`rfc3779 show` on one");
        return;
    }
    while (next_line(&text, &line))
        if (!read_line(collector, &text, trimmed(line)))
            return;
}

const struct format show_output_format = {recognises, read};
