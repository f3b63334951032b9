#include "core/set.h"

#include "core/error.h"

#include <stdlib.h>

/* IPv4, IPv6 and AS. */
enum {
    USUAL_FAMILIES = 3
};

rfc3779_set the_empty_set;

rfc3779_set *set_share(const rfc3779_set *set)
{
    rfc3779_set *shared = (rfc3779_set *)set;

    if (shared != set_empty())
        atomic_fetch_add_explicit(&shared->references, 1, memory_order_relaxed);
    return shared;
}

void rfc3779_set_free(rfc3779_set *set)
{
    if (set == NULL || set == set_empty() || atomic_fetch_sub(&set->references, 1) != 1)
        return;
    for (size_t i = 0; i < set->count; i++)
        list_free(set->families[i].list);
    free(set);
}

static rfc3779_set *with_room(rfc3779_set *set)
{
    if (set == NULL || set->count < set->capacity)
        return set;
    bool is_first = set == set_empty();
    size_t capacity = 2 * set->capacity + USUAL_FAMILIES;
    rfc3779_set *larger =
        realloc(is_first ? NULL : set, sizeof *set + capacity * sizeof(struct family));

    if (larger == NULL) {
        rfc3779_set_free(set);
        return NULL;
    }
    if (is_first)
        *larger = (rfc3779_set){.references = 1};
    larger->capacity = capacity;
    return larger;
}

static void add(rfc3779_set **set, family_id id, struct list *list)
{
    rfc3779_set *roomy = *set = with_room(*set);

    if (roomy == NULL) {
        list_free(list);
        return;
    }
    struct family *family = &roomy->families[roomy->count++];

    *family = (struct family){id, roomy->entries, list};
    roomy->entries += family_entries(family);
    roomy->inherits |= list == NULL;
    roomy->has_unknown_afi |= family_has_unknown_afi(id);
}

void set_add_list(rfc3779_set **set, family_id id, struct list *list)
{
    if (list == NULL) {
        rfc3779_set_free(*set);
        *set = NULL;
    } else if (list->count == 0) {
        list_free(list);
    } else {
        add(set, id, list_trim(list));
    }
}

void set_add_inherit(rfc3779_set **set, family_id id)
{
    add(set, id, NULL);
}

void set_add_shared(rfc3779_set **set, const struct family *family)
{
    add(set, family->id, list_share(family->list));
}

rfc3779_set *set_finish(rfc3779_set *set, rfc3779_error **error)
{
    if (set == NULL)
        fail_memory(error);
    return set;
}

const struct family *set_find(const rfc3779_set *set, family_id id)
{
    size_t from = 0;
    size_t to = set->count;

    while (from < to) {
        size_t middle = from + (to - from) / 2;

        if (set->families[middle].id == id)
            return &set->families[middle];
        if (set->families[middle].id < id)
            from = middle + 1;
        else
            to = middle;
    }
    return NULL;
}
