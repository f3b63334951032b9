#include "provider/process.h"

#include "core/error.h"
#include "core/lock.h"
#include "core/settings.h"
#include "enforce/hooks.h"
#include "enforce/policy.h"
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
    return (any & ~by_consensus) | all | registered_options | failed_load.settings;
}

/* Returns false if memory runs out. Resources are then refused until the next call. */
static bool publish_policy(void)
{
    size_t count = 0;

    for (const struct activation *each = providers; each != NULL; each = each->next)
        count += each->constraints != NULL;
    struct constraints_list *folders = count > 0 ? constraints_list_new(count) : NULL;

    for (const struct activation *each = providers; each != NULL; each = each->next)
        if (folders != NULL && each->constraints != NULL)
            constraints_list_add(folders, each->constraints);
    policy_set_for_process((struct policy){combine_settings(), folders});
    return count == 0 || folders != NULL;
}

static bool install_handlers(rfc3779_error **error)
{
    return handlers_install((combine_settings() & RFC3779_REPLACE_BUILTIN) != 0, error);
}

/* The policy comes last, so that no verification sees that of a change which then fails. */
static bool apply(rfc3779_error **error)
{
    return install_handlers(error) && (publish_policy() || fail_memory(error));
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
    bool ok = apply(error);

    if (!ok)
        providers = activation->next;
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
    publish_policy();
    if (!(settings_get() & RFC3779_REPLACE_BUILTIN))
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
    publish_policy();
    install_handlers(NULL);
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
