/* Lists of resources as people save them. They grant authority, so nothing is guessed. */
#ifndef CLI_LISTS_LIST_H
#define CLI_LISTS_LIST_H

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

/* `text` is from text_from_bytes(). `column` is a header, a number from 1, or NULL. */
struct list_result list_read(const char *text, const char *column);

#endif
