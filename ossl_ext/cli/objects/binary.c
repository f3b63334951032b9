#include "cli/objects/binary.h"

#include "cli/base/memory.h"
#include "cli/objects/decoding.h"
#include "x509/compat.h"

#include <openssl/cms.h>
#include <openssl/x509v3.h>

#include <string.h>

enum {
    SEQUENCE = 0x30,
    LONG_LENGTH = 0x80,
    MOST_SIGNERS = 10000, /* libcrypto holds each against each certificate */
    OPENING = 20          /* so many bytes show what kind of object follows */
};

static const char signed_data[] = "\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02"; /* its OID */

/* A SEQUENCE's tag is also the digit 0, so the length decides; text never has these bytes there. */
bool looks_like_der(struct bytes bytes)
{
    return bytes.size > 2 && bytes.data[0] == SEQUENCE &&
           ((bytes.data[1] >= LONG_LENGTH && bytes.data[1] <= LONG_LENGTH + 4) ||
            (bytes.data[1] == bytes.size - 2 && memchr(bytes.data, 0x06, bytes.size) != NULL));
}

/*
 * At its first look at a certificate, libcrypto decodes every extension that it knows, whatever the
 * size. So one that is beyond our limit is refused here, before anything looks at it.
 */
static bool are_within_limit(struct document *document, const STACK_OF(X509_EXTENSION) *extensions)
{
    for (int i = 0; i < sk_X509_EXTENSION_num(extensions); i++) {
        if (string_size(X509_EXTENSION_get_data(sk_X509_EXTENSION_value(extensions, i))) >
            RFC3779_MAX_DER) {
            document->problem = text_new(
                "has an extension that is larger than the limit of %d bytes", RFC3779_MAX_DER);
            return false;
        }
    }
    return true;
}

static void add_if_issuer(struct document *document, X509 *cert)
{
    BASIC_CONSTRAINTS *constraints = X509_get_ext_d2i(cert, NID_basic_constraints, NULL, NULL);

    succeed_or_exit(constraints == NULL || !constraints->ca ||
                    X509_add_cert(document->issuers, cert, X509_ADD_FLAG_UP_REF));
    BASIC_CONSTRAINTS_free(constraints);
}

/* Each of these moves `*at` past what it reads, and leaves it alone if that is something else. */
static bool read_cert(struct document *document, const unsigned char **at, long size,
                      bool with_trust)
{
    X509 *cert = with_trust ? d2i_X509_AUX(NULL, at, size) : decode_cert(at, size);

    if (cert == NULL)
        return false;
    if (are_within_limit(document, X509_get0_extensions(cert))) {
        document_add(document, (struct object){.cert = cert});
        add_if_issuer(document, cert);
    } else {
        X509_free(cert);
    }
    return true;
}

static bool read_request(struct document *document, const unsigned char **at, long size)
{
    X509_REQ *request = d2i_X509_REQ(NULL, at, size);
    rfc3779_error *error = NULL;

    if (request == NULL)
        return false;
    STACK_OF(X509_EXTENSION) *requested = X509_REQ_get_extensions(request);

    document_add(document, (struct object){NULL, request, requested, NULL});
    /* NULL may mean none or unreadable, which the library tells apart. */
    if (are_within_limit(document, requested) && requested == NULL)
        rfc3779_set_free(rfc3779_set_from_request(request, 0, &error));
    if (unless_out_of_memory(error) != NULL)
        document->problem = text_new("%s", rfc3779_error_message(error));
    rfc3779_error_free(error);
    return true;
}

/* The form of a .p7b file (RFC 8551 3.8): plain data, with neither content nor signers. */
static bool is_bundle(CMS_ContentInfo *cms)
{
    ASN1_OCTET_STRING **content = CMS_get0_content(cms);

    return OBJ_obj2nid(CMS_get0_eContentType(cms)) == NID_pkcs7_data &&
           (content == NULL || *content == NULL || string_size(*content) == 0) &&
           sk_CMS_SignerInfo_num(CMS_get0_SignerInfos(cms)) <= 0;
}

static void add_cert(struct document *document, X509 *cert, struct signed_object *signed_object)
{
    document_add(document, (struct object){or_exit(X509_up_ref(cert) ? cert : NULL),
                                           .signed_object = signed_object});
}

/*
 * Takes ownership of `cms` and `detached`. An object without any signer goes by its first
 * certificate, so that it gets a verdict.
 */
static void add_signed_object(struct document *document, CMS_ContentInfo *cms,
                              struct bytes detached, X509 *first)
{
    int wanted = sk_CMS_SignerInfo_num(CMS_get0_SignerInfos(cms));

    if (wanted <= MOST_SIGNERS)
        CMS_set1_signers_certs(cms, NULL, 0);
    STACK_OF(X509) *signers = CMS_get0_signers(cms);

    if (first == NULL || (wanted > 0 && sk_X509_num(signers) < wanted)) {
        document->problem = wanted > MOST_SIGNERS
                                ? text_new("has more than the limit of %d signers", MOST_SIGNERS)
                                : text_new("is a CMS object without its signer's certificate");
        CMS_ContentInfo_free(cms);
        free(detached.data);
    } else {
        struct signed_object *object = signed_object_new(cms, detached);

        add_cert(document, wanted > 0 ? sk_X509_value(signers, 0) : first, object);
        for (int i = 1; i < wanted; i++)
            add_cert(document, sk_X509_value(signers, i), object);
    }
    sk_X509_free(signers);
}

static void add_crls(struct document *document, CMS_ContentInfo *cms)
{
    STACK_OF(X509_CRL) *crls = CMS_get1_crls(cms);

    for (int i = 0; i < sk_X509_CRL_num(crls); i++)
        succeed_or_exit(sk_X509_CRL_push(document->crls, sk_X509_CRL_value(crls, i)));
    sk_X509_CRL_free(crls);
}

/* Takes ownership of `cms` and `detached`. */
static void add_signed_data(struct document *document, CMS_ContentInfo *cms, struct bytes detached)
{
    STACK_OF(X509) *all = CMS_get1_certs(cms);

    for (int i = 0; document->problem == NULL && i < sk_X509_num(all); i++)
        if (are_within_limit(document, X509_get0_extensions(sk_X509_value(all, i))))
            add_if_issuer(document, sk_X509_value(all, i));
    if (document->problem != NULL) {
        document->may_have_lost_crl |= is_bundle(cms);
        CMS_ContentInfo_free(cms);
        free(detached.data);
    } else if (detached.data == NULL && is_bundle(cms)) {
        for (int i = 0; i < sk_X509_num(all); i++)
            add_cert(document, sk_X509_value(all, i), NULL);
        add_crls(document, cms);
        CMS_ContentInfo_free(cms);
    } else {
        add_signed_object(document, cms, detached, sk_X509_value(all, 0));
    }
    sk_X509_pop_free(all, X509_free);
}

static bool is_signed_data(const CMS_ContentInfo *cms)
{
    return cms != NULL && OBJ_obj2nid(CMS_get0_type(cms)) == NID_pkcs7_signed;
}

static bool read_cms(struct document *document, const unsigned char **at, long size)
{
    CMS_ContentInfo *cms = decode_cms(at, size);
    bool found = cms != NULL;

    if (is_signed_data(cms))
        add_signed_data(document, cms, (struct bytes){0});
    else
        CMS_ContentInfo_free(cms);
    return found;
}

static bool read_crl(struct document *document, const unsigned char **at, long size)
{
    X509_CRL *crl = decode_crl(at, size);

    if (crl != NULL && !sk_X509_CRL_push(document->crls, crl))
        out_of_memory();
    return crl != NULL;
}

static bool opens_with(struct bytes bytes, const char *start)
{
    return memmem(bytes.data, bytes.size < OPENING ? bytes.size : OPENING, start, strlen(start)) !=
           NULL;
}

static bool starts_with(struct bytes bytes, const char *start)
{
    return bytes.size >= strlen(start) && memcmp(bytes.data, start, strlen(start)) == 0;
}

/* Returns all that follows the tag and length of a SEQUENCE, or nothing if the bytes are none. */
static struct bytes after_header(struct bytes bytes)
{
    if (bytes.size < 2 || bytes.data[0] != SEQUENCE)
        return (struct bytes){0};
    size_t header = 2 + (bytes.data[1] > LONG_LENGTH ? (size_t)bytes.data[1] - LONG_LENGTH : 0);

    return header < bytes.size ? (struct bytes){bytes.data + header, bytes.size - header}
                               : (struct bytes){0};
}

static bool opens_as_cert_or_signed_data(struct bytes bytes)
{
    static const char version_3[] = "\xa0\x03\x02\x01\x02";

    return opens_with(bytes, version_3) || opens_with(bytes, signed_data);
}

/* A CRL starts with its version, if that is 2, and then with an algorithm (RFC 5280 5.1). */
static bool opens_as_crl(struct bytes bytes)
{
    static const char version_2[] = "\x02\x01\x01\x30";
    static const char oid[] = "\x06";
    struct bytes fields = after_header(after_header(bytes));

    return starts_with(fields, version_2) || starts_with(after_header(fields), oid);
}

static bool is_cut_in_opening(struct bytes bytes)
{
    return bytes.size < OPENING && looks_like_der(bytes) && bytes.data[1] > LONG_LENGTH;
}

bool is_whole_signed_data(struct bytes bytes)
{
    static const unsigned char ends_of_contents[4] = {0};
    const unsigned char *at = bytes.data;
    long length = 0;
    int tag;
    int class;

    if (!looks_like_der(bytes) || !opens_with(bytes, signed_data))
        return false;
    if (bytes.data[1] == LONG_LENGTH) /* BER's indefinite length */
        return memcmp(at + bytes.size - sizeof ends_of_contents, ends_of_contents,
                      sizeof ends_of_contents) == 0;
    return ASN1_get_object(&at, &length, &tag, &class, (long)bytes.size) == V_ASN1_CONSTRUCTED &&
           at + length == bytes.data + bytes.size;
}

enum content binary_read_detached(struct document *document, struct bytes signature,
                                  struct bytes content)
{
    const unsigned char *at = signature.data;
    CMS_ContentInfo *cms = decode_cms(&at, (long)signature.size);

    if (is_signed_data(cms) && at == signature.data + signature.size) {
        add_signed_data(document, cms, content);
    } else {
        document->problem = text_new("has a signature that is damaged");
        CMS_ContentInfo_free(cms);
        free(content.data);
    }
    return document->problem != NULL ? CONTENT_DAMAGED : CONTENT_OBJECTS;
}

/* Failed attempts take time, so the likeliest comes first. */
static bool read_one(struct document *document, const unsigned char **at, long size,
                     bool with_trust)
{
    struct bytes rest = {(unsigned char *)*at, (size_t)size};

    if (opens_with(rest, signed_data))
        return read_cms(document, at, size);
    if (opens_as_crl(rest) && read_crl(document, at, size))
        return true;
    return read_cert(document, at, size, with_trust) || read_crl(document, at, size) ||
           read_request(document, at, size) || read_cms(document, at, size);
}

enum content binary_read(struct document *document, struct bytes bytes, bool with_trust)
{
    const unsigned char *at = bytes.data;
    const unsigned char *end = at + bytes.size;
    size_t before = document->count;

    while (document->problem == NULL && at < end) {
        if (at > bytes.data && (*at == '\n' || *at == '\r'))
            at++;
        else if (!read_one(document, &at, end - at, with_trust))
            break;
    }
    struct bytes rest = {(unsigned char *)at, (size_t)(end - at)};
    bool is_known_as_other = at == bytes.data && opens_as_cert_or_signed_data(rest);

    if (at == bytes.data && !is_known_as_other && !opens_as_crl(rest) && !is_cut_in_opening(rest))
        return CONTENT_UNKNOWN;
    document->may_have_lost_crl |= rest.size > 0 && !is_known_as_other;
    if (document->problem == NULL && rest.size > 0)
        document->problem = text_new("is damaged or cut short, from byte %td on", at - bytes.data);
    if (document->problem != NULL)
        return CONTENT_DAMAGED;
    return document->count > before ? CONTENT_OBJECTS : CONTENT_OTHER;
}
