/* One column of a table. */
#ifndef CLI_LISTS_TABLE_H
#define CLI_LISTS_TABLE_H

#include "cli/lists/collector.h"

/* `column` is a header, or a number from 1. */
void collect_column(struct collector *collector, const char *column);

#endif
