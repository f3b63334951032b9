/* Collects a list's items with their positions. The library then parses them all at once. */
#ifndef CLI_LISTS_COLLECTOR_H
#define CLI_LISTS_COLLECTOR_H

#include "cli/lists/span.h"
#include "core/buffer.h"

#include <rfc3779/set.h>

/* This ends the refusal of every format that has no reader. */
#define NOT_READ "a format that is not read; see \"Other formats\" in rfc3779-lists(7)"

struct list_result {
    rfc3779_set *set;
    char *problem; /* If there is no set, this gives the line, column and cause. */
    char **notes;  /* These say what was skipped or decided, so that the user can check it. */
    size_t note_count;
    bool may_be_table; /* The problem is a word or number that could belong to another column. */
};

void list_result_clear(struct list_result *result);

struct position {
    size_t offset, lines_before, columns_before;
};

struct collector {
    const char *text; /* This is the whole list. */
    struct list_result result;
    bool may_be_empty; /* The text itself says that there are no resources. */
    size_t title_count;
    struct position latest; /* The next position is counted from here. */

    struct buffer joined; /* This holds the items so far, in the library's syntax. */
    struct origin {
        size_t offset; /* The item starts here in `joined`. */
        const char *source;
    } * origins;
    size_t count;
};

/*
 * Adds one item. `where` is its position in the text, or NULL. `label` is a family such as "IPv4",
 * or NULL if the item shows its own. This and the next two functions return false if they refuse
 * the list.
 */
bool collect(struct collector *collector, const char *where, const char *label, struct span item);

/* Adds items that are separated by commas. They must be part of the text unless `where` is NULL. */
bool collect_comma_list(struct collector *collector, const char *where, const char *label,
                        struct span items);

/* Adds a note that starts with the number of the line. */
void note_line(struct collector *collector, const char *where, const char *pattern, ...)
    __attribute__((format(printf, 3, 4)));

/* Records that the line is skipped as a title. */
bool skip_title(struct collector *collector, struct span line);

/* Records why the list is refused, and returns false. */
bool list_refuse(struct collector *collector, const char *where, const char *pattern, ...)
    __attribute__((format(printf, 3, 4)));

/* Refuses a text that holds the resources of several certificates, and returns false. */
bool refuse_second_certificate(struct collector *collector, const char *where);

/* Parses the items and releases the collector. The caller clears the result. */
struct list_result collector_finish(struct collector *collector);

#endif
