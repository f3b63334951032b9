/* What the RPKI demands of an end entity's resources, by its use. `lint` and `verify` share it. */
#ifndef CLI_OBJECTS_RPKI_PROFILE_H
#define CLI_OBJECTS_RPKI_PROFILE_H

#include "cli/objects/document.h"

bool refuses_lapses(unsigned policy);

/* Calls `report` with a sentence for each of the RPKI's demands that the certificate fails. */
typedef void profile_fault_fn(const char *fault, void *arg);
void each_unmet_demand(const struct object *object, unsigned policy, profile_fault_fn *report,
                       void *arg);

/* Reports what the policy refuses of those, and of a lapse in what the object speaks for. */
void each_profile_fault(const struct object *object, unsigned policy, profile_fault_fn *report,
                        void *arg);

/* Whether it is a ROA whose signer has AS numbers, from before RFC 9582 forbade them. */
bool has_outdated_numbers(const struct object *object);

#endif
