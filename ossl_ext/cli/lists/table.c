#include "cli/lists/table.h"

#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/lists/cells.h"

#include <stdlib.h>
#include <string.h>

struct table {
    struct collector *collector;
    char delimiter;
    const char *name; /* until its header is found; otherwise NULL */
    size_t index;
    size_t width; /* of the header or the first row; 0 before either */
};

static bool is_comment(const struct table_row *row)
{
    const char *at = row->whole.at + strspn(row->whole.at, " ");

    return at[0] == '#' || (at[0] == '/' && at[1] == '/');
}

/* Such as "---|---" below a header. */
static bool is_rule(const struct table_row *row)
{
    const char *at = row->whole.at;

    return at + strspn(at, "-=+|: \t") >= row->whole.end &&
           at + strspn(at, "+|: \t") < row->whole.end;
}

/* A header may be written as a comment, or be "#" for a column of row numbers. */
static bool is_named(struct span cell, const char *name)
{
    if (name[0] != '#' && cell.at < cell.end && cell.at[0] == '#')
        cell.at++;
    while (cell.at < cell.end && is_space(cell.at[0]))
        cell.at++;
    if ((size_t)(cell.end - cell.at) != strlen(name))
        return false;
    for (; cell.at < cell.end; cell.at++, name++)
        if (strncasecmp(cell.at, name, 1) != 0 && !(is_space(*cell.at) && is_space(*name)))
            return false;
    return true;
}

static size_t width_of(const struct table *table, const struct table_row *row)
{
    return table->delimiter == ' ' ? row->filled : row->count;
}

static bool look_for_header(struct table *table, const struct table_row *row)
{
    size_t matches = 0;

    for (size_t i = 0; i < row->count; i++) {
        if (!is_named(row->cells[i], table->name))
            continue;
        if (matches++ > 0)
            return refuse(table->collector, row->cells[i].at,
                          format("two columns are named \"%s\"; give its number", table->name));
        table->index = i;
    }
    if (matches == 1) {
        table->name = NULL;
        table->width = width_of(table, row);
        return true;
    }
    if (is_comment(row))
        return true;
    return is_title(row->whole)
               ? collect_title(table->collector, row->whole)
               : refuse(table->collector, row->whole.at,
                        format("no header above this row names a column \"%s\"", table->name));
}

/* A cell too many or too few shifts the others, and then the column could be any. */
static bool fits(const struct table *table, const struct table_row *row)
{
    if (table->delimiter == ' ')
        return table->index == 0 || row->filled == table->width;
    return row->filled <= table->width && row->count >= table->width;
}

/* Its number would pass for an AS number. */
static bool is_total(const struct table_row *row)
{
    static const char *const words[] = {"total",    "totals", "total:", "grand total",
                                        "subtotal", "sum",    "count"};

    for (size_t i = 0; i < row->filled; i++)
        for (size_t j = 0; j < sizeof words / sizeof *words; j++)
            if (is_named(row->cells[i], words[j]))
                return true;
    return false;
}

/* A cell that opens with # is no comment but a spreadsheet's error, such as #REF!. */
static struct span without_comment(struct span cell)
{
    const char *mark = memchr(cell.at, '#', (size_t)(cell.end - cell.at));

    if (mark != NULL && mark > cell.at && memchr(mark, '\n', (size_t)(cell.end - mark)) == NULL)
        cell.end = mark;
    return cell;
}

static bool is_title_row(const struct table *table, const struct table_row *row)
{
    if (table->width != 0 || !is_title(row->whole))
        return false;
    if (table->index >= row->filled || table->delimiter == ' ')
        return true;
    struct span cell = row->cells[table->index];

    return cell.at == cell.end || is_title(cell);
}

static bool take_row(struct table *table, const struct table_row *row)
{
    struct collector *collector = table->collector;

    if (is_title_row(table, row))
        return collect_title(collector, row->whole);
    if (table->width == 0)
        table->width = width_of(table, row);
    if (table->index >= table->width)
        return refuse(collector, row->whole.at,
                      format("there is no column %zu in this row", table->index + 1));
    if (!fits(table, row))
        return refuse(collector, row->whole.at,
                      format("the table has %zu columns, and this row does not", table->width));
    if (table->index >= row->filled)
        return true;
    struct span cell = without_comment(row->cells[table->index]);

    if (cell.at < cell.end && is_total(row))
        return refuse(collector, cell.at, format("this row looks like a total; remove it"));
    collector->header_columns = 0;
    return collect_row(collector, cell, true);
}

static void collect_rows(struct table *table)
{
    const char *text = table->collector->text;
    struct table_row row = {0};
    bool ok = true;

    while (ok && next_row(&text, table->delimiter, &row)) {
        if (row.filled == 0 || is_rule(&row) || (is_comment(&row) && table->name == NULL))
            continue;
        if (row.unclosed != NULL)
            ok = refuse(table->collector, row.unclosed, format("a quote is not closed"));
        else
            ok = table->name != NULL ? look_for_header(table, &row) : take_row(table, &row);
    }
    if (ok && table->name != NULL)
        table->collector->result.problem = format("has no column named \"%s\"", table->name);
    free(row.cells);
}

void collect_column(struct collector *collector, const char *column)
{
    struct table table = {collector, delimiter_of(collector->text), NULL, 0, 0};
    bool is_number = column[strspn(column, "0123456789")] == '\0';
    char *name = is_number ? NULL : text_from_bytes((const unsigned char *)column, strlen(column));

    table.name = name;
    table.index = is_number ? strtoul(column, NULL, 10) - 1 : 0;
    if (table.index == SIZE_MAX)
        collector->result.problem = format("-column needs a header, or a number from 1");
    else
        collect_rows(&table);
    free(name);
}
