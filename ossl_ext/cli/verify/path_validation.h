/* Validating one path. path_validation.c says which steps of that are libcrypto's. */
#ifndef CLI_VERIFY_PATH_VALIDATION_H
#define CLI_VERIFY_PATH_VALIDATION_H

#include "cli/verify/problem.h"
#include "cli/verify/verifier.h"

/* Returns the verifier's `store`, as yet without a policy. -issuer needs stand-ins. */
X509_STORE *new_store_for_paths(bool has_stand_ins);

/*
 * Adds all that is wrong with the path, except with its resources. With -issuer, the leaf is a
 * stand-in whose names alone are judged. Returns false if libcrypto does not take this path.
 */
bool validate_path(const struct verifier *verifier, const struct cert_path *path,
                   struct problems *problems);

#endif
