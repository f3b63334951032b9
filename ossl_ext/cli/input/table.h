/* One column of a table. */
#ifndef CLI_INPUT_TABLE_H
#define CLI_INPUT_TABLE_H

#include "cli/input/collector.h"

/* `column` is a header, or a number from 1. */
void collect_column(struct collector *collector, const char *column);

#endif
