/* Judging an object on every path that leads to it. */
#ifndef CLI_CHAINS_VERDICT_H
#define CLI_CHAINS_VERDICT_H

#include "cli/chains/inquiry.h"
#include "cli/objects/document.h"

/* Gives the first path on which it is valid, or else the one with least wrong. */
void judge_object(struct inquiry *best, const struct trust *trust, const struct object *object);

#endif
