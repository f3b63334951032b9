/* A provider with no algorithms: loading it installs the handlers and the check. */
#include "core/error.h"
#include "core/settings.h"
#include "handlers/install.h"
#include "provider/keys.h"
#include "provider/process.h"
#include "provider/section.h"
#include "x509/messages.h"

#include <openssl/core_names.h>
#include <openssl/params.h>

#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    INFO_SIZE = 320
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

static bool checks_issuer(void)
{
    return handlers_are_ours() && !(settings_get() & RFC3779_NO_ISSUER_CHECK);
}

static const char *value_in_effect(enum key key)
{
    if (key == KEY_ISSUER_CHECK && !handlers_are_ours())
        return "inactive (needs replace-builtin)";
    return choice_in(&known_settings[key], settings_get());
}

/* What is in effect, which with several providers need not be what this one asked for. */
static const char *build_info(void)
{
    static _Thread_local char info[INFO_SIZE]; /* OpenSSL only borrows it */

    snprintf(info, sizeof info, "handlers: %s;",
             handlers_are_ours() ? "rfc3779" : "OpenSSL built-in");
    for (enum key key = 0; key < KEYS; key++) {
        size_t used = strlen(info);

        snprintf(info + used, sizeof info - used, "%s %s = %s", key > 0 ? "," : "",
                 known_settings[key].key, value_in_effect(key));
    }
    return info;
}

static int get_params(void *provctx, OSSL_PARAM params[])
{
    OSSL_PARAM *status = OSSL_PARAM_locate(params, OSSL_PROV_PARAM_STATUS);

    (void)provctx;
    return answer(params, OSSL_PROV_PARAM_NAME,
                  checks_issuer() ? "RFC 3779 resource extensions"
                                  : "RFC 3779 resource extensions (issuer check inactive)") &&
           answer(params, OSSL_PROV_PARAM_VERSION, rfc3779_version()) &&
           answer(params, OSSL_PROV_PARAM_BUILDINFO, build_info()) &&
           (status == NULL || OSSL_PARAM_set_int(status, 1));
}

static void teardown(void *provctx)
{
    process_deactivate(provctx);
    constraints_free(((struct activation *)provctx)->constraints);
    free(provctx);
}

static struct activation *activate(const struct section *section, OSSL_LIB_CTX *libctx)
{
    const char *name = section_value(section, OSSL_PROV_PARAM_CORE_PROV_NAME);
    const char *folder = section_value(section, known_settings[KEY_CONSTRAINTS].key);
    struct activation wanted = {0};
    struct activation *kept = malloc(sizeof *kept);
    rfc3779_error *error = NULL;

    name = name != NULL ? name : "";
    if (section_read(section, &wanted.settings, &error) &&
        (folder == NULL || (wanted.constraints = constraints_load(folder, &error)) != NULL) &&
        (kept != NULL || fail_memory(&error))) {
        *kept = wanted;
        if (process_activate(kept, name, libctx, &error))
            return kept;
    }
    process_misconfigure(name, wanted.settings, libctx, error);
    queue_and_free(error);
    constraints_free(wanted.constraints);
    free(kept);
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
 * install has any effect, unless it exports its own as Node does. Data tells the copies apart where
 * functions may not: the address of a function can lie in the program's PLT.
 */
static bool shares_libcrypto_with(const OSSL_DISPATCH *in)
{
    Dl_info theirs;
    Dl_info ours;

    if (!dladdr(OpenSSL_version(OPENSSL_VERSION), &ours))
        return true; /* We are part of a wholly static program, which has one copy. */
    return dladdr(in, &theirs) && theirs.dli_fbase == ours.dli_fbase &&
           OPENSSL_version_major() == OPENSSL_VERSION_MAJOR;
}

/* Raises an error on the queue of the libcrypto that loads us. */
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
        static const char cause[] =
            "rfc3779 cannot enforce anything in a private copy of libcrypto";

        print_line(LOAD_FAILED, cause);
        raise_in_core(handle, in, "%s", cause);
        return 0;
    }
    struct section section = {
        handle, OSSL_FUNC_core_get_params(core_function(in, OSSL_FUNC_CORE_GET_PARAMS))};
    /* With one libcrypto on both sides, the core's context is a library context. */
    OSSL_LIB_CTX *libctx = (OSSL_LIB_CTX *)OSSL_FUNC_core_get_libctx(
        core_function(in, OSSL_FUNC_CORE_GET_LIBCTX))(handle);

    *out = functions;
    *provctx = activate(&section, libctx);
    return *provctx != NULL;
}
