/* The extension methods: what OpenSSL calls to create and to print. */
#ifndef HANDLERS_METHODS_H
#define HANDLERS_METHODS_H

#include <openssl/x509v3.h>

/* With an `item` the methods work on its structure; without, on the DER itself. */
X509V3_EXT_METHOD method_for(int nid, ASN1_ITEM_EXP *item);

void *method_create(const X509V3_EXT_METHOD *method, X509V3_CTX *ctx, STACK_OF(CONF_VALUE) *values);
int method_print(const X509V3_EXT_METHOD *method, void *structure, BIO *out, int indent);

#endif
