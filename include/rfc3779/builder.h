/*
 * Building sets
 *
 * A builder gathers binary prefixes, ranges and AS numbers in any order, in one thread. Its first
 * failure sticks, and so does a NULL from rfc3779_builder_new(), so it is enough to check the
 * result of rfc3779_set_from_builder().
 */
#ifndef RFC3779_BUILDER_H
#define RFC3779_BUILDER_H

#include <rfc3779/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The entries gathered so far. */
typedef struct rfc3779_builder rfc3779_builder;

/* Returns an empty builder, or NULL for want of memory. */
rfc3779_builder *rfc3779_builder_new(void);

/*
 * Adds a prefix. `address` has `size` bytes in network order: 4 for IPv4, 16 for IPv6. Host bits
 * must be zero.
 */
bool rfc3779_builder_add_prefix(rfc3779_builder *builder, const void *address, size_t size,
                                unsigned prefix_length);

/* Adds the addresses from `min` to `max`, both included and each of `size` bytes. */
bool rfc3779_builder_add_range(rfc3779_builder *builder, const void *min, const void *max,
                               size_t size);

/* Adds the AS numbers from `min` to `max`, both included. */
bool rfc3779_builder_add_as(rfc3779_builder *builder, uint32_t min, uint32_t max);

/* Returns the set of all that was added, or the first failure. The builder is then empty again. */
rfc3779_set *rfc3779_set_from_builder(rfc3779_builder *builder, rfc3779_error **error);

/* Releases a builder. */
void rfc3779_builder_free(rfc3779_builder *builder);

#ifdef __cplusplus
}
#endif

#endif
