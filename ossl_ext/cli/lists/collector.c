#include "cli/lists/collector.h"

#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/lists/values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TITLES = 20
};

void list_result_clear(struct list_result *result)
{
    while (result->note_count > 0)
        free(result->notes[--result->note_count]);
    free(result->notes);
    free(result->problem);
    rfc3779_set_free(result->set);
}

/* Notes come in the order of the text, so all of them together take one pass over it. */
static struct position position_of(struct collector *collector, const char *where)
{
    struct position *position = &collector->latest;

    if (where < collector->text + position->offset)
        *position = (struct position){0};
    for (const char *at = collector->text + position->offset; at < where; at++) {
        position->offset++;
        position->lines_before += *at == '\n';
        position->columns_before += ((unsigned char)*at & 0xc0) != 0x80;
        if (*at == '\n')
            position->columns_before = 0;
    }
    return *position;
}

static char *with_plain_spaces(char *message)
{
    for (char *at = message; (at = strchr(at, NO_BREAK_SPACE)) != NULL;)
        *at = ' ';
    return message;
}

bool list_refuse(struct collector *collector, const char *where, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *cause = text_vnew(pattern, arguments);

    va_end(arguments);
    if (where == NULL) {
        collector->result.problem = with_plain_spaces(cause);
        return false;
    }
    struct position position = position_of(collector, where);

    collector->result.problem = text_new("line %zu, column %zu: %s", position.lines_before + 1,
                                         position.columns_before + 1, with_plain_spaces(cause));
    free(cause);
    return false;
}

bool refuse_second_certificate(struct collector *collector, const char *where)
{
    return list_refuse(
        collector, where,
        "the resources of a second certificate or section start here; give those of one");
}

void note_line(struct collector *collector, const char *where, const char *pattern, ...)
{
    struct list_result *result = &collector->result;
    va_list arguments;

    va_start(arguments, pattern);
    char *words = text_vnew(pattern, arguments);

    va_end(arguments);
    APPEND(result->notes, result->note_count,
           text_new("line %zu %s", position_of(collector, where).lines_before + 1,
                    with_plain_spaces(words)));
    free(words);
}

bool skip_title(struct collector *collector, struct span line)
{
    if (collector->title_count++ == MOST_TITLES)
        return list_refuse(collector, line.at,
                           "too many lines above the list; put # before comments");
    note_line(collector, line.at, "is skipped as a title or header");
    return true;
}

/* The config syntax has no netmasks, so a netmask is replaced by its prefix length. */
static bool append_item(struct collector *collector, const char *where, struct span item)
{
    const char *slash = memchr(item.at, '/', (size_t)(item.end - item.at));
    struct value mask;

    if (slash == NULL || !memchr(slash, '.', (size_t)(item.end - slash)) ||
        !parse_value((struct span){slash + 1, item.end}, &mask)) {
        buffer_append(&collector->joined, item.at, span_size(item));
        return true;
    }
    if (mask.size != 4 || mask_length(&mask) < 0 ||
        count_in((struct span){item.at, slash}, ":") > 1)
        return list_refuse(collector, where,
                           "\"%.*s\" has no IPv4 netmask after the slash: that is ones and then "
                           "zeros, and no wildcard",
                           SPAN(item));
    text_print(&collector->joined, "%.*s/%d", (int)(slash - item.at), item.at, mask_length(&mask));
    return true;
}

bool collect(struct collector *collector, const char *where, const char *label, struct span item)
{
    if (collector->count == RFC3779_MAX_ENTRIES)
        return list_refuse(collector, where, "the list has more than the limit of %d entries",
                           RFC3779_MAX_ENTRIES);
    if (has_char(item, ',') || has_char(item, '\n'))
        return list_refuse(collector, where, "\"%.*s\" is not one resource", SPAN(item));
    APPEND(collector->origins, collector->count, (struct origin){collector->joined.size, where});
    if (label != NULL) {
        buffer_puts(&collector->joined, label);
        buffer_puts(&collector->joined, ":");
    }
    bool ok = append_item(collector, where, item);

    buffer_puts(&collector->joined, ",");
    return ok;
}

bool collect_comma_list(struct collector *collector, const char *where, const char *label,
                        struct span items)
{
    bool ok = true;

    for (items = trimmed(items); ok && !is_empty(items);) {
        struct span item = take_field(&items, ',');

        ok = collect(collector, where != NULL ? item.at : NULL, label, item);
    }
    return ok;
}

static void parse_collected(struct collector *collector)
{
    rfc3779_error *error = NULL;
    size_t i = 0;

    collector->result.set = rfc3779_set_from_text(text_finish(&collector->joined), &error);
    if (error == NULL)
        return;
    long offset = rfc3779_error_offset(error);

    while (i + 1 < collector->count && (long)collector->origins[i + 1].offset <= offset)
        i++;
    list_refuse(collector,
                offset >= 0 && collector->count > 0 ? collector->origins[i].source : NULL, "%s",
                rfc3779_error_message(error));
    rfc3779_error_free(error);
}

struct list_result collector_finish(struct collector *collector)
{
    if (collector->result.problem == NULL && collector->count == 0 && !collector->may_be_empty)
        collector->result.problem = text_new("lists no resources");
    if (collector->result.problem == NULL)
        parse_collected(collector);
    free(collector->joined.data);
    free(collector->origins);
    return collector->result;
}
