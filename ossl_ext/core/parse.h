/* The config syntax, one item at a time. */
#ifndef CORE_PARSE_H
#define CORE_PARSE_H

#include "core/builder.h"
#include "core/scan.h"

struct parser {
    struct builder builder;
    rfc3779_kind only; /* the extension being made, or 0 for text that may hold both */
    bool needs_label;  /* of the next item */
};

/* Adds an item such as "IPv4:10.0.0.0/8" to the builder. `offset` says where it stood. */
bool parse_item(struct parser *parser, struct span item, size_t offset, rfc3779_error **error);

#endif
