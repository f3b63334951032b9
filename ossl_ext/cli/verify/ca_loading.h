/* Finding the anchors, CAs and CRLs in the options and paths of `verify`. */
#ifndef CLI_VERIFY_CA_LOADING_H
#define CLI_VERIFY_CA_LOADING_H

#include "cli/options/command.h"
#include "cli/verify/verifier.h"

/*
 * Fills the verifier's index of CAs, and notes its trouble. Returns false, with an error printed,
 * if no verdict can be given: nothing is trusted, or the CA after -issuer is in doubt.
 */
bool load_cas(struct verifier *verifier, const struct arguments *arguments);

#endif
