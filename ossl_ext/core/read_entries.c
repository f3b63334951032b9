/* One family's entries, and every rule on them. */
#include "core/der.h"
#include "core/error.h"
#include "core/reader.h"

/* The sections that give the same rule for the two extensions. */
struct sections {
    const char *choice, *absent, *order, *entry, *range;
};

static const struct sections *sections_of(const struct reader *reader)
{
    static const struct sections ip = {"RFC 3779 2.2.3.4", "RFC 3779 2.2.3.3", "RFC 3779 2.2.3.6",
                                       "RFC 3779 2.2.3.7", "RFC 3779 2.2.3.9"};
    static const struct sections as = {"RFC 3779 3.2.3.2", "RFC 3779 3.2.3.3", "RFC 3779 3.2.3.4",
                                       "RFC 3779 3.2.3.5", "RFC 3779 3.2.3.8"};

    return reader->kind == RFC3779_IP ? &ip : &as;
}

static bool unreadable(struct reader *reader, const char *rule, const char *what)
{
    reader_lose(reader, rule, what);
    return false;
}

static bool read_address(struct reader *reader, struct element in, struct spelling *out)
{
    size_t size = cursor_size(in.content);

    if (in.tag != TAG_BIT_STRING)
        return unreadable(reader, "RFC 3779 2.2.3.8",
                          "has something else in place of a BIT STRING");
    if (size == 0 || in.content.at[0] > (size == 1 ? 0 : 7))
        return unreadable(reader, "X.690 8.6.2", "has an impossible count of unused bits");
    if (size - 1 > family_width(reader->family) / 8)
        return unreadable(reader, "RFC 3779 2.2.3.8",
                          family_width(reader->family) == 32
                              ? "has an address of more than 32 bits"
                              : "has an address of more than 128 bits");
    struct point address = point_from_bytes(in.content.at + 1, size - 1);

    out->min_bits = out->max_bits = 8 * (unsigned)(size - 1) - in.content.at[0];
    out->span = prefix_around(address, out->min_bits);
    if (!point_equal(address, out->span.min))
        reader_find(reader, RFC3779_ERR_LAPSE, "RFC 3779 2.2.3.8", "has padding bits set");
    return true;
}

static bool read_number(struct reader *reader, struct element in, struct spelling *out)
{
    const unsigned char *at = in.content.at;
    size_t size = cursor_size(in.content);
    uint64_t number = 0;

    if (in.tag != TAG_INTEGER || size == 0)
        return unreadable(reader, "RFC 3779 3.2.3.10", "has something else in place of an INTEGER");
    if (at[0] >= 0x80)
        return unreadable(reader, "RFC 3779 1.1", "has a negative number");
    if (size > 1 && at[0] == 0 && at[1] < 0x80)
        reader_find(reader, RFC3779_ERR_ENCODING, "X.690 8.3.2", "has a padded INTEGER");
    for (size_t i = 0; i < size && number <= UINT32_MAX; i++)
        number = number << 8 | at[i];
    if (number > UINT32_MAX)
        return unreadable(reader, "RFC 3779 1.1", "has a number above 4294967295");
    *out = (struct spelling){.span = prefix_around(point_from_u32((uint32_t)number), 32)};
    return true;
}

static bool read_single(struct reader *reader, struct element in, struct spelling *out)
{
    out->is_range = false;
    return reader->kind == RFC3779_IP ? read_address(reader, in, out)
                                      : read_number(reader, in, out);
}

static bool read_range_end(struct reader *reader, struct cursor *in, struct spelling *out)
{
    struct element end;

    if (in->at == in->end)
        return unreadable(reader, sections_of(reader)->range, "is a range without both ends");
    return reader_take(reader, in, &end) && read_single(reader, end, out);
}

static bool read_range(struct reader *reader, struct cursor in, struct spelling *out)
{
    struct spelling min;
    struct spelling max;

    if (!read_range_end(reader, &in, &min) || !read_range_end(reader, &in, &max))
        return false;
    reader_expect_end(reader, in, sections_of(reader)->range);
    *out = (struct spelling){{min.span.min, max.span.max}, true, min.min_bits, max.max_bits};
    return true;
}

/* That a max must hold a 1 bit is not checked: erratum 2537 deletes it. */
static void check_range(struct reader *reader, const struct spelling *entry)
{
    const struct sections *sections = sections_of(reader);
    struct spelling right = canonical_spelling(reader->family, &entry->span);

    if (point_less(entry->span.max, entry->span.min))
        reader_lose(reader, sections->range, "is a range that ends before it starts");
    else if (!right.is_range && reader->kind == RFC3779_IP)
        reader_find(reader, RFC3779_ERR_ENCODING, sections->entry,
                    "is encoded as a range but must be a prefix");
    else if (!right.is_range)
        reader_find(reader, RFC3779_ERR_LAPSE, sections->entry, "is a range of one number");
    else if (entry->min_bits != right.min_bits || entry->max_bits != right.max_bits)
        reader_find(reader, RFC3779_ERR_LAPSE, sections->range,
                    entry->min_bits != right.min_bits ? "has a min with trailing zero bits"
                                                      : "has a max with trailing one bits");
}

static void check_order(struct reader *reader, const struct interval *before,
                        const struct interval *span)
{
    const char *what = "must be merged with the entry before it, which it adjoins";

    if (gap_between(before->max, span->min))
        return;
    if (point_less(span->min, before->min))
        what = "is out of order: it starts below the entry before it";
    else if (!point_less(before->max, span->min))
        what = "overlaps the entry before it";
    reader_find(reader, RFC3779_ERR_ENCODING, sections_of(reader)->order, what);
}

/* The list has room for the entry. */
static void read_entry(struct reader *reader, struct cursor *in, struct list *list)
{
    struct element element;
    struct spelling entry;

    if (!reader_take(reader, in, &element) ||
        !(element.tag == TAG_SEQUENCE ? read_range(reader, element.content, &entry)
                                      : read_single(reader, element, &entry)))
        return;
    if (reader->listing != NULL)
        listing_add_entry(reader->listing, reader->family, &entry);
    reader->entry = &entry;
    if (entry.is_range)
        check_range(reader, &entry);
    if (list->count > 0)
        check_order(reader, &list->items[list->count - 1], &entry.span);
    reader->entry = NULL;
    list->items[list->count++] = entry.span;
}

static void count_entries(struct reader *reader, size_t count)
{
    reader->entries += count;
    reader->entry_number += count;
    if (reader->entries > RFC3779_MAX_ENTRIES)
        reader_stop(reader, error_new(RFC3779_ERR_LIMIT, NULL,
                                      "the extension has more than the limit of %d entries",
                                      RFC3779_MAX_ENTRIES));
}

/* Counting first would cost half as much as reading, so guess from the size of a usual entry. */
static size_t guess_entries(const struct reader *reader, struct cursor in)
{
    size_t guess = cursor_size(in) / (reader->kind == RFC3779_IP ? 6 : 5) + 1;

    return guess <= RFC3779_MAX_ENTRIES ? guess : RFC3779_MAX_ENTRIES + 1;
}

static void read_list(struct reader *reader, struct cursor in)
{
    struct list *list = list_new(guess_entries(reader, in));

    if (in.at == in.end)
        reader_find(reader, RFC3779_ERR_ENCODING, sections_of(reader)->absent,
                    "has an empty list, and must be left out instead");
    while (list != NULL && reader_has_more(reader, in)) {
        count_entries(reader, 1);
        if (reader->stopped_by == NULL && !list_make_room(&list))
            reader_stop(reader, error_no_memory());
        if (reader->stopped_by != NULL)
            break;
        read_entry(reader, &in, list);
        if (reader->listing == NULL && reader_has_more(reader, in))
            count_entries(reader, read_plain(&in, reader->family, list));
    }
    set_add_list(&reader->set, reader->family, list);
}

void read_choice(struct reader *reader, struct element choice)
{
    bool inherit = choice.tag == TAG_NULL && choice.content.at == choice.content.end;

    if (!inherit && choice.tag != TAG_SEQUENCE) {
        reader_lose(reader, sections_of(reader)->choice, "is neither inherit nor a list");
        return;
    }
    if (reader->listing != NULL)
        listing_add_family(reader->listing, reader->family, inherit);
    if (inherit) {
        count_entries(reader, 1);
        set_add_inherit(&reader->set, reader->family);
    } else {
        read_list(reader, choice.content);
    }
    reader->entry_number = 0;
    if (reader->set == NULL)
        reader_stop(reader, error_no_memory());
}
