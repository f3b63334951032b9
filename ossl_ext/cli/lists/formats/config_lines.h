/* Splits an OpenSSL config into lines as OpenSSL does (config(5)), but opens no other file. */
#ifndef CLI_LISTS_FORMATS_CONFIG_LINES_H
#define CLI_LISTS_FORMATS_CONFIG_LINES_H

#include "cli/lists/span.h"

struct config_line {
    enum {
        CONFIG_INVALID,
        CONFIG_COMMENT, /* An empty line counts as a comment. */
        CONFIG_HEADING,
        CONFIG_PRAGMA,
        CONFIG_INCLUDE,
        CONFIG_SETTING
    } type;
    struct span whole;                /* This is trimmed, and includes any comment. */
    struct span section, name, value; /* Only a setting has these. */
};

struct config_reader {
    const char *rest;
    struct span section; /* The latest heading has opened this. */
};

struct config_reader config_reader_of(const char *text);

/* Stores the next line, with the lines that continue it. Returns false at the end of the text. */
bool next_config_line(struct config_reader *reader, struct config_line *line);

/* Returns the span without the spaces and the continuing backslashes at its ends. */
struct span strip_continuations(struct span span);

#endif
