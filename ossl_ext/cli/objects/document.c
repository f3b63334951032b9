#include "cli/objects/document.h"

#include "cli/base/memory.h"

void document_clear(struct document *document)
{
    for (size_t i = 0; i < document->count; i++) {
        X509_free(document->objects[i].cert);
        X509_REQ_free(document->objects[i].request);
        sk_X509_EXTENSION_pop_free(document->objects[i].requested, X509_EXTENSION_free);
    }
    sk_X509_pop_free(document->issuers, X509_free);
    free(document->objects);
    free(document->problem);
    free(document->text);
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

rfc3779_set *object_claims(const struct object *object, rfc3779_error **error)
{
    rfc3779_set *set = object->cert != NULL
                           ? rfc3779_set_from_cert(object->cert, RFC3779_RECONSIDERED, error)
                           : rfc3779_set_from_request(object->request, RFC3779_RECONSIDERED, error);

    if (set == NULL && rfc3779_error_code(*error) == RFC3779_ERR_MEMORY)
        out_of_memory();
    return set;
}

char *name_text(const X509_NAME *name)
{
    BIO *bio = must(BIO_new(BIO_s_mem()));
    char *data = NULL;
    long size = 0;

    if (X509_NAME_print_ex(bio, name, 0, XN_FLAG_RFC2253 & ~(unsigned long)ASN1_STRFLGS_ESC_MSB) >
        0)
        size = BIO_get_mem_data(bio, &data);
    char *text = format("%.*s", (int)size, size > 0 ? data : "");

    BIO_free(bio);
    return text;
}
