#include "cli/objects/decoding.h"

#include "cli/base/memory.h"
#include "cli/objects/fast_decoding.h"

#include <stdbool.h>
#include <string.h>

struct decoder {
    void *(*decode)(OSSL_LIB_CTX *context, const unsigned char **at, long size);
    bool (*has_only_rsa)(void *object);
    const ASN1_ITEM *item;
};

/* The OIDs of RSA's keys and signatures start like this (RFC 8017 appendix C). */
static bool mentions_rsa(const unsigned char *der, long size)
{
    static const char pkcs_1[] = "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01";

    return memmem(der, (size_t)size, pkcs_1, strlen(pkcs_1)) != NULL;
}

static void *decode(struct decoder decoder, const unsigned char **at, long size)
{
    const unsigned char *start = *at;
    OSSL_LIB_CTX *for_rsa = fast_decoding_context(ONLY_RSA);

    if (for_rsa != NULL && mentions_rsa(start, size)) {
        void *object = decoder.decode(for_rsa, at, size);

        if (object == NULL || decoder.has_only_rsa(object))
            return object;
        ASN1_item_free(object, decoder.item);
        *at = start;
    }
    return decoder.decode(fast_decoding_context(ALL_KINDS), at, size);
}

static bool is_rsa_signature(int nid)
{
    int kind = NID_undef;

    return OBJ_find_sigid_algs(nid, NULL, &kind) && kind == NID_rsaEncryption;
}

static void *cert_in(OSSL_LIB_CTX *context, const unsigned char **at, long size)
{
    return ASN1_item_d2i_ex(NULL, at, size, ASN1_ITEM_rptr(X509), context, NULL);
}

/* A key of any other kind has not been decoded. */
static bool cert_has_only_rsa(void *cert)
{
    return X509_get0_pubkey(cert) != NULL && is_rsa_signature(X509_get_signature_nid(cert));
}

X509 *decode_cert(const unsigned char **at, long size)
{
    return decode((struct decoder){cert_in, cert_has_only_rsa, ASN1_ITEM_rptr(X509)}, at, size);
}

/* This and the next d2i function free their object on failure. */
static void *crl_in(OSSL_LIB_CTX *context, const unsigned char **at, long size)
{
    X509_CRL *crl = or_exit(X509_CRL_new_ex(context, NULL));

    return d2i_X509_CRL(&crl, at, size);
}

static bool crl_has_only_rsa(void *crl)
{
    return is_rsa_signature(X509_CRL_get_signature_nid(crl));
}

X509_CRL *decode_crl(const unsigned char **at, long size)
{
    return decode((struct decoder){crl_in, crl_has_only_rsa, ASN1_ITEM_rptr(X509_CRL)}, at, size);
}

/* This also gives its certificates the library context. */
static void *cms_in(OSSL_LIB_CTX *context, const unsigned char **at, long size)
{
    CMS_ContentInfo *cms = or_exit(CMS_ContentInfo_new_ex(context, NULL));

    return d2i_CMS_ContentInfo(&cms, at, size);
}

static bool cms_has_only_rsa(void *cms)
{
    STACK_OF(X509) *certs = CMS_get1_certs(cms);
    STACK_OF(X509_CRL) *crls = CMS_get1_crls(cms);
    bool has_only_rsa = sk_X509_CRL_num(crls) <= 0;

    for (int i = 0; has_only_rsa && i < sk_X509_num(certs); i++)
        has_only_rsa = cert_has_only_rsa(sk_X509_value(certs, i));
    sk_X509_pop_free(certs, X509_free);
    sk_X509_CRL_pop_free(crls, X509_CRL_free);
    return has_only_rsa;
}

CMS_ContentInfo *decode_cms(const unsigned char **at, long size)
{
    return decode((struct decoder){cms_in, cms_has_only_rsa, ASN1_ITEM_rptr(CMS_ContentInfo)}, at,
                  size);
}
