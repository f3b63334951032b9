/* Finding the anchors, CAs and CRLs in the options and paths of `verify`. */
#ifndef CLI_CHAINS_SURVEY_H
#define CLI_CHAINS_SURVEY_H

#include "cli/chains/trust.h"
#include "cli/command.h"

/* Fills the catalog. Complains and returns false if an option names nothing of use. */
bool survey(struct trust *trust, const struct arguments *arguments);

#endif
