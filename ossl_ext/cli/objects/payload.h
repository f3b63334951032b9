/* What a signed object says, as far as it bears on resources. */
#ifndef CLI_OBJECTS_PAYLOAD_H
#define CLI_OBJECTS_PAYLOAD_H

#include "cli/base/file.h"

#include <openssl/asn1.h>
#include <rfc3779/rfc3779.h>

/*
 * A payload has either a fault or the resources that it speaks for. It has neither if its type
 * speaks for none.
 */
struct payload {
    rfc3779_set *speaks_for;
    char *detail; /* the rest, such as "origin AS64496", or NULL */
    char *fault;
    char *lapse; /* the first one, or NULL; the profile decides whether it is tolerated */
};

/* Returns the decoded structure, or NULL with a fault. `rule` names the specification. */
void *payload_decode(struct bytes content, const ASN1_ITEM *item, const char *rule,
                     struct payload *out);

/* Records a fault, unless the payload has one already. Always returns false. */
bool payload_refuse(struct payload *out, const char *rule, const char *pattern, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether the integer is within the bounds. An absent integer counts as 0. */
bool integer_within(const ASN1_INTEGER *integer, uint32_t least, uint32_t most, uint32_t *out);

/* Makes the builder's resources those that the payload speaks for. Takes ownership of `builder`. */
void payload_finish(struct payload *out, rfc3779_builder *builder, const char *rule);

void payload_clear(struct payload *payload);

#endif
