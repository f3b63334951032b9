#include "cli/lists/collector.h"

#include "cli/base/memory.h"
#include "cli/base/text.h"

#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

struct position {
    size_t line, column;
};

static struct position position_of(const char *text, const char *where)
{
    struct position position = {1, 1};

    for (; text < where; text++) {
        if (*text == '\n')
            position = (struct position){position.line + 1, 1};
        else
            position.column += ((unsigned char)*text & 0xc0) != 0x80;
    }
    return position;
}

bool refuse(struct collector *collector, const char *where, char *cause)
{
    struct position position = position_of(collector->text, where);

    collector->result.problem =
        format("line %zu, column %zu: %s", position.line, position.column, cause);
    free(cause);
    return false;
}

static bool refuse_item(struct collector *collector, const struct item *item, const char *why)
{
    return refuse(collector, item->source.at, format("\"%s\" %s", item->text, why));
}

bool collect_title(struct collector *collector, struct span line)
{
    struct list_result *result = &collector->result;

    if (result->title_count == MOST_TITLES)
        return refuse(collector, line.at,
                      format("too many lines above the list; put # before comments"));
    result->titles[result->title_count++] = position_of(collector->text, line.at).line;
    collector->header_columns = 1;
    for (const char *at = line.at; at < line.end; at++)
        collector->header_columns += *at == ',' || *at == ';' || *at == '\t';
    return true;
}

static bool keep(struct collector *collector, const struct item *item)
{
    if (collector->count == RFC3779_MAX_ENTRIES)
        return refuse(
            collector, item->source.at,
            format("the list has more than the limit of %d entries", RFC3779_MAX_ENTRIES));
    if (collector->joined_capacity - collector->joined_size <= ITEM_SIZE) {
        collector->joined_capacity = 2 * (collector->joined_capacity + ITEM_SIZE);
        collector->joined = must(realloc(collector->joined, collector->joined_capacity));
    }
    collector->origins = with_room(collector->origins, collector->count, sizeof(struct origin));
    collector->origins[collector->count++] =
        (struct origin){collector->joined_size, item->source.at};

    char *end = stpcpy(stpcpy(collector->joined + collector->joined_size, item->text), ",");

    collector->joined_size = (size_t)(end - collector->joined);
    return true;
}

/* Whether a spreadsheet may have written the two as one number: "64,496", 1,000 or 64496,00. */
static bool may_be_one_number(const struct item *before, const struct item *item, bool enclosed)
{
    char gap = before->source.end[0];
    size_t leading = strspn(item->text, digits);
    size_t size = strlen(before->text);
    size_t trailing = 0;

    while (trailing < size && strchr(digits, before->text[size - 1 - trailing]) != NULL)
        trailing++;
    if (item->shape != SHAPE_NUMBER || trailing == 0 || before->source.end + 1 != item->source.at)
        return false;
    if (gap == ',' && item->text[0] == '0')
        return true;
    return leading == 3 && trailing <= 3 &&
           (gap == NO_BREAK_SPACE || (enclosed && (gap == ',' || gap == ' ')));
}

struct row {
    size_t items, by_shape[SHAPE_BLOCK + 1];
    struct item before, first_number;
    bool opens_with_number;
};

/* What is wrong with the item after those before it in the row, or NULL. */
static const char *doubt_about(const struct row *row, const struct item *item, bool enclosed)
{
    if (item->shape == SHAPE_WORD)
        return "is not a resource; put # before a comment, or pick a column with -column";
    if (row->items == 0)
        return NULL;
    if (row->before.shape != SHAPE_ADDRESS && row->before.shape != SHAPE_BLOCK &&
        may_be_one_number(&row->before, item, enclosed))
        return "may be the rest of the number before it; write numbers without separators, or AS "
               "before each";
    if (item->shape == SHAPE_ADDRESS && row->before.shape == SHAPE_ADDRESS &&
        (strncmp(item->text, "255.", 4) == 0 || strncmp(item->text, "0.", 2) == 0))
        return "looks like a netmask; write the prefix with its length, as in 192.0.2.0/24";
    return NULL;
}

static bool check_row(struct collector *collector, const struct row *row, const char *start)
{
    const size_t *count = row->by_shape;

    if (count[SHAPE_NUMBER] > 0 && count[SHAPE_ADDRESS] + count[SHAPE_BLOCK] > 0)
        return refuse_item(collector, &row->first_number,
                           "is a bare number on a line with addresses; write AS before it if it is "
                           "an AS number, or pick a column with -column");
    if (count[SHAPE_MARKED] > 0 && row->opens_with_number)
        return refuse_item(collector, &row->first_number,
                           "may be the number of a row; write AS before it if it is an AS number, "
                           "or pick a column with -column");
    if (row->items > 1 && row->items == collector->header_columns &&
        (count[SHAPE_NUMBER] > 0 || count[SHAPE_ADDRESS] > 1))
        return refuse(collector, start,
                      format("this looks like a row of a table; pick a column with -column, or "
                             "write a range as first-last"));
    return true;
}

bool collect_row(struct collector *collector, struct span span, bool is_cell)
{
    struct cutter cutter = {.rest = span};
    struct row row = {0};
    struct item item;

    for (; next_item(&cutter, &item); row.items++) {
        const char *doubt = doubt_about(&row, &item, is_cell || cutter.quoted);

        if (doubt != NULL)
            return refuse_item(collector, &item, doubt);
        if (!keep(collector, &item))
            return false;
        if (row.by_shape[item.shape]++ == 0 && item.shape == SHAPE_NUMBER)
            row.first_number = item;
        row.opens_with_number |= row.items == 0 && item.shape == SHAPE_NUMBER;
        row.before = item;
    }
    if (cutter.quoted)
        return refuse(collector, span.end, format("a quote is not closed"));
    return check_row(collector, &row, span.at);
}

static void parse_collected(struct collector *collector)
{
    rfc3779_error *error = NULL;
    size_t i = 0;

    collector->result.set = rfc3779_set_from_text(collector->joined, &error);
    if (error == NULL)
        return;
    char *cause = format("%s", rfc3779_error_message(error));
    long offset = rfc3779_error_offset(error);

    while (i + 1 < collector->count && (long)collector->origins[i + 1].offset <= offset)
        i++;
    if (offset >= 0)
        refuse(collector, collector->origins[i].source, cause);
    else
        collector->result.problem = cause;
    rfc3779_error_free(error);
}

struct list_result collector_finish(struct collector *collector)
{
    if (collector->result.problem == NULL && collector->count == 0)
        collector->result.problem = format("lists no resources");
    if (collector->result.problem == NULL)
        parse_collected(collector);
    free(collector->joined);
    free(collector->origins);
    return collector->result;
}
