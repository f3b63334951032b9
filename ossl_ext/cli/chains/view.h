/* A verified or failed chain, from the anchor down, for people and for programs. */
#ifndef CLI_CHAINS_VIEW_H
#define CLI_CHAINS_VIEW_H

#include "cli/base/json.h"
#include "cli/chains/inquiry.h"

void chain_draw(const struct inquiry *inquiry, unsigned policy);
void chain_to_json(const struct inquiry *inquiry, unsigned policy, json_t *json);

#endif
