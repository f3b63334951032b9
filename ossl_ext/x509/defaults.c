#include "x509/defaults.h"

const struct defaults *openssl_defaults(void)
{
    static struct defaults known;

    if (known.check_issued == NULL) {
        X509_STORE_CTX *fresh = X509_STORE_CTX_new();

        if (fresh != NULL && X509_STORE_CTX_init(fresh, NULL, NULL, NULL)) {
            known.verify = X509_STORE_CTX_get_verify(fresh);
            known.check_issued = X509_STORE_CTX_get_check_issued(fresh);
        }
        X509_STORE_CTX_free(fresh);
    }
    return known.check_issued != NULL ? &known : NULL;
}
