/* A provider with no algorithms: loading it installs the handlers and the check. */
#include "core/error.h"
#include "handlers/install.h"
#include "provider/process.h"
#include "provider/slips.h"
#include "x509/messages.h"

#include <openssl/core_names.h>
#include <openssl/params.h>

#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    INFO_SIZE = 160
};

struct provider {
    struct activation activation;
    /* Which is true can change, and OpenSSL only borrows the text. */
    char info_with_ours[INFO_SIZE], info_with_openssls[INFO_SIZE];
};

static const OSSL_PARAM *gettable_params(void *provctx)
{
    static const OSSL_PARAM gettable[] = {OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_NAME, NULL, 0),
                                          OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_VERSION, NULL, 0),
                                          OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_BUILDINFO, NULL, 0),
                                          OSSL_PARAM_int(OSSL_PROV_PARAM_STATUS, NULL),
                                          OSSL_PARAM_END};

    (void)provctx;
    return gettable;
}

static bool answer(OSSL_PARAM params[], const char *key, const char *text)
{
    OSSL_PARAM *param = OSSL_PARAM_locate(params, key);

    return param == NULL || OSSL_PARAM_set_utf8_ptr(param, text);
}

static int get_params(void *provctx, OSSL_PARAM params[])
{
    const struct provider *provider = provctx;
    OSSL_PARAM *status = OSSL_PARAM_locate(params, OSSL_PROV_PARAM_STATUS);

    return answer(params, OSSL_PROV_PARAM_NAME, "RFC 3779 resource extensions") &&
           answer(params, OSSL_PROV_PARAM_VERSION, rfc3779_version()) &&
           answer(params, OSSL_PROV_PARAM_BUILDINFO,
                  handlers_are_ours() ? provider->info_with_ours : provider->info_with_openssls) &&
           (status == NULL || OSSL_PARAM_set_int(status, 1));
}

static void teardown(void *provctx)
{
    struct provider *provider = provctx;

    process_deactivate(&provider->activation);
    free(provider);
}

static void describe(char out[INFO_SIZE], const char *handlers, unsigned settings)
{
    snprintf(out, INFO_SIZE, "handlers: %s; ", handlers);
    settings_describe(settings, out, INFO_SIZE);
}

static struct provider *provider_new(unsigned settings, OSSL_LIB_CTX *libctx, rfc3779_error **error)
{
    struct provider *provider = malloc(sizeof *provider);

    if (provider == NULL) {
        fail_memory(error);
        return NULL;
    }
    provider->activation.settings = settings;
    describe(provider->info_with_ours, "rfc3779", settings);
    describe(provider->info_with_openssls, "OpenSSL built-in", settings);
    if (process_activate(&provider->activation, libctx, error))
        return provider;
    free(provider);
    return NULL;
}

/* Every OpenSSL 3 has the core functions that we look for. */
static const OSSL_DISPATCH *core_function(const OSSL_DISPATCH *in, int id)
{
    while (in->function_id != 0 && in->function_id != id)
        in++;
    return in;
}

/*
 * A program with a private, static libcrypto gives us a second copy, in which nothing that we
 * install has any effect. Data tells the copies apart where functions may not: the address of a
 * function can lie in the program's PLT.
 */
static bool shares_libcrypto_with(const OSSL_DISPATCH *in)
{
    Dl_info theirs;
    Dl_info ours;

    if (!dladdr(in, &theirs) || !dladdr(OpenSSL_version(OPENSSL_VERSION), &ours))
        return true; /* a wholly static program, which has one copy */
    return theirs.dli_fbase == ours.dli_fbase;
}

/* On the error queue of the libcrypto that loads us. */
static void raise_in_core(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in,
                          const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    OSSL_FUNC_core_new_error(core_function(in, OSSL_FUNC_CORE_NEW_ERROR))(handle);
    OSSL_FUNC_core_vset_error(core_function(in, OSSL_FUNC_CORE_VSET_ERROR))(
        handle, RFC3779_ERR_SYSTEM, format, arguments);
    va_end(arguments);
}

int rfc3779_provider_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in,
                          const OSSL_DISPATCH **out, void **provctx)
{
    static const OSSL_DISPATCH functions[] = {
        {OSSL_FUNC_PROVIDER_GETTABLE_PARAMS, (void (*)(void))gettable_params},
        {OSSL_FUNC_PROVIDER_GET_PARAMS, (void (*)(void))get_params},
        {OSSL_FUNC_PROVIDER_TEARDOWN, (void (*)(void))teardown},
        {0, NULL}};

    if (!shares_libcrypto_with(in)) {
        raise_in_core(handle, in, "rfc3779 cannot enforce anything in a private copy of libcrypto");
        return 0;
    }
    struct section section = {
        handle, OSSL_FUNC_core_get_params(core_function(in, OSSL_FUNC_CORE_GET_PARAMS))};
    /* With one libcrypto on both sides, the core's context is a library context. */
    OSSL_LIB_CTX *libctx = (OSSL_LIB_CTX *)OSSL_FUNC_core_get_libctx(
        core_function(in, OSSL_FUNC_CORE_GET_LIBCTX))(handle);
    rfc3779_error *error = NULL;
    unsigned settings;

    *out = functions;
    *provctx = settings_read(&section, &settings, &error) && strays_check(&section, &error)
                   ? provider_new(settings, libctx, &error)
                   : NULL;
    if (*provctx != NULL)
        return 1;
    process_misconfigure(settings, libctx, error);
    queue_and_free(error);
    return 0;
}
