#include "cli/objects/object_type.h"

#include <string.h>

const struct object_type certificate_type = {.key = "certificate", .name = "certificate"};
const struct object_type unknown_type = {.key = "unknown", .name = "CMS object"};

/* A type that speaks for resources is defined in the file of its reader. */
DEFINE_SIGNED_TYPE(manifest, NULL, 26, .name = "manifest", .ending = ".mft", .rule = "RFC 9286",
                   .addresses = DEMAND_INHERITED, .numbers = DEMAND_INHERITED);
DEFINE_SIGNED_TYPE(ghostbusters, NULL, 35, .name = "Ghostbusters record", .ending = ".gbr",
                   .rule = "RFC 6493", .addresses = DEMAND_INHERITED, .numbers = DEMAND_INHERITED);

#define LIST_TYPE(word) , &word##_type
const struct object_type *const object_types[] = {&certificate_type EACH_SIGNED_TYPE(LIST_TYPE),
                                                  &unknown_type, NULL};

unsigned proofs_for(const struct object_type *type)
{
    return PROOF_OF_PATH | (type != &certificate_type ? PROOF_OF_SIGNATURE : 0U) |
           (type->read != NULL ? PROOF_OF_CONTENT : 0U);
}

const struct object_type *type_of_content(const char *oid)
{
    for (const struct object_type *const *type = object_types; *type != NULL; type++)
        if ((*type)->content_type != NULL && strcmp((*type)->content_type, oid) == 0)
            return *type;
    return &unknown_type;
}
