#include "cli/verify/path_building.h"

#include "cli/base/memory.h"

#include <openssl/x509v3.h>

#include <limits.h>

struct dead_end {
    const struct ca *ca, *issuer;
    bool is_direct;
};

/* A self-issued CA does not count towards a path length (RFC 5280 6.1.4). */
static int weight_of(const struct ca *ca)
{
    return X509_get_extension_flags(ca->cert) & EXFLAG_SI ? 0 : 1;
}

static int within_path_length(const struct ca *ca, int path_length_left)
{
    long limit = X509_get_pathlen(ca->cert);

    return limit >= 0 && limit < path_length_left ? (int)limit : path_length_left;
}

/* A CA is queued again if it is allowed a longer path than before. */
static void reach_children(const struct ca *issuer, const struct ca_list *issued,
                           struct ca_list *queue)
{
    for (size_t i = 0; issuer->height < MOST_INTERMEDIATES && i < issued->count; i++) {
        struct ca *child = issued->items[i];

        if (child->path_length_above >= issuer->path_length_left ||
            !may_have_issued(issuer->cert, child->cert))
            continue;
        if (child->height == NO_PATH)
            child->height = issuer->height + 1;
        child->path_length_above = issuer->path_length_left;
        child->path_length_left =
            within_path_length(child, issuer->path_length_left - weight_of(child));
        ca_list_append(queue, child);
    }
}

/* A path may also end at a rejected CA, so that libcrypto names that as the cause. */
void measure_heights(const struct ca_index *cas)
{
    struct ca_list queue = {0};

    for (size_t i = 0; i < cas->all.count; i++) {
        struct ca *ca = cas->all.items[i];

        ca->path_length_above = INT_MIN;
        if (ca->anchor != NULL || ca->is_rejected) {
            ca->height = 0;
            ca->path_length_above = INT_MAX;
            ca->path_length_left = within_path_length(ca, MOST_INTERMEDIATES);
            ca_list_append(&queue, ca);
        }
    }
    for (size_t i = 0; i < queue.count; i++) {
        reach_children(queue.items[i], &queue.items[i]->by_name->issued, &queue);
        reach_children(queue.items[i], &queue.items[i]->by_key_id->issued, &queue);
    }
    free(queue.items);
}

void path_builder_start(struct path_builder *builder, const struct ca_index *cas,
                        const struct ca *leaf, const struct ca *issuer)
{
    int given = issuer != NULL ? 2 : 1;

    *builder = (struct path_builder){.path = {given, {leaf, issuer}},
                                     .cas = cas,
                                     .given = given,
                                     .wanted_length = given,
                                     .next_length = INT_MAX};
}

void path_builder_clear(struct path_builder *builder)
{
    free(builder->dead_ends);
}

static bool is_below(const struct cert_path *path, int depth, const struct ca *ca)
{
    while (depth > 0 && path->certs[depth - 1] != ca)
        depth--;
    return depth > 0;
}

static bool leads_into(const struct dead_end *dead_end, const struct cert_path *path, int depth)
{
    if (dead_end->ca == NULL)
        return true;
    return dead_end->is_direct ? path->certs[depth - 1] == dead_end->ca
                               : is_below(path, depth, dead_end->ca);
}

/* The first path may be too long for a CA on it, so that libcrypto can name that as the cause. */
static bool may_stand_at(const struct path_builder *builder, const struct ca *issuer, int depth)
{
    const struct cert_path *path = &builder->path;
    int intermediates = 0;

    for (size_t i = 0; i < builder->dead_end_count; i++)
        if (builder->dead_ends[i].issuer == issuer &&
            leads_into(&builder->dead_ends[i], path, depth))
            return false;
    for (int below = 1; below < depth; below++)
        intermediates += weight_of(path->certs[below]);
    return builder->paths == 0 || intermediates <= issuer->path_length_left;
}

void path_builder_rule_out(struct path_builder *builder, const struct ca *ca,
                           const struct ca *issuer, bool is_direct)
{
    APPEND(builder->dead_ends, builder->dead_end_count, (struct dead_end){ca, issuer, is_direct});
}

/* Adds the next issuer from which an anchor can be reached within the wanted length. */
static bool extend(struct path_builder *builder)
{
    struct cert_path *path = &builder->path;
    const struct ca *top = path->certs[path->length - 1];
    size_t *next = &builder->next_candidate[path->length - 1];
    const struct issuers *issuers = ca_index_issuers_of(builder->cas, top->cert);
    const struct ca_list *named = &issuers->cas;

    if (is_root(top) || (top->is_rejected && path->length > 1) || has_too_many_keys(issuers))
        return false;
    while (*next < named->count && ++builder->candidates <= MOST_CANDIDATES) {
        const struct ca *issuer = named->items[(*next)++];
        int shortest = path->length + 1 + issuer->height;

        if (issuer->height == NO_PATH || shortest >= builder->next_length ||
            is_below(path, path->length, issuer) || !may_stand_at(builder, issuer, path->length) ||
            !may_have_issued(issuer->cert, top->cert))
            continue;
        if (shortest <= builder->wanted_length) {
            builder->next_candidate[path->length] = 0;
            path->certs[path->length++] = issuer;
            return true;
        }
        builder->next_length = shortest;
    }
    return false;
}

/* A depth-first search for each length in turn. */
static bool search(struct path_builder *builder)
{
    struct cert_path *path = &builder->path;

    for (int depth = 1; depth < path->length; depth++)
        if (!may_stand_at(builder, path->certs[depth], depth))
            path->length = depth;
    while (path->length >= builder->given && builder->candidates <= MOST_CANDIDATES) {
        if (extend(builder)) {
            if (path->length == builder->wanted_length)
                return true;
        } else if (path->length > builder->given) {
            path->length--;
        } else if (builder->next_length <= MOST_ON_PATH) {
            builder->wanted_length = builder->next_length;
            builder->next_length = INT_MAX;
            builder->next_candidate[path->length - 1] = 0;
        } else {
            break;
        }
    }
    return false;
}

bool path_builder_next(struct path_builder *builder)
{
    bool found = (builder->paths == 0 && builder->path.certs[builder->given - 1]->height == 0) ||
                 search(builder);

    builder->paths += found;
    builder->is_over_budget = builder->candidates > MOST_CANDIDATES || builder->paths > MOST_PATHS;
    return found && !builder->is_over_budget;
}
