/* Decides which of the blocks in whois output are granted. */
#ifndef CLI_LISTS_FORMATS_WHOIS_BLOCKS_H
#define CLI_LISTS_FORMATS_WHOIS_BLOCKS_H

#include "cli/lists/collector.h"

#include <regex.h>

struct whois_blocks {
    struct collector *collector;
    struct whois_block *items;
    size_t count;
    bool is_last_open;      /* The attributes that follow describe the last item. */
    bool is_in_last_object; /* No empty line has followed the last item. */
    regex_t placeholder_attribute;
};

/* The caller releases `found` with whois_blocks_clear(). */
void whois_blocks_init(struct whois_blocks *found, struct collector *collector);
void whois_blocks_clear(struct whois_blocks *found);

/* Adds the block of one object. Refuses the list and returns false if `value` is not one block. */
bool whois_blocks_add(struct whois_blocks *found, bool is_address, struct span value);

/* Returns whether these addresses are the block that was added last. */
bool whois_blocks_end_with(const struct whois_blocks *found, struct span addresses);

/* Notes what any other attribute says about the block that was added last. */
void whois_blocks_describe(struct whois_blocks *found, struct span key, struct span value);

/* Collects and notes the blocks that have a holder, or refuses the list if they are ambiguous. */
void whois_blocks_collect(struct whois_blocks *found);

#endif
