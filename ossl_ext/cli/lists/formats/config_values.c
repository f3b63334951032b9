#include "cli/lists/formats/config_values.h"

#include "cli/base/memory.h"

#include <stdlib.h>

static bool is_quote(char c)
{
    return c == '"' || c == '\'' || c == '`';
}

/* As in OpenSSL, a quote may open anywhere, and need not be closed. */
const char *next_unquoted(struct value_reader *reader)
{
    while (!is_empty(reader->rest)) {
        const char *at = reader->rest.at++;

        reader->is_escaped = *at == '\\';
        if (reader->is_escaped) {
            if (!is_empty(reader->rest) && *reader->rest.at++ != '\n')
                return at + 1;
        } else if (reader->quote == 0 && is_quote(*at)) {
            reader->quote = *at;
        } else if (*at == reader->quote) {
            reader->quote = 0;
        } else {
            return at;
        }
    }
    return NULL;
}

char *unquoted(struct span value)
{
    struct value_reader reader = {.rest = value};
    char *text = or_exit(malloc(span_size(value) + 1));
    char *end = text;

    for (const char *at; (at = next_unquoted(&reader)) != NULL;)
        *end++ = *at;
    *end = '\0';
    return text;
}

void skip_item(struct value_reader *reader)
{
    for (const char *at; (at = next_unquoted(reader)) != NULL && *at != ',';)
        continue;
}

const char *start_of_comment(struct span line)
{
    struct value_reader reader = {.rest = line};

    if (!has_char(line, '#'))
        return line.end;
    for (const char *at; (at = next_unquoted(&reader)) != NULL;)
        if (*at == '#' && reader.quote == 0 && !reader.is_escaped)
            return at;
    return line.end;
}
