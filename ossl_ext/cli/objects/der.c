#include "cli/objects/der.h"

#include "cli/base/memory.h"

#include <openssl/cms.h>
#include <openssl/x509v3.h>

#include <string.h>

enum {
    SEQUENCE = 0x30,
    LONG_LENGTH = 0x80
};

/* A SEQUENCE's tag is also the digit 0, so the length decides; text never has these bytes there. */
bool looks_like_der(struct bytes bytes)
{
    return bytes.size > 2 && bytes.data[0] == SEQUENCE &&
           ((bytes.data[1] >= LONG_LENGTH && bytes.data[1] <= LONG_LENGTH + 4) ||
            (bytes.data[1] == bytes.size - 2 && memchr(bytes.data, 0x06, bytes.size) != NULL));
}

static void add_object(struct document *document, struct object object)
{
    document->objects = with_room(document->objects, document->count, sizeof object);
    document->objects[document->count++] = object;
}

static void add_if_issuer(struct document *document, X509 *cert)
{
    BASIC_CONSTRAINTS *constraints = X509_get_ext_d2i(cert, NID_basic_constraints, NULL, NULL);

    if (constraints != NULL && constraints->ca &&
        !X509_add_cert(document->issuers, cert, X509_ADD_FLAG_UP_REF))
        out_of_memory();
    BASIC_CONSTRAINTS_free(constraints);
}

/* Each of these moves `*at` past what it reads, and leaves it alone if that is something else. */
static bool read_cert(struct document *document, const unsigned char **at, long size,
                      bool with_trust)
{
    X509 *cert = with_trust ? d2i_X509_AUX(NULL, at, size) : d2i_X509(NULL, at, size);

    if (cert == NULL)
        return false;
    add_object(document, (struct object){.cert = cert});
    add_if_issuer(document, cert);
    return true;
}

static bool read_request(struct document *document, const unsigned char **at, long size)
{
    X509_REQ *request = d2i_X509_REQ(NULL, at, size);
    rfc3779_error *error = NULL;

    if (request == NULL)
        return false;
    add_object(document, (struct object){NULL, request, X509_REQ_get_extensions(request)});
    /* NULL may mean none or unreadable, which the library tells apart. */
    if (document->objects[document->count - 1].requested == NULL)
        rfc3779_set_free(rfc3779_set_from_request(request, 0, &error));
    if (error != NULL)
        document->problem = format("%s", rfc3779_error_message(error));
    rfc3779_error_free(error);
    return true;
}

/* Without signers it is just a bag of certificates, as in a .p7b file. */
static void add_signers(struct document *document, CMS_ContentInfo *cms)
{
    STACK_OF(X509) *all = CMS_get1_certs(cms);
    int signer_count = sk_CMS_SignerInfo_num(CMS_get0_SignerInfos(cms));

    CMS_set1_signers_certs(cms, NULL, 0);
    STACK_OF(X509) *signers = CMS_get0_signers(cms);
    STACK_OF(X509) *wanted = signer_count > 0 ? signers : all;

    if (signer_count > 0 && sk_X509_num(signers) < signer_count)
        document->problem = format("is a CMS object without its signer's certificate");
    for (int i = 0; i < sk_X509_num(wanted); i++)
        if (X509_up_ref(sk_X509_value(wanted, i)))
            add_object(document, (struct object){.cert = sk_X509_value(wanted, i)});
    for (int i = 0; i < sk_X509_num(all); i++)
        add_if_issuer(document, sk_X509_value(all, i));
    sk_X509_free(signers);
    sk_X509_pop_free(all, X509_free);
}

static bool read_cms(struct document *document, const unsigned char **at, long size)
{
    CMS_ContentInfo *cms = d2i_CMS_ContentInfo(NULL, at, size);
    bool found = cms != NULL;

    if (found && OBJ_obj2nid(CMS_get0_type(cms)) == NID_pkcs7_signed)
        add_signers(document, cms);
    CMS_ContentInfo_free(cms);
    return found;
}

static bool skip_crl(const unsigned char **at, long size)
{
    X509_CRL *crl = d2i_X509_CRL(NULL, at, size);
    bool found = crl != NULL;

    X509_CRL_free(crl);
    return found;
}

/* Whether it opens with a certificate's version or with the OID of CMS signed data. */
static bool opens_as_ours(struct bytes bytes)
{
    size_t head = bytes.size < 20 ? bytes.size : 20;

    return memmem(bytes.data, head, "\xa0\x03\x02\x01\x02", 5) != NULL ||
           memmem(bytes.data, head, "\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02", 9) != NULL;
}

enum content der_read(struct document *document, struct bytes bytes, bool with_trust)
{
    const unsigned char *at = bytes.data;
    const unsigned char *end = at + bytes.size;
    size_t before = document->count;

    while (document->problem == NULL && at < end) {
        if (at > bytes.data && (*at == '\n' || *at == '\r'))
            at++;
        else if (!read_cert(document, &at, end - at, with_trust) &&
                 !read_cms(document, &at, end - at) && !read_request(document, &at, end - at) &&
                 !skip_crl(&at, end - at))
            break;
    }
    if (at == bytes.data && !opens_as_ours(bytes))
        return CONTENT_UNKNOWN;
    if (document->problem == NULL && at < end)
        document->problem = format("is damaged or cut short, from byte %td on", at - bytes.data);
    if (document->problem != NULL)
        return CONTENT_DAMAGED;
    return document->count > before ? CONTENT_OBJECTS : CONTENT_OTHER;
}
