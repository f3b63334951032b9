/* CMS signed data, and what it says. */
#ifndef CLI_OBJECTS_SIGNED_OBJECT_H
#define CLI_OBJECTS_SIGNED_OBJECT_H

#include "cli/objects/object_type.h"

#include <openssl/cms.h>

struct signed_object {
    CMS_ContentInfo *cms;
    struct bytes detached; /* a geofeed's rows; otherwise `data` is NULL */
    char content_type[80];
    const struct object_type *type;
    struct payload payload;
    bool is_signature_checked;
    char *signature_fault;
};

/* Takes ownership of both arguments. */
struct signed_object *signed_object_new(CMS_ContentInfo *cms, struct bytes detached);
void signed_object_free(struct signed_object *object);

/* Checks every signature against its signer's key, once. Returns what is wrong, or NULL. */
const char *signature_fault(struct signed_object *object);

/*
 * Returns a sentence on what is wrong even before any signature is checked, which the caller frees.
 * Returns NULL if nothing is, or if `object` is NULL.
 */
char *content_fault(const struct signed_object *object);

/* This is the same for a lapse in the resources that it speaks for. */
char *content_lapse(const struct signed_object *object);

bool has_signer(const struct signed_object *object);

#endif
