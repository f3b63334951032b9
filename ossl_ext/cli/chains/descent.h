/* Judging each CA once, from the anchors down. */
#ifndef CLI_CHAINS_DESCENT_H
#define CLI_CHAINS_DESCENT_H

#include "cli/chains/trust.h"

/* Gives every CA that a path leads to its links. */
void judge_authorities(struct trust *trust, unsigned jobs);

#endif
