/*
 * Tells whether text could name a resource. In doubt, it could. The first functions are for any
 * text beside a PEM block, and the last for the items of a list.
 */
#ifndef CLI_LISTS_RESOURCE_WORDS_H
#define CLI_LISTS_RESOURCE_WORDS_H

#include "cli/lists/tokenizer.h"

/* Finds an address, a number marked as in AS64496, or ": inherit". They need not be valid. */
bool has_evident_resource(struct span line);

/* Also finds a number that stands by itself. Those in G2, SHA-256 and dates do not. */
bool could_name_resource(struct span line);

/* Returns whether the text is like 0a:1b:2c, as OpenSSL prints keys and signatures. */
bool is_octets(struct span text);

/* Whether the item, or any item, could have been meant as an address, a prefix or a labelled
 * number. */
bool may_be_resource(const struct item *item);
bool names_resource(struct span span);

/* Recognises text that starts like 2026-12-20, 20.12.2026, 12/20/2026 or 10:30. */
bool starts_like_date(const char *text);

#endif
