#include "cli/lists/plain_list.h"

#include "cli/base/memory.h"
#include "cli/lists/line_items.h"
#include "cli/lists/values.h"
#include "cli/lists/wording.h"

#include <string.h>

struct plain_list {
    struct collector *collector;
    bool single;
    struct span header; /* This is the last title, and may be empty. */
    size_t pairs;       /* This counts the rows of exactly two AS numbers. */
    const char *first_pair;
    bool has_longer_rows;
};

static struct span text_between_items(const struct line_items *row)
{
    return (struct span){row->first.source.end, row->last.source.at};
}

/* A title is a table's header if it has as many columns as the row has items. */
static bool is_header_of(struct span title, const struct line_items *row)
{
    size_t words = 0;
    size_t columns = 1;

    if (is_empty(title) || row->items < 2)
        return false;
    if (count_in(title, ",;\t") + 1 == row->items || (row->items == 2 && is_range_header(title)))
        return true;
    for (const char *at = title.at; at < title.end; at++) {
        words += !is_space(*at) && (at == title.at || is_space(at[-1]));
        columns += !is_space(*at) && at - title.at > 2 && is_space(at[-1]) && is_space(at[-2]);
    }
    return count_in(text_between_items(row), ",;") == 0 &&
           (words == row->items || columns == row->items);
}

static bool refuse_as_row(struct collector *collector, const char *where)
{
    return list_refuse(collector, where,
                       "this looks like a row of a table, in which one value may be the end or "
                       "count of another; " RANGE_REMEDY);
}

/* "AS1, AS2" is two numbers, unless the list looks like a table of starts and ends or counts. */
static bool check_numbers(struct plain_list *list, struct span line, const struct line_items *row)
{
    struct value pair[2];

    list->has_longer_rows |=
        row->count_of[ITEM_BARE_NUMBER] + row->count_of[ITEM_LABELLED_NUMBER] > 2;
    if (row->count_of[ITEM_BARE_NUMBER] + row->count_of[ITEM_LABELLED_NUMBER] != 2 ||
        row->items != 2 || trimmed(line).end[-1] == ',' ||
        !parse_value(span_of(row->pair[0].text), &pair[0]) ||
        !parse_value(span_of(row->pair[1].text), &pair[1]))
        return true;
    if (list->pairs++ == 0)
        list->first_pair = line.at;
    bool may_be_count =
        pair[0].has_as_label && !pair[1].has_as_label && is_less(&pair[1], &pair[0]);

    return !(may_be_count || count_in(text_between_items(row), "\t") > 0) ||
           refuse_as_row(list->collector, line.at);
}

static bool read_row(struct plain_list *list, struct span line)
{
    struct line_items row = {.single = list->single};
    const size_t *count = row.count_of;

    if (!collect_line_items(list->collector, line, &row))
        return false;
    if (list->single)
        return true;
    bool has_bare_address = count[ITEM_ADDRESS] > 0 && count[ITEM_ADDRESS] + count[ITEM_BLOCK] > 1;

    if ((count[ITEM_BARE_NUMBER] > 0 || has_bare_address || count[ITEM_LABELLED_NUMBER] > 1) &&
        is_header_of(list->header, &row))
        return refuse_as_row(list->collector, line.at);
    return check_numbers(list, line, &row);
}

void collect_plain_list(struct collector *collector, bool single)
{
    struct plain_list list = {collector, .single = single};
    const char *text = collector->text;
    bool ok = true;

    for (struct span whole; ok && next_line(&text, &whole);) {
        struct span line = strip_comment(whole);

        if (!check_wording(collector, line, '\0'))
            return;
        if (collector->count == 0 && is_title(line)) {
            ok = skip_title(collector, line);
            if (take_word(&(struct span){line.at, line.end}, &whole))
                list.header = trimmed(line);
        } else {
            ok = read_row(&list, line);
        }
    }
    if (ok && list.pairs > 1 && !list.has_longer_rows)
        refuse_as_row(collector, list.first_pair);
}
