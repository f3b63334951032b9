/* The algebra of whole sets, family by family. */
#include "core/error.h"
#include "core/format.h"
#include "core/set.h"

struct operation {
    struct list *(*on_lists)(const struct list *, const struct list *);
    bool keeps_first_alone, keeps_second_alone, keeps_inherited_by_both;
};

static bool combine_family(rfc3779_set **out, const struct family *a, const struct family *b,
                           const struct operation *operation, rfc3779_error **error)
{
    char label[LABEL_SIZE];

    if ((a->list == NULL) != (b->list == NULL))
        return FAIL(error, RFC3779_ERR_INHERIT,
                    "one set inherits %s and the other lists it; resolve the first",
                    family_label(label, a->id));
    if (a->list != NULL)
        set_add_list(out, a->id, operation->on_lists(a->list, b->list));
    else if (operation->keeps_inherited_by_both)
        set_add_inherit(out, a->id);
    return true;
}

static family_id id_at(const rfc3779_set *set, size_t index)
{
    return index < set->count ? set->families[index].id : UINT32_MAX;
}

static rfc3779_set *combine(const rfc3779_set *a, const rfc3779_set *b,
                            const struct operation *operation, rfc3779_error **error)
{
    rfc3779_set *out = set_empty();

    if (!require(a, "first set", error) || !require(b, "second set", error))
        return NULL;
    for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
        bool in_a = id_at(a, i) <= id_at(b, j);
        bool in_b = id_at(b, j) <= id_at(a, i);

        if (!in_b && operation->keeps_first_alone)
            set_add_shared(&out, &a->families[i]);
        if (!in_a && operation->keeps_second_alone)
            set_add_shared(&out, &b->families[j]);
        if (in_a && in_b &&
            !combine_family(&out, &a->families[i], &b->families[j], operation, error)) {
            rfc3779_set_free(out);
            return NULL;
        }
        i += in_a;
        j += in_b;
    }
    return set_finish(out, error);
}

rfc3779_set *rfc3779_set_union(const rfc3779_set *a, const rfc3779_set *b, rfc3779_error **error)
{
    static const struct operation either = {list_union, .keeps_first_alone = true,
                                            .keeps_second_alone = true,
                                            .keeps_inherited_by_both = true};

    return combine(a, b, &either, error);
}

rfc3779_set *rfc3779_set_intersection(const rfc3779_set *a, const rfc3779_set *b,
                                      rfc3779_error **error)
{
    static const struct operation both = {list_intersection, .keeps_inherited_by_both = true};

    return combine(a, b, &both, error);
}

rfc3779_set *rfc3779_set_difference(const rfc3779_set *a, const rfc3779_set *b,
                                    rfc3779_error **error)
{
    static const struct operation first_only = {list_difference, .keeps_first_alone = true};

    return combine(a, b, &first_only, error);
}

rfc3779_set *rfc3779_set_resolve(const rfc3779_set *set, const rfc3779_set *issuer,
                                 rfc3779_error **error)
{
    rfc3779_set *out = set_empty();

    if (!require(set, "set", error) || !require(issuer, "issuer's set", error))
        return NULL;
    if (!set->inherits)
        return set_share(set);
    for (size_t i = 0; i < set->count; i++) {
        const struct family *own = &set->families[i];
        const struct family *source = own->list != NULL ? own : set_find(issuer, own->id);

        if (source != NULL)
            set_add_shared(&out, source);
    }
    return set_finish(out, error);
}

bool rfc3779_set_contains(const rfc3779_set *set, const rfc3779_set *part)
{
    if (set == NULL || part == NULL || part->inherits)
        return false;
    for (size_t i = 0; i < part->count; i++) {
        const struct list *wanted = part->families[i].list;
        const struct family *held = set_find(set, part->families[i].id);

        if (held == NULL || held->list == NULL)
            return false;
        if (held->list != wanted && !list_contains(held->list, wanted))
            return false;
    }
    return true;
}
