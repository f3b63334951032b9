/* Lists of resources as people save them. They grant authority, so nothing is guessed. */
#ifndef CLI_LISTS_LIST_H
#define CLI_LISTS_LIST_H

#include "cli/lists/collector.h"

/* Which cells of a table to read, each by its header or by a number from 1. */
struct columns {
    const char *column;
};

/* `text` is from text_from_bytes(). `column` is a header, a number from 1, or NULL. */
struct list_result list_read(const char *text, const char *column);

#endif
