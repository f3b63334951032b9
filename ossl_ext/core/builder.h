/* Turns entries in any order into a canonical set, in linear time. */
#ifndef CORE_BUILDER_H
#define CORE_BUILDER_H

#include "core/buffer.h"
#include "core/family.h"
#include "core/interval.h"

struct builder {
    struct buffer items;
};

/* A NULL `span` is inherit. `offset` says where the entry stood, for an error. */
void builder_add(struct builder *builder, family_id family, const struct interval *span,
                 size_t offset);
size_t builder_count(const struct builder *builder);

/* Fails if a family is both inherited and listed. Either call releases the builder's memory. */
rfc3779_set *builder_finish(struct builder *builder, rfc3779_error **error);
void builder_discard(struct builder *builder);

#endif
