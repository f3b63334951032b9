/* The verdict on one object: its own checks, and the search for a valid path to it. */
#ifndef CLI_VERIFY_VERIFY_OBJECT_H
#define CLI_VERIFY_VERIFY_OBJECT_H

#include "cli/objects/document.h"
#include "cli/verify/verdict.h"

/*
 * Gives the first path on which the object is valid, or else the one with least wrong. `demanded`
 * is the type that it must have, or NULL for any.
 */
void verify_object(struct verdict *best, const struct verifier *verifier,
                   const struct object *object, const struct object_type *demanded);

/* Orders namesakes, so that a CA's expired or revoked certificates are not tried for each object.
 */
void prefer_valid_cas(const struct verifier *verifier);

#endif
