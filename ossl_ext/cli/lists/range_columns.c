#include "cli/lists/range_columns.h"

#include "cli/base/memory.h"
#include "cli/lists/line_items.h"
#include "cli/lists/values.h"
#include "cli/lists/wording.h"

#include <stdlib.h>

/* Returns NULL if the two cells make no range. The caller frees the result. */
static char *range_text(struct span start, const struct value *value, enum bound bound,
                        struct span other)
{
    struct value end;

    if (bound == BOUND_COUNT)
        return range_from_count(value, other);
    if (bound == BOUND_END)
        return parse_value(other, &end) && end.is_address == value->is_address
                   ? text_new("%.*s-%.*s", SPAN(start), SPAN(other))
                   : NULL;
    take_text(&other, "/");
    return value->is_address && parse_value(other, &end) && !end.has_as_label
               ? text_new("%.*s/%.*s", SPAN(start), SPAN(other))
               : NULL;
}

bool collect_range(struct collector *collector, struct span start, enum bound bound,
                   struct span other)
{
    static const char *const nouns[] = {
        [BOUND_END] = "end", [BOUND_MASK] = "mask or length", [BOUND_COUNT] = "count"};
    struct value value;

    if (!parse_value(start, &value))
        return list_refuse(collector, start.at,
                           "\"%.*s\" is not one address or AS number, to go with the %s beside it",
                           SPAN(start), nouns[bound]);
    char *item = range_text(start, &value, bound, other);
    struct tokenizer tokenizer = {.rest = span_of(item != NULL ? item : "")};
    struct item whole;
    bool ok = next_item(&tokenizer, &whole)
                  ? collect(collector, start.at, NULL, span_of(whole.text))
                  : list_refuse(collector, other.at, "\"%.*s\" is no %s for %.*s", SPAN(other),
                                nouns[bound], SPAN(start));

    free(item);
    return ok;
}

/* Recognises a count such as 2,048, or one that is too large for an AS number. */
static bool is_grouped_number(struct span cell)
{
    if (!take_digits(&cell))
        return false;
    while ((take_text(&cell, ",") || take_text(&cell, "'") || !is_empty(cell)) &&
           take_digits(&cell))
        continue;
    return is_empty(cell);
}

/*
 * A number to the right of a value can be its count or length. A number to its left is more likely
 * the number of the row.
 */
static bool may_complete_range(const struct value *value, struct span cell, bool is_after)
{
    struct value other;

    take_text(&cell, "/");
    if (!parse_value(cell, &other))
        return is_after && is_grouped_number(cell);
    if (other.is_address)
        return value->is_address && (is_mask_or_wildcard(&other) ||
                                     (is_after ? is_less(value, &other) : is_less(&other, value)));
    if (other.has_as_label)
        return is_after ? is_less(value, &other) : is_less(&other, value);
    return is_after;
}

void header_read(struct table_header *header, const struct table_row *row)
{
    header->count = row->count;
    header->is_range_column =
        or_exit(reallocarray(header->is_range_column, row->count, sizeof(bool)));
    for (size_t i = 0; i < row->count; i++)
        header->is_range_column[i] = is_range_header(row->cells[i]);
}

/* Without a header, any later cell may complete an address, as in "10.0.0.0 mask 255.0.0.0". */
static bool is_beside(size_t index, size_t other, const struct value *value,
                      const struct table_header *header)
{
    return other + 1 == index || other == index + 1 ||
           (header->count == 0 && value->is_address && other > index);
}

bool check_is_no_range(struct collector *collector, const struct table_row *row, size_t index,
                       const struct table_header *header)
{
    struct value value;

    if (!parse_value(row->cells[index], &value))
        return true;
    for (size_t i = 0; i < row->filled; i++) {
        bool is_named = i < header->count && header->is_range_column[i];

        if (i != index && ((is_beside(index, i, &value, header) &&
                            may_complete_range(&value, row->cells[i], i > index)) ||
                           (is_named && (may_complete_range(&value, row->cells[i], true) ||
                                         may_complete_range(&value, row->cells[i], false)))))
            return list_refuse(
                collector, row->cells[index].at,
                "\"%.*s\" and \"%.*s\" in column %zu may make one range; " RANGE_REMEDY,
                SPAN(row->cells[index]), SPAN(row->cells[i]), i + 1);
    }
    return true;
}
