/* Interprets the words around a list's items: titles, headers, and lines that deny. */
#ifndef CLI_LISTS_WORDING_H
#define CLI_LISTS_WORDING_H

#include "cli/lists/collector.h"
#include "cli/lists/resource_words.h"

/* Returns whether the span has words and names no resource. It may contain bare numbers. */
bool is_only_words(struct span span);

/* Returns whether the span is only words, and has no number except a date or a year. */
bool is_title(struct span span);

/* Returns whether a column's header speaks of a start, an end, a mask or a count. */
bool is_range_header(struct span header);

/* Refuses a line that denies, or that starts like a comment or list item of another language. */
bool check_wording(struct collector *collector, struct span line, char delimiter);

#endif
