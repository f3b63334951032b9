#include "cli/objects/signed_object.h"

#include "cli/base/memory.h"
#include "x509/compat.h"

#include <openssl/err.h>

static const ASN1_OCTET_STRING *own_content(CMS_ContentInfo *cms)
{
    ASN1_OCTET_STRING **content = CMS_get0_content(cms);

    return content != NULL ? *content : NULL;
}

/*
 * A signature in a file of rows must be a geofeed's, and have no content of its own. Otherwise
 * anybody could paste some other object of the signer's below rows that it never signed.
 */
static void read_geofeeds_payload(struct signed_object *object)
{
    if (object->type == &geofeed_type && own_content(object->cms) == NULL)
        geofeed_type.read(object->detached, &object->payload);
    else
        payload_refuse(&object->payload, geofeed_type.rule,
                       "carries the signature of something else");
    object->type = &geofeed_type;
}

static void read_payload(struct signed_object *object)
{
    const ASN1_OCTET_STRING *own = own_content(object->cms);

    if (object->detached.data != NULL)
        read_geofeeds_payload(object);
    else if (object->type == &geofeed_type)
        payload_refuse(&object->payload, geofeed_type.rule,
                       "is a signature without its file of rows");
    else if (own != NULL && object->type->read != NULL)
        object->type->read(
            (struct bytes){(unsigned char *)ASN1_STRING_get0_data(own), string_size(own)},
            &object->payload);
}

struct signed_object *signed_object_new(CMS_ContentInfo *cms, struct bytes detached)
{
    struct signed_object *object = or_exit(calloc(1, sizeof *object));

    object->cms = cms;
    object->detached = detached;
    OBJ_obj2txt(object->content_type, sizeof object->content_type, CMS_get0_eContentType(cms),
                true);
    object->type = type_of_content(object->content_type);
    read_payload(object);
    return object;
}

void signed_object_free(struct signed_object *object)
{
    CMS_ContentInfo_free(object->cms);
    free(object->detached.data);
    payload_clear(&object->payload);
    free(object->signature_fault);
    free(object);
}

/* The type itself is not signed, so a ROA could be passed off as unknown (RFC 5652 5.3, 11.1). */
static bool is_type_signed(CMS_ContentInfo *cms)
{
    const ASN1_OBJECT *type = CMS_get0_eContentType(cms);
    STACK_OF(CMS_SignerInfo) *signers = CMS_get0_SignerInfos(cms);

    for (int i = 0; i < sk_CMS_SignerInfo_num(signers); i++) {
        CMS_SignerInfo *signer = sk_CMS_SignerInfo_value(signers, i);
        const ASN1_OBJECT *signed_type =
            CMS_signed_get_attr_count(signer) <= 0
                ? OBJ_nid2obj(NID_pkcs7_data)
                : CMS_signed_get0_data_by_OBJ(signer, OBJ_nid2obj(NID_pkcs9_contentType), -3,
                                              V_ASN1_OBJECT);

        if (signed_type == NULL || OBJ_cmp(signed_type, type) != 0)
            return false;
    }
    return true;
}

/* CMS_verify() copies a bare memory BIO, and in OpenSSL 3.0 leaks the copy if it fails early. */
static BIO *reader_of(struct bytes bytes)
{
    return BIO_push(or_exit(BIO_new(BIO_f_null())),
                    or_exit(BIO_new_mem_buf(bytes.data, (int)bytes.size)));
}

static char *check_signatures(const struct signed_object *object)
{
    struct bytes detached = object->detached;

    if (!has_signer(object))
        return text_new("has no signer");
    if (detached.data == NULL && own_content(object->cms) == NULL)
        return text_new("lacks the content that was signed, so its signature cannot be checked");
    if (!is_type_signed(object->cms))
        return text_new("has another content type than the one that was signed");
    BIO *rows = detached.data != NULL ? reader_of(detached) : NULL;

    ERR_clear_error();
    bool ok =
        CMS_verify(object->cms, NULL, NULL, rows, NULL, CMS_NO_SIGNER_CERT_VERIFY | CMS_BINARY) > 0;
    const char *reason = ERR_reason_error_string(ERR_peek_last_error());

    BIO_free_all(rows);
    return ok ? NULL
              : text_new("has a bad signature (%s)", reason != NULL ? reason : "no reason given");
}

const char *signature_fault(struct signed_object *object)
{
    if (!object->is_signature_checked)
        object->signature_fault = check_signatures(object);
    object->is_signature_checked = true;
    return object->signature_fault;
}

char *content_fault(const struct signed_object *object)
{
    if (object == NULL)
        return NULL;
    const char *fault = has_signer(object) ? object->payload.fault : "has no signer";

    return fault != NULL ? text_new("the %s %s", object->type->name, fault) : NULL;
}

char *content_lapse(const struct signed_object *object)
{
    return object != NULL && object->payload.lapse != NULL
               ? text_new("the %s %s", object->type->name, object->payload.lapse)
               : NULL;
}

bool has_signer(const struct signed_object *object)
{
    return sk_CMS_SignerInfo_num(CMS_get0_SignerInfos(object->cms)) > 0;
}
