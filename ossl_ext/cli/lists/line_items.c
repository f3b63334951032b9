#include "cli/lists/line_items.h"

#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/lists/values.h"

#include <string.h>

static const char digits[] = "0123456789";

/* A spreadsheet may write one number so that it looks like two: "64,496", 1,000 or 64496,00. */
static bool may_be_one_number(const struct item *before, const struct item *item, bool enclosed)
{
    char gap = before->source.end[0];
    size_t leading = strspn(item->text, digits);
    size_t size = strlen(before->text);
    size_t trailing = 0;

    while (trailing < size && strchr(digits, before->text[size - 1 - trailing]) != NULL)
        trailing++;
    if (item->kind != ITEM_BARE_NUMBER || trailing == 0 ||
        before->source.end + 1 != item->source.at)
        return false;
    if (gap == ',' && item->text[0] == '0')
        return true;
    return leading == 3 && trailing <= 3 &&
           (gap == NO_BREAK_SPACE || (enclosed && (gap == ',' || gap == ' ')));
}

static bool is_mask(const struct item *item)
{
    struct value value;

    return parse_value(span_of(item->text), &value) &&
           (is_mask_or_wildcard(&value) ||
            (value.size == 4 && (value.bytes[0] == 0 || value.bytes[0] == 255)));
}

/* Returns why the item cannot follow those before it on the line, or NULL if it can. */
static const char *problem_with(const struct line_items *row, const struct item *item,
                                bool enclosed)
{
    if (item->kind == ITEM_WORD)
        return row->is_cell
                   ? "is not a resource; correct or empty the cell, or put # before its row"
                   : "is not a resource; put # before a comment";
    if (row->items == 0)
        return NULL;
    if (row->last.kind != ITEM_ADDRESS && row->last.kind != ITEM_BLOCK &&
        may_be_one_number(&row->last, item, enclosed))
        return "may be the rest of the number before it; write numbers without separators, or AS "
               "before each";
    if (!row->single && item->kind == ITEM_ADDRESS && row->last.kind == ITEM_ADDRESS &&
        is_mask(item))
        return "looks like a netmask; put a slash before it, or name the columns with -column and "
               "-mask";
    return NULL;
}

/* Two addresses may be a start and an end. Three or more are a list of hosts. */
static bool may_be_start_and_end(const struct line_items *row)
{
    struct value ends[2];

    return row->count_of[ITEM_ADDRESS] == 2 && parse_value(span_of(row->pair[0].text), &ends[0]) &&
           parse_value(span_of(row->pair[1].text), &ends[1]) && is_less(&ends[0], &ends[1]);
}

static bool refuse_number(struct collector *collector, const struct line_items *row,
                          const char *why)
{
    collector->result.may_be_table = true;
    return list_refuse(collector, row->first_number.source.at,
                       "\"%s\" %s; write AS before it if it is an AS number",
                       row->first_number.text, why);
}

static bool check_line_items(struct collector *collector, const struct line_items *row)
{
    const size_t *count = row->count_of;

    if (count[ITEM_BARE_NUMBER] > 0 && count[ITEM_ADDRESS] + count[ITEM_BLOCK] > 0)
        return refuse_number(collector, row, "is a bare number on a line with addresses");
    if (count[ITEM_LABELLED_NUMBER] > 0 && row->first.kind == ITEM_BARE_NUMBER)
        return refuse_number(collector, row, "may be the number of a row");
    if (!row->single && may_be_start_and_end(row))
        return list_refuse(
            collector, row->pair[0].source.at,
            "\"%s\" and \"%s\" may make one range; put a dash between them, or " RANGE_REMEDY,
            row->pair[0].text, row->pair[1].text);
    return true;
}

static void note_item(struct line_items *row, const struct item *item)
{
    size_t addresses = row->count_of[ITEM_ADDRESS];

    /* The pair is the first two addresses or, until there is one, the first two items. */
    if (item->kind == ITEM_ADDRESS && addresses < 2)
        row->pair[addresses] = *item;
    else if (addresses == 0 && row->items < 2)
        row->pair[row->items] = *item;
    if (row->items++ == 0)
        row->first = *item;
    if (row->count_of[item->kind]++ == 0 && item->kind == ITEM_BARE_NUMBER)
        row->first_number = *item;
    row->last = *item;
}

bool collect_line_items(struct collector *collector, struct span span, struct line_items *row)
{
    struct tokenizer tokenizer = {.rest = span};

    for (struct item item; next_item(&tokenizer, &item); note_item(row, &item)) {
        const char *problem = problem_with(row, &item, row->is_cell || tokenizer.quoted);

        if (problem != NULL) {
            collector->result.may_be_table = item.kind == ITEM_WORD;
            return list_refuse(collector, item.source.at, "\"%s\" %s", item.text, problem);
        }
        if (!collect(collector, item.source.at, NULL, span_of(item.text)))
            return false;
    }
    if (tokenizer.quoted)
        return list_refuse(collector, span.end, "a quote is not closed");
    return check_line_items(collector, row);
}
