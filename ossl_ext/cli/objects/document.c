#include "cli/objects/document.h"

#include "cli/base/memory.h"

void document_add(struct document *document, struct object object)
{
    APPEND(document->objects, document->count, object);
}

void document_drop_objects(struct document *document)
{
    for (size_t i = 0; i < document->count; i++) {
        struct signed_object *signed_object = document->objects[i].signed_object;

        /* Neighbouring signers share one signed object, so the last of them frees it. */
        if (signed_object != NULL &&
            (i + 1 == document->count || document->objects[i + 1].signed_object != signed_object))
            signed_object_free(signed_object);
        X509_free(document->objects[i].cert);
        X509_REQ_free(document->objects[i].request);
        sk_X509_EXTENSION_pop_free(document->objects[i].requested, X509_EXTENSION_free);
    }
    free(document->objects);
    document->objects = NULL;
    document->count = 0;
}

void document_clear(struct document *document)
{
    document_drop_objects(document);
    sk_X509_pop_free(document->issuers, X509_free);
    sk_X509_CRL_pop_free(document->crls, X509_CRL_free);
    free(document->problem);
    free(document->text);
}

const struct object_type *type_of_object(const struct object *object)
{
    return object->signed_object != NULL ? object->signed_object->type : &certificate_type;
}

const X509_NAME *object_subject(const struct object *object)
{
    return object->cert != NULL ? X509_get_subject_name(object->cert)
                                : X509_REQ_get_subject_name(object->request);
}

const STACK_OF(X509_EXTENSION) *object_extensions(const struct object *object)
{
    return object->cert != NULL ? X509_get0_extensions(object->cert) : object->requested;
}

static rfc3779_set *claims_under(const struct object *object, unsigned policy,
                                 rfc3779_error **error)
{
    rfc3779_set *set = object->cert != NULL
                           ? rfc3779_set_from_cert(object->cert, policy, error)
                           : rfc3779_set_from_request(object->request, policy, error);

    unless_out_of_memory(*error);
    return set;
}

rfc3779_set *valid_claims(const struct object *object, unsigned policy)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = claims_under(object, policy, &error);

    rfc3779_error_free(error);
    return set;
}

rfc3779_set *object_claims(const struct object *object, rfc3779_error **error)
{
    return claims_under(object, RFC3779_RECONSIDERED, error);
}

const rfc3779_set *object_speaks_for(const struct object *object)
{
    return object->signed_object != NULL ? object->signed_object->payload.speaks_for : NULL;
}

char *name_text(const X509_NAME *name)
{
    BIO *bio = or_exit(BIO_new(BIO_s_mem()));
    char *data = NULL;
    long size = 0;

    if (X509_NAME_print_ex(bio, name, 0, XN_FLAG_RFC2253 & ~(unsigned long)ASN1_STRFLGS_ESC_MSB) >
        0)
        size = BIO_get_mem_data(bio, &data);
    char *text = text_new("%.*s", (int)size, size > 0 ? data : "");

    BIO_free(bio);
    return text;
}
