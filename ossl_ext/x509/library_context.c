#include "x509/library_context.h"

#include <openssl/asn1t.h>

/* X509 has no accessor for these, but its callback tells them, as ASN1_aux_cb(3) describes. */
struct library_context library_context_of(const X509 *cert)
{
    const ASN1_ITEM *item = ASN1_ITEM_rptr(X509);
    const ASN1_AUX *aux = item->funcs;
    ASN1_VALUE *value = (ASN1_VALUE *)cert;
    struct library_context context = {0};

    if (cert != NULL && aux != NULL && aux->asn1_cb != NULL) {
        aux->asn1_cb(ASN1_OP_GET0_LIBCTX, &value, item, &context.libctx);
        aux->asn1_cb(ASN1_OP_GET0_PROPQ, &value, item, &context.properties);
    }
    /* Given NULL, this only returns the thread's default. */
    if (context.libctx == NULL)
        context.libctx = OSSL_LIB_CTX_set0_default(NULL);
    return context;
}

X509_STORE_CTX *lookup_context_new(const X509_STORE *store, const X509 *cert)
{
    struct library_context context = library_context_of(cert);
    X509_STORE_CTX *ctx = X509_STORE_CTX_new_ex(context.libctx, context.properties);

    if (ctx != NULL && X509_STORE_CTX_init(ctx, (X509_STORE *)store, NULL, NULL))
        return ctx;
    X509_STORE_CTX_free(ctx);
    return NULL;
}
