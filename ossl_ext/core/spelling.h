/* An entry as it is encoded: one interval can be spelt in several ways, of which one is right. */
#ifndef CORE_SPELLING_H
#define CORE_SPELLING_H

#include "core/family.h"
#include "core/interval.h"

struct spelling {
    struct interval span;
    bool is_range;
    unsigned min_bits, max_bits; /* addresses only; both are the length of a prefix */
};

/* RFC 3779 2.2.3.7 and 2.2.3.9. */
static inline struct spelling canonical_spelling(family_id family, const struct interval *span)
{
    if (family_kind(family) == RFC3779_AS)
        return (struct spelling){*span, point_to_u32(span->min) != point_to_u32(span->max), 0, 0};
    int length = interval_prefix_length(span);

    if (length >= 0)
        return (struct spelling){*span, false, (unsigned)length, (unsigned)length};
    return (struct spelling){*span, true, min_bits(span->min), max_bits(span->max)};
}

#endif
