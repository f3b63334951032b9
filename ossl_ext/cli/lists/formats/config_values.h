/* Reads a value of an OpenSSL config without its quotes, escapes and continuations (config(5)). */
#ifndef CLI_LISTS_FORMATS_CONFIG_VALUES_H
#define CLI_LISTS_FORMATS_CONFIG_VALUES_H

#include "cli/lists/span.h"

/* It starts with only `rest` set. */
struct value_reader {
    struct span rest;
    char quote;      /* This is the quote that is open, or 0. */
    bool is_escaped; /* A backslash stands before the latest character. */
};

/* Returns where the next character of the value stands in the text, or NULL at the end. */
const char *next_unquoted(struct value_reader *reader);

/* Variables and the escapes of control characters are not resolved. The caller frees the result. */
char *unquoted(struct span value);

/* Moves past the next comma. Quotes do not hide one, as OpenSSL drops them before it splits. */
void skip_item(struct value_reader *reader);

/* Returns the # that starts the line's comment, or else the end of the line. */
const char *start_of_comment(struct span line);

#endif
