/* Gathering a list's items, and refusing rows that could be read in two ways. */
#ifndef CLI_LISTS_COLLECTOR_H
#define CLI_LISTS_COLLECTOR_H

#include "cli/lists/items.h"

#include <rfc3779/set.h>

enum {
    MOST_TITLES = 20
};

struct list_result {
    rfc3779_set *set;
    char *problem;              /* if there is no set: line, column and cause */
    size_t titles[MOST_TITLES]; /* the numbers of the lines that were skipped */
    size_t title_count;
};

struct collector {
    const char *text; /* the whole list, for lines and columns */
    struct list_result result;
    size_t header_columns; /* of the title just above the list */

    char *joined; /* the items in the library's syntax */
    size_t joined_size, joined_capacity;
    struct origin {
        size_t offset; /* in `joined` */
        const char *source;
    } * origins;
    size_t count;
};

/* Each of these returns false once there is a problem. */
bool collect_row(struct collector *collector, struct span row, bool is_cell);
bool collect_title(struct collector *collector, struct span line);

/* Takes the cause. */
bool refuse(struct collector *collector, const char *where, char *cause);

struct list_result collector_finish(struct collector *collector);

#endif
