/* The types of object: how each is recognised, and what `verify` must prove of it. */
#ifndef CLI_OBJECTS_OBJECT_TYPE_H
#define CLI_OBJECTS_OBJECT_TYPE_H

#include "cli/objects/payload.h"

enum proof {
    PROOF_OF_PATH = 1,      /* its certificate has a valid path from a trust anchor */
    PROOF_OF_SIGNATURE = 2, /* that certificate's key has signed it */
    PROOF_OF_CONTENT = 4    /* it has been read, and the certificate holds what it speaks for */
};

/* What the RPKI demands of one kind of resources in the certificate. */
enum demand {
    DEMAND_NOTHING,
    DEMAND_ABSENT,
    DEMAND_LISTED,
    DEMAND_LISTED_IF_USED, /* if the object speaks for that kind */
    DEMAND_ONE_NUMBER,
    DEMAND_INHERITED /* as far as it is there */
};

struct object_type {
    const char *key;    /* in JSON and after -type */
    const char *name;   /* for people */
    const char *ending; /* of a file that must be of this type, or NULL */
    const char *content_type;
    void (*read)(struct bytes content,
                 struct payload *out); /* NULL if it speaks for no resources */
    const char *rule;
    enum demand addresses, numbers;
};

/* The types of signed object. Each needs a DEFINE_SIGNED_TYPE, or the command does not link. */
#define EACH_SIGNED_TYPE(X) X(roa) X(aspa) X(checklist) X(geofeed) X(manifest) X(ghostbusters)

/* `number` is the last arc of the content type, which IANA assigns under id-ct. */
#define DEFINE_SIGNED_TYPE(word, reader, number, ...)                                              \
    const struct object_type word##_type = {.key = #word,                                          \
                                            .read = (reader),                                      \
                                            .content_type = "1.2.840.113549.1.9.16.1." #number,    \
                                            __VA_ARGS__}

#define DECLARE_TYPE(word) extern const struct object_type word##_type;
#define NAME_TYPE(word) ", " #word
#define TYPE_NAMES "certificate" EACH_SIGNED_TYPE(NAME_TYPE) " or unknown"

extern const struct object_type certificate_type, unknown_type;
EACH_SIGNED_TYPE(DECLARE_TYPE)

/* Returns the proofs that an object of this type needs. */
unsigned proofs_for(const struct object_type *type);

/* This lists all types, and ends with NULL. */
extern const struct object_type *const object_types[];

/* Returns `unknown_type` for a content type that we do not know. */
const struct object_type *type_of_content(const char *oid);

#endif
