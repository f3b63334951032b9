#include "enforce/tls.h"

#include "core/lock.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdbool.h>

#define LOOK_UP(name) complete &= (out->name = (__typeof__(name) *)dlsym(library, #name)) != NULL;

static bool look_up(void *library, struct libssl *out)
{
    bool complete = true;

    LIBSSL_FUNCTIONS(LOOK_UP)
    return complete;
}

/*
 * Node has libssl in the program itself, and Python loads it RTLD_LOCAL. The handle stays open, as
 * we keep its functions.
 */
static bool find(struct libssl *out)
{
    if (look_up(RTLD_DEFAULT, out))
        return true;
    void *library =
        dlopen("libssl.so." OPENSSL_MSTR(OPENSSL_SHLIB_VERSION), RTLD_LAZY | RTLD_NOLOAD);

    return library != NULL && look_up(library, out);
}

const struct libssl *libssl(void)
{
    static struct libssl functions;
    static atomic_bool known;
    struct libssl found;

    if (!known && find(&found)) {
        lock(LOCK_SETTINGS);
        if (!known)
            functions = found;
        known = true;
        unlock(LOCK_SETTINGS);
    }
    return known ? &functions : NULL;
}

SSL *tls_connection(const X509_STORE_CTX *ctx)
{
    const struct libssl *tls = libssl();
    int index = tls != NULL ? tls->SSL_get_ex_data_X509_STORE_CTX_idx() : -1;

    return index >= 0 ? X509_STORE_CTX_get_ex_data(ctx, index) : NULL;
}
