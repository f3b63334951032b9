/*
 * The keys at and above a leaf. They do not end at the trust anchor: with a partial chain OpenSSL
 * stops at the first trusted certificate, although that is just as much below its issuer.
 */
#ifndef ENFORCE_SIGNING_KEYS_H
#define ENFORCE_SIGNING_KEYS_H

#include "enforce/anchor.h"
#include "enforce/constraints.h"

/*
 * Returns which keys of the constraints these are, or NULL if memory runs out. The caller frees the
 * result.
 */
key_marks *signing_keys_among(const struct constraints *constraints,
                              const struct built_chain *built);

#endif
