#include "cli/lists/table_rows.h"

#include "cli/base/memory.h"

#include <string.h>
#include <strings.h>

static const char delimiters[] = "\t;,|";

enum {
    DELIMITERS = sizeof delimiters - 1
};

static unsigned delimiters_in(struct span line)
{
    unsigned seen = 0;
    bool quoted = false;

    for (const char *at = line.at; at < line.end; at++) {
        const char *found = strchr(delimiters, *at);

        quoted ^= *at == '"';
        if (found != NULL && !quoted)
            seen |= 1U << (found - delimiters);
    }
    return seen;
}

char delimiter_of(const char *text)
{
    size_t lines_with[DELIMITERS] = {0};
    size_t best = 0;
    size_t lines = 0;
    struct span line;

    while (next_line(&text, &line)) {
        line = strip_comment(line);
        unsigned seen = delimiters_in(line);

        lines += line.at < line.end;
        for (size_t i = 0; i < DELIMITERS; i++)
            lines_with[i] += seen >> i & 1;
    }
    for (size_t i = 1; i < DELIMITERS; i++)
        if (lines_with[i] > lines_with[best])
            best = i;
    /* A comma in a title or a remark does not turn a table of spaces into CSV. */
    if (lines_with[best] == 0 || 3 * lines_with[best] < lines)
        return ' ';
    return delimiters[best];
}

static const char *after_spaces(const char *at)
{
    while (is_space(*at))
        at++;
    return at;
}

/* Spaces separate columns, except around a dash (a - b) and after AS. */
static bool ends_cell(const char *start, const char *at, char delimiter)
{
    if (*at == '\0' || *at == '\n')
        return true;
    if (delimiter != ' ')
        return *at == delimiter;
    if (*at != ' ')
        return false;
    bool after_mark =
        at - start == 2 && strncasecmp(start, "AS", 2) == 0 && at[1] >= '0' && at[1] <= '9';

    return at[-1] != '-' && at[1] != '-' && !after_mark;
}

/*
 * A quoted cell may hold delimiters and line ends, and "" stands for a quote (RFC 4180). Returns
 * NULL if the quote is never closed.
 */
static const char *closing_quote(const char *at)
{
    while ((at = strchr(at, '"')) != NULL && at[1] == '"')
        at += 2;
    return at;
}

/* Adds a cell to the row. Returns the delimiter or the line end that follows it. */
static const char *take_cell(const char *start, char delimiter, struct table_row *row)
{
    const char *closing = *start == '"' ? closing_quote(start + 1) : NULL;
    const char *at = closing != NULL ? closing : start;

    if (*start == '"' && closing == NULL)
        row->unclosed = start;
    while (!ends_cell(start, at, delimiter))
        at++;
    struct span cell = {start, at};

    while (cell.end > cell.at && is_space(cell.end[-1]))
        cell.end--;
    if (closing != NULL && closing + 1 == cell.end)
        cell = (struct span){start + 1, closing};
    APPEND(row->cells, row->count, cell);
    if (cell.at < cell.end)
        row->filled = row->count;
    return at;
}

bool next_row(const char **text, char delimiter, struct table_row *row)
{
    const char *at = *text;

    if (*at == '\0')
        return false;
    *row = (struct table_row){.whole.at = at, .cells = row->cells};
    for (;;) {
        at = after_spaces(at);
        if (delimiter == ' ' && row->count > 0 && *at == '#')
            at = strchrnul(at, '\n');
        at = take_cell(at, delimiter, row);
        if (*at != delimiter)
            break;
        at++;
    }
    row->whole.end = at;
    *text = at + (*at == '\n');
    return true;
}
