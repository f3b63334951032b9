/* The public builder: sets from binary addresses and numbers. */
#include "core/builder.h"
#include "core/error.h"

#include <rfc3779/builder.h>

#include <stdlib.h>

struct rfc3779_builder {
    struct builder builder;
    rfc3779_error *failure; /* the first */
};

rfc3779_builder *rfc3779_builder_new(void)
{
    return calloc(1, sizeof(rfc3779_builder));
}

void rfc3779_builder_free(rfc3779_builder *builder)
{
    if (builder == NULL)
        return;
    builder_discard(&builder->builder);
    rfc3779_error_free(builder->failure);
    free(builder);
}

static bool refuse(rfc3779_builder *builder, rfc3779_code code, const char *problem)
{
    if (builder != NULL && builder->failure == NULL)
        builder->failure =
            error_new(code, NULL, "entry %zu %s", builder_count(&builder->builder) + 1, problem);
    return false;
}

static bool add(rfc3779_builder *builder, family_id family, struct interval span)
{
    if (builder == NULL || builder->failure != NULL)
        return false;
    if (point_less(span.max, span.min))
        return refuse(builder, RFC3779_ERR_ARGUMENT, "is a range that ends before it starts");
    if (builder_count(&builder->builder) == RFC3779_MAX_ENTRIES)
        return refuse(builder, RFC3779_ERR_LIMIT, "is beyond the limit of entries");
    builder_add(&builder->builder, family, &span, 0);
    return !builder->builder.items.failed || fail_memory(&builder->failure);
}

static bool require_address(rfc3779_builder *builder, const void *address, size_t size)
{
    return (address != NULL && (size == 4 || size == 16)) ||
           refuse(builder, RFC3779_ERR_ARGUMENT, "has no address of 4 or 16 bytes");
}

bool rfc3779_builder_add_prefix(rfc3779_builder *builder, const void *address, size_t size,
                                unsigned prefix_length)
{
    if (!require_address(builder, address, size))
        return false;
    if (prefix_length > 8 * size)
        return refuse(builder, RFC3779_ERR_ARGUMENT, "has a prefix length beyond its address");
    struct point first = point_from_bytes(address, size);
    struct interval span = prefix_around(first, prefix_length);

    return point_equal(span.min, first)
               ? add(builder, size == 4 ? FAMILY_IPV4 : FAMILY_IPV6, span)
               : refuse(builder, RFC3779_ERR_ARGUMENT, "has host bits set");
}

bool rfc3779_builder_add_range(rfc3779_builder *builder, const void *min, const void *max,
                               size_t size)
{
    return require_address(builder, min, size) && require_address(builder, max, size) &&
           add(builder, size == 4 ? FAMILY_IPV4 : FAMILY_IPV6,
               interval_between(point_from_bytes(min, size), point_from_bytes(max, size),
                                8 * (unsigned)size));
}

bool rfc3779_builder_add_as(rfc3779_builder *builder, uint32_t min, uint32_t max)
{
    return add(builder, FAMILY_AS, interval_between(point_from_u32(min), point_from_u32(max), 32));
}

rfc3779_set *rfc3779_set_from_builder(rfc3779_builder *builder, rfc3779_error **error)
{
    if (builder != NULL && builder->failure == NULL)
        return builder_finish(&builder->builder, error);
    error_store(error, builder != NULL ? builder->failure : error_no_memory());
    if (builder != NULL) {
        builder->failure = NULL;
        builder_discard(&builder->builder);
    }
    return NULL;
}
