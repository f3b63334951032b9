/* Which of the certificates in the file after -issuer is meant. */
#ifndef CLI_VERIFY_ISSUING_CA_H
#define CLI_VERIFY_ISSUING_CA_H

#include "cli/verify/ca_index.h"

/*
 * Returns the first of `given` if the others are all above it, as in a chain file. Otherwise any of
 * them could be meant, so it prints an error and returns NULL.
 */
const struct ca *issuing_ca_among(const struct ca_index *cas, const struct ca_list *given,
                                  const char *path);

#endif
