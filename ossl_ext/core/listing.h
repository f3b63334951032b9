/* The layout of `openssl x509 -text`, to the byte, since scripts parse it. */
#ifndef CORE_LISTING_H
#define CORE_LISTING_H

#include "core/buffer.h"
#include "core/spelling.h"

struct listing {
    struct buffer text;
    size_t indent;
};

void listing_add_family(struct listing *listing, family_id family, bool inherit);
void listing_add_entry(struct listing *listing, family_id family, const struct spelling *entry);
void listing_add_fault(struct listing *listing, const char *message);

#endif
