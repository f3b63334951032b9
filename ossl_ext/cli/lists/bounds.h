/* A cell of a table and those beside it: a start with its end, mask or count. */
#ifndef CLI_LISTS_BOUNDS_H
#define CLI_LISTS_BOUNDS_H

#include "cli/lists/cells.h"
#include "cli/lists/collector.h"
#include "cli/lists/columns.h"

/* Adds the range that the two cells make. */
bool collect_bounded(struct collector *collector, struct span start, enum bound bound,
                     struct span other);

/* Refuses a bare address or number that another cell could turn into a range. `header` may have no
 * cells. */
bool check_stands_alone(struct collector *collector, const struct table_row *row, size_t index,
                        const struct table_row *header);

#endif
