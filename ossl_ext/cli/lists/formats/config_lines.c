#include "cli/lists/formats/config_lines.h"

#include "cli/lists/formats/config_values.h"

#include <ctype.h>
#include <string.h>

struct config_reader config_reader_of(const char *text)
{
    return (struct config_reader){text, span_of("default")};
}

/* Two backslashes stand for one, and do not continue the line. */
static bool is_continued(struct span line)
{
    return !is_empty(line) && line.end[-1] == '\\' &&
           (line.end - line.at == 1 || line.end[-2] != '\\');
}

struct span strip_continuations(struct span span)
{
    span = trimmed(span);
    while (take_text(&span, "\\\n"))
        continue;
    while (is_continued(span))
        span = trimmed((struct span){span.at, span.end - 1});
    return span;
}

/* A name with a backslash is not taken whole, so its line is invalid and cannot be misread. */
static struct span take_name(struct span *rest)
{
    struct span name = {rest->at, rest->at};

    while (name.end < rest->end &&
           (isalnum((unsigned char)*name.end) || strchr("_!.%&*+,/;?@^~|-$", *name.end) != NULL))
        name.end++;
    rest->at = name.end;
    return name;
}

/* A section's name may have several words. OpenSSL ignores what follows the bracket. */
static bool read_heading(struct span rest, struct span *section)
{
    bool is_closed = has_char(rest, ']');

    rest = *section = strip_continuations(take_field(&rest, ']'));
    while (!is_empty(take_name(&rest)))
        rest = trimmed(rest);
    return is_closed && is_empty(rest);
}

/* OpenSSL compares only the start of the name, so ".includes = x" is a directive too. */
static bool is_directive(struct span name, struct span rest, const char *directive)
{
    size_t size = strlen(directive);

    return strncmp(name.at, directive, size) == 0 && !is_empty(rest) &&
           (rest.at > name.at + size || *rest.at == '=');
}

/* A section:: before the name replaces the heading's section. A directive may have one too. */
static void read_statement(struct span rest, struct config_line *line)
{
    line->name = take_name(&rest);
    if (strncmp(rest.at, "::", 2) == 0) {
        rest.at += 2;
        line->section = line->name;
        line->name = take_name(&rest);
    }
    rest = strip_continuations(rest);
    if (is_directive(line->name, rest, ".include"))
        line->type = CONFIG_INCLUDE;
    else if (is_directive(line->name, rest, ".pragma"))
        line->type = CONFIG_PRAGMA;
    else if (take_text(&rest, "="))
        line->type = CONFIG_SETTING;
    line->value = strip_continuations(rest);
}

bool next_config_line(struct config_reader *reader, struct config_line *line)
{
    struct span whole;

    if (!next_line(&reader->rest, &whole))
        return false;
    for (struct span more = whole; is_continued(more) && next_line(&reader->rest, &more);)
        whole.end = more.end;
    *line = (struct config_line){CONFIG_INVALID, trimmed(whole), .section = reader->section};
    struct span rest = strip_continuations((struct span){whole.at, start_of_comment(whole)});

    if (is_empty(rest))
        line->type = CONFIG_COMMENT;
    else if (!take_text(&rest, "["))
        read_statement(rest, line);
    else if (read_heading(rest, &reader->section))
        line->type = CONFIG_HEADING;
    return true;
}
