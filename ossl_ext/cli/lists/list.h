/* Lists of resources as people save them. They grant authority, so nothing is guessed. */
#ifndef CLI_LISTS_LIST_H
#define CLI_LISTS_LIST_H

#include "cli/lists/collector.h"
#include "cli/lists/columns.h"

/* `text` is from text_from_bytes(). A known format is read as such, whatever the columns. */
struct list_result list_read(const char *text, const struct columns *columns);

#endif
