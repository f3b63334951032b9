/* The name constraints of a path (RFC 5280 6.1.3). libcrypto judges the names. */
#ifndef CLI_VERIFY_NAME_CONSTRAINTS_H
#define CLI_VERIFY_NAME_CONSTRAINTS_H

#include "cli/verify/ca_index.h"
#include "cli/verify/problem.h"

void check_name_constraints(const struct cert_path *path, struct problems *problems);

#endif
