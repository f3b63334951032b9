#include "cli/lists/table.h"

#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/lists/line_items.h"
#include "cli/lists/range_columns.h"
#include "cli/lists/values.h"
#include "cli/lists/wording.h"

#include <stdlib.h>
#include <string.h>

struct column {
    char *name; /* This becomes NULL once the header is found. */
    size_t index;
};

struct table {
    struct collector *collector;
    const struct columns *asked;
    char delimiter;
    struct column *columns; /* The column with the end, mask or count comes last. */
    size_t count, last_index;
    struct table_header header;
    size_t header_width;
    size_t width; /* The header or the first row sets this. Until then it is 0. */
};

static bool is_comment(const struct table_row *row)
{
    const char *at = row->whole.at + strspn(row->whole.at, " ");

    return at[0] == '#' || (at[0] == '/' && at[1] == '/');
}

/* Recognises a line such as "---|---" below a header. */
static bool is_separator_line(const struct table_row *row)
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

static const char *missing_name(const struct table *table)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->columns[i].name != NULL)
            return table->columns[i].name;
    return NULL;
}

static void keep_header(struct table *table, const struct table_row *row)
{
    header_read(&table->header, row);
    table->header_width = width_of(table, row);
}

static size_t cells_named(const struct table_row *row, const char *name, size_t *index)
{
    size_t matches = 0;

    for (size_t i = 0; i < row->count; i++) {
        if (is_named(row->cells[i], name)) {
            matches++;
            *index = i;
        }
    }
    return matches;
}

static bool match_header(struct table *table, const struct table_row *row)
{
    for (struct column *column = table->columns; column < table->columns + table->count; column++) {
        size_t matches = column->name != NULL ? cells_named(row, column->name, &column->index) : 1;

        if (matches != 1)
            return list_refuse(table->collector, row->whole.at,
                               matches > 1 ? "two columns are named \"%s\"; give its number"
                                           : "this header has no column \"%s\"",
                               column->name);
        free(column->name);
        column->name = NULL;
        table->last_index = column->index > table->last_index ? column->index : table->last_index;
    }
    keep_header(table, row);
    table->width = width_of(table, row);
    return true;
}

static bool look_for_header(struct table *table, const struct table_row *row)
{
    if (cells_named(row, missing_name(table), &(size_t){0}) > 0)
        return match_header(table, row);
    if (is_comment(row))
        return true;
    if (!is_only_words(row->whole))
        return list_refuse(table->collector, row->whole.at,
                           "no header above this row names a column \"%s\"", missing_name(table));
    return check_wording(table->collector, row->whole, table->delimiter) &&
           skip_title(table->collector, row->whole);
}

/* An extra or missing cell shifts the others, so the wrong cell could be read. */
static bool has_table_width(const struct table *table, const struct table_row *row)
{
    if (table->delimiter == ' ')
        return table->last_index == 0 || row->filled == table->width;
    return row->filled <= table->width && row->count >= table->width;
}

/* The number in a row of totals would be mistaken for an AS number. */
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

/* A cell that starts with # is a spreadsheet's error, such as #REF!, and not a comment. */
static struct span without_comment(struct span cell)
{
    const char *mark = memchr(cell.at, '#', (size_t)(cell.end - cell.at));

    if (mark != NULL && mark > cell.at && memchr(mark, '\n', (size_t)(cell.end - mark)) == NULL)
        cell.end = mark;
    return cell;
}

static struct span cell_at(const struct table_row *row, size_t index)
{
    return index < row->filled ? trimmed(without_comment(row->cells[index]))
                               : (struct span){row->whole.end, row->whole.end};
}

static bool is_title_row(const struct table *table, const struct table_row *row)
{
    if (table->width != 0 || !is_only_words(row->whole))
        return false;
    if (table->delimiter == ' ')
        return is_title(row->whole);
    for (size_t i = 0; i < table->count; i++)
        if (!is_empty(cell_at(row, table->columns[i].index)) &&
            !is_title(cell_at(row, table->columns[i].index)))
            return false;
    return true;
}

/* An empty end means that there is no range. An empty mask or count is more likely a mistake. */
static bool collect_cell(const struct table *table, const struct table_row *row, size_t which)
{
    enum bound bound = which == 0 ? table->asked->bound : BOUND_NONE;
    size_t index = table->columns[which].index;
    struct span cell = cell_at(row, index);
    struct span other = cell_at(row, table->columns[table->count - 1].index);
    bool single = table->asked->single;

    if (is_number(cell) && is_total(row))
        return list_refuse(
            table->collector, cell.at,
            "this may be a total; put # before its row, or AS before the number if it is one");
    if (bound != BOUND_NONE &&
        (!is_empty(other) || (bound != BOUND_END && parse_value(cell, &(struct value){0}))))
        return collect_range(table->collector, cell, bound, other);
    return is_empty(cell) ||
           (collect_line_items(table->collector, cell,
                               &(struct line_items){.is_cell = true, .single = single}) &&
            (single || bound != BOUND_NONE ||
             check_is_no_range(table->collector, row, index, &table->header)));
}

static bool collect_row(struct table *table, const struct table_row *row)
{
    struct collector *collector = table->collector;
    bool ok =
        check_wording(collector, table->delimiter == ' ' ? strip_comment(row->whole) : row->whole,
                      table->delimiter);

    if (ok && is_title_row(table, row)) {
        keep_header(table, row);
        return skip_title(collector, row->whole);
    }
    if (table->width == 0) {
        table->width = width_of(table, row);
        if (table->header_width != table->width)
            table->header.count = 0; /* The line above was only a title. */
    }
    if (ok && table->last_index >= table->width)
        return list_refuse(collector, row->whole.at, "there is no column %zu in this row",
                           table->last_index + 1);
    if (ok && !has_table_width(table, row))
        return list_refuse(collector, row->whole.at,
                           "the table has %zu columns, and this row does not", table->width);
    for (size_t i = 0; ok && i < table->asked->count; i++)
        ok = collect_cell(table, row, i);
    return ok;
}

static void collect_rows(struct table *table)
{
    const char *text = table->collector->text;
    struct table_row row = {0};
    bool ok = true;

    while (ok && next_row(&text, table->delimiter, &row)) {
        if (row.filled == 0 || is_separator_line(&row) ||
            (is_comment(&row) && missing_name(table) == NULL))
            continue;
        if (row.unclosed != NULL)
            ok = list_refuse(table->collector, row.unclosed, "a quote is not closed");
        else
            ok = missing_name(table) != NULL ? look_for_header(table, &row)
                                             : collect_row(table, &row);
    }
    if (ok && missing_name(table) != NULL)
        list_refuse(table->collector, NULL, "has no column named \"%s\"", missing_name(table));
    free(row.cells);
}

static bool add_column(struct table *table, const char *given)
{
    struct column *column = &table->columns[table->count++];

    if (given[strspn(given, "0123456789")] != '\0') {
        column->name = or_exit(text_from_bytes((const unsigned char *)given, strlen(given)));
        return true;
    }
    column->index = strtoul(given, NULL, 10) - 1;
    table->last_index = column->index > table->last_index ? column->index : table->last_index;
    return column->index != SIZE_MAX ||
           list_refuse(table->collector, NULL, "a column needs a header, or a number from 1");
}

void collect_columns(struct collector *collector, const struct columns *columns)
{
    struct table table = {collector, columns, delimiter_of(collector->text),
                          .columns = or_exit(calloc(columns->count + 1, sizeof(struct column)))};
    bool ok = true;

    for (size_t i = 0; ok && i < columns->count; i++)
        ok = add_column(&table, columns->names[i]);
    if (ok && (columns->bound == BOUND_NONE || add_column(&table, columns->bound_name)))
        collect_rows(&table);
    for (size_t i = 0; i < table.count; i++)
        free(table.columns[i].name);
    free(table.columns);
    free(table.header.is_range_column);
}
