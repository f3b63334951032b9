/* Reads lists of resources as people save them. They grant authority, so nothing is guessed. */
#ifndef CLI_LISTS_LIST_H
#define CLI_LISTS_LIST_H

#include "cli/lists/collector.h"
#include "cli/lists/columns.h"

/*
 * `text` must come from text_from_bytes(). The columns are ignored for a known format. The caller
 * clears the result, in which exactly one of `set` and `problem` is NULL.
 */
struct list_result list_read(const char *text, const struct columns *columns);

#endif
