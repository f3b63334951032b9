#include "cli/objects/key_support.h"

#include "cli/base/memory.h"

#include <openssl/evp.h>

char *key_fault(const X509_PUBKEY *key)
{
    ASN1_OBJECT *algorithm = NULL;
    char name[128] = "";

    if (X509_PUBKEY_get0(key) != NULL)
        return NULL;
    X509_PUBKEY_get0_param(&algorithm, NULL, NULL, NULL, key);
    OBJ_obj2txt(name, sizeof name, algorithm, false);
    EVP_KEYMGMT *support = EVP_KEYMGMT_fetch(NULL, name, NULL);
    char *fault =
        support != NULL
            ? text_new("has a public key (%s) that is malformed, or has unsupported parameters",
                       name)
            : text_new("has a kind of key (%s) that OpenSSL %s does not support", name,
                       OpenSSL_version(OPENSSL_VERSION_STRING));

    EVP_KEYMGMT_free(support);
    return fault;
}
