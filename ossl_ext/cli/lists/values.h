/* Parses single addresses and AS numbers, and the masks and counts that make ranges of them. */
#ifndef CLI_LISTS_VALUES_H
#define CLI_LISTS_VALUES_H

#include "cli/lists/span.h"

#include <rfc3779/set.h>

struct value {
    size_t size;                   /* This is 16 for an IPv6 address, and otherwise 4. */
    unsigned char bytes[16];       /* These are in network order. */
    bool is_address, has_as_label; /* The label is the AS in AS64496. */
};

/* Returns NULL if the text is no valid list in the library's syntax. The caller frees the result.
 */
rfc3779_set *set_if_valid(const char *text);

/* Returns whether the text is a valid item in the syntax of the library. */
bool is_resource(const char *text);

/* Returns false unless the span is exactly one address or number. */
bool parse_value(struct span span, struct value *out);

/* Returns whether both are of one family and `a` is less than `b`. */
bool is_less(const struct value *a, const struct value *b);

/* Returns the prefix length of a netmask, or -1 if it is not a netmask. */
int mask_length(const struct value *mask);
bool is_mask_or_wildcard(const struct value *value);

/*
 * Returns "first-last" for `count` values from `start`, or NULL if the count is invalid or too
 * large. The caller frees the result.
 */
char *range_from_count(const struct value *start, struct span count);

#endif
