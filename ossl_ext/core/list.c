#include "core/list.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 4
};

static struct list *resize(struct list *list, size_t capacity)
{
    if (capacity > SIZE_MAX / 4 / sizeof(struct interval))
        return NULL;
    struct list *resized = realloc(list, sizeof *list + capacity * sizeof(struct interval));

    if (resized != NULL)
        resized->capacity = capacity;
    return resized;
}

struct list *list_new(size_t capacity)
{
    struct list *list = resize(NULL, capacity);

    if (list != NULL) {
        atomic_init(&list->references, 1);
        list->count = 0;
    }
    return list;
}

struct list *list_share(struct list *list)
{
    if (list != NULL)
        atomic_fetch_add_explicit(&list->references, 1, memory_order_relaxed);
    return list;
}

void list_free(struct list *list)
{
    if (list != NULL && atomic_fetch_sub(&list->references, 1) == 1)
        free(list);
}

bool list_make_room(struct list **list)
{
    if ((*list)->count < (*list)->capacity)
        return true;
    struct list *larger = resize(*list, 2 * (*list)->capacity + FIRST_CAPACITY);

    if (larger != NULL)
        *list = larger;
    return larger != NULL;
}

struct list *list_trim(struct list *list)
{
    struct list *trimmed = list->count < list->capacity ? resize(list, list->count) : NULL;

    return trimmed != NULL ? trimmed : list;
}

/* On failure the list is released and becomes NULL, which ends the loops below. */
static void append(struct list **list, struct point min, struct point max)
{
    if (list_make_room(list)) {
        (*list)->items[(*list)->count++] = (struct interval){min, max};
    } else {
        list_free(*list);
        *list = NULL;
    }
}

/*
 * The index of the first interval, at or after `from`, that ends at or after `p`. It doubles its
 * stride and then bisects, so skipping n intervals costs log n and skipping none costs one test.
 */
static size_t seek(const struct list *list, size_t from, struct point p)
{
    size_t to = from;

    for (size_t stride = 1; to < list->count && point_less(list->items[to].max, p); stride *= 2) {
        from = to + 1;
        to += stride;
    }
    if (to > list->count)
        to = list->count;
    while (from < to) {
        size_t middle = from + (to - from) / 2;

        if (point_less(list->items[middle].max, p))
            from = middle + 1;
        else
            to = middle;
    }
    return from;
}

struct list *list_union(const struct list *a, const struct list *b)
{
    struct list *out = list_new(a->count + b->count);
    size_t i = 0;
    size_t j = 0;

    while (out != NULL && (i < a->count || j < b->count)) {
        bool from_a =
            j == b->count || (i < a->count && point_less(a->items[i].min, b->items[j].min));

        list_append_merging(out, from_a ? &a->items[i++] : &b->items[j++]);
    }
    return out;
}

struct list *list_intersection(const struct list *a, const struct list *b)
{
    struct list *out = list_new(FIRST_CAPACITY);
    size_t i = 0;
    size_t j = 0;

    while (out != NULL && i < a->count && j < b->count) {
        const struct interval *x = &a->items[i];
        const struct interval *y = &b->items[j];
        struct point min = point_less(x->min, y->min) ? y->min : x->min;

        if (point_less(x->max, y->min))
            i = seek(a, i, y->min);
        else if (point_less(y->max, x->min))
            j = seek(b, j, x->min);
        else
            append(&out, min, point_less(x->max, y->max) ? a->items[i++].max : b->items[j++].max);
    }
    return out;
}

/* Appends the parts of `span` that lie in none of `cuts` from index `j` on. */
static void append_uncut(struct list **out, struct interval span, const struct list *cuts, size_t j)
{
    for (; j < cuts->count && !point_less(span.max, cuts->items[j].min); j++) {
        const struct interval *cut = &cuts->items[j];

        if (point_less(span.min, cut->min))
            append(out, span.min, point_previous(cut->min));
        if (*out == NULL || !point_less(cut->max, span.max))
            return;
        span.min = point_next(cut->max);
    }
    append(out, span.min, span.max);
}

struct list *list_difference(const struct list *a, const struct list *b)
{
    struct list *out = list_new(FIRST_CAPACITY);
    size_t j = 0;

    for (size_t i = 0; out != NULL && i < a->count; i++) {
        j = seek(b, j, a->items[i].min);
        append_uncut(&out, a->items[i], b, j);
    }
    return out;
}

bool list_holds(const struct list *list, const struct interval *span)
{
    size_t i = seek(list, 0, span->max);

    return i < list->count && !point_less(span->min, list->items[i].min);
}

/* Searches on both sides, so the cost follows the shorter list, whichever that is. */
bool list_contains(const struct list *list, const struct list *part)
{
    size_t i = 0;

    for (size_t j = 0; j < part->count; j = seek(part, j + 1, list->items[i].max)) {
        i = seek(list, i, part->items[j].max);
        if (i == list->count || point_less(part->items[j].min, list->items[i].min))
            return false;
    }
    return true;
}
