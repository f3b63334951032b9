/* All of rfc3779.so. The provider lives in the library, so a process has one copy of its state. */
#include <rfc3779/x509.h>

int OSSL_provider_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in,
                       const OSSL_DISPATCH **out, void **provctx)
{
    return rfc3779_provider_init(handle, in, out, provctx);
}
