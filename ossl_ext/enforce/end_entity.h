/*
 * Holding an end entity to the constraints on its own key and on every key above it.
 *
 * The constrained party writes the certificates below its key. So nothing that it can choose may
 * make a difference: not the CA flag, nor the OIDs, nor how a key is encoded.
 */
#ifndef ENFORCE_END_ENTITY_H
#define ENFORCE_END_ENTITY_H

#include "enforce/anchor.h"
#include "enforce/constraints.h"

/*
 * Adds a fault to the path if its leaf is an end entity that lists what is ruled out, and takes
 * that out of what any leaf holds. Returns false if memory runs out.
 */
bool end_entity_constrain(rfc3779_path *path, const struct built_chain *built,
                          const struct constraints_list *folders);

#endif
