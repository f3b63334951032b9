/* The certificates and requests in a file. */
#ifndef CLI_OBJECTS_DOCUMENT_H
#define CLI_OBJECTS_DOCUMENT_H

#include "cli/objects/signed_object.h"

/* Either a certificate, or a request and its extensions. */
struct object {
    X509 *cert;
    X509_REQ *request;
    STACK_OF(X509_EXTENSION) *requested;
    struct signed_object *signed_object; /* that the certificate has signed, or NULL */
};

enum content {
    CONTENT_UNKNOWN,
    CONTENT_OTHER, /* a CRL, a key or the like */
    CONTENT_OBJECTS,
    CONTENT_DAMAGED
};

struct document {
    enum content content;
    char *problem; /* unless there are objects, why not */
    struct object *objects;
    size_t count;
    STACK_OF(X509) *issuers; /* the CA certificates of a bundle or CMS object */
    STACK_OF(X509_CRL) *crls;
    char *text; /* if it may be a list */
    bool too_large;
    bool is_unfinished;     /* it lacks what would show what it was meant to be */
    bool may_have_lost_crl; /* it is damaged where a CRL may have stood */
};

void document_add(struct document *document, struct object object);
void document_drop_objects(struct document *document);
void document_clear(struct document *document);

const struct object_type *type_of_object(const struct object *object);
const X509_NAME *object_subject(const struct object *object);
const STACK_OF(X509_EXTENSION) *object_extensions(const struct object *object);

/* The OIDs of RFC 3779 and of RFC 8360 both count here. */
rfc3779_set *object_claims(const struct object *object, rfc3779_error **error);

/* Returns NULL if the extensions are invalid under the policy. The caller frees the result. */
rfc3779_set *valid_claims(const struct object *object, unsigned policy);

/* Returns NULL unless it is a signed object that speaks for resources. */
const rfc3779_set *object_speaks_for(const struct object *object);

/* Returns a text such as "CN=Example,O=Example", in UTF-8. The caller frees the result. */
char *name_text(const X509_NAME *name);

#endif
