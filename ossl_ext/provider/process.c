#include "provider/process.h"

#include "core/error.h"
#include "core/lock.h"
#include "core/settings.h"
#include "enforce/hooks.h"
#include "handlers/install.h"
#include "provider/keys.h"
#include "x509/messages.h"

#include <string.h>

/* LOCK_INSTALL guards these variables. */
static struct activation *providers;
static struct activation failed_load;
static unsigned registered_options;

static unsigned combine_settings(void)
{
    unsigned by_consensus = flags_with(IF_ALL_LOADS_ASK);
    unsigned any = 0;
    unsigned all = providers != NULL ? by_consensus : 0;

    for (const struct activation *each = providers; each != NULL; each = each->next) {
        any |= each->settings | ENFORCING;
        all &= each->settings;
    }
    settings_set((any & ~by_consensus) | all | registered_options | failed_load.settings);
    return settings_get();
}

static bool apply(rfc3779_error **error)
{
    return handlers_install((combine_settings() & RFC3779_REPLACE_BUILTIN) != 0, error);
}

bool process_activate(struct activation *activation, OSSL_LIB_CTX *libctx, rfc3779_error **error)
{
    if (!hooks_install(libctx))
        return fail_memory(error);
    lock(LOCK_INSTALL);
    if (strcmp(failed_load.name, activation->name) == 0)
        failed_load.settings = 0;
    activation->next = providers;
    providers = activation;
    constraints_add_to_process(activation->constraints);
    bool ok = apply(error);

    if (!ok) {
        providers = activation->next;
        constraints_remove_from_process(activation->constraints);
        apply(NULL);
    }
    unlock(LOCK_INSTALL);
    return ok;
}

void process_deactivate(struct activation *activation)
{
    lock(LOCK_INSTALL);
    struct activation **link = &providers;

    while (*link != activation)
        link = &(*link)->next;
    *link = activation->next;
    constraints_remove_from_process(activation->constraints);
    if (!(combine_settings() & RFC3779_REPLACE_BUILTIN))
        handlers_restore_builtin();
    unlock(LOCK_INSTALL);
}

void process_misconfigure(const struct activation *failed, OSSL_LIB_CTX *libctx,
                          const rfc3779_error *cause)
{
    hooks_install(libctx);
    /* `openssl ca` may load one file twice. */
    if (settings_set_cause(rfc3779_error_message(cause)))
        print_line(LOAD_FAILED, rfc3779_error_message(cause));
    lock(LOCK_INSTALL);
    if (failed_load.settings == 0)
        failed_load = *failed;
    failed_load.settings =
        ENFORCING | MISCONFIGURED |
        ((failed_load.settings | failed->settings) & flags_with(EVEN_IF_LOAD_FAILS));
    apply(NULL);
    unlock(LOCK_INSTALL);
}

bool rfc3779_register_handlers(unsigned options, rfc3779_error **error)
{
    unsigned unknown = options & ~(unsigned)(RFC3779_REPLACE_BUILTIN | RFC3779_NO_ISSUER_CHECK);

    if (unknown != 0)
        return FAIL(error, RFC3779_ERR_ARGUMENT, "unknown options %#x", unknown);
    lock(LOCK_INSTALL);
    unsigned before = registered_options;

    registered_options = options;
    bool ok = apply(error);

    if (!ok) {
        registered_options = before;
        apply(NULL);
    }
    unlock(LOCK_INSTALL);
    return ok;
}
