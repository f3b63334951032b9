#include "provider/process.h"

#include "core/error.h"
#include "core/lock.h"
#include "core/settings.h"
#include "enforce/hooks.h"
#include "enforce/policy.h"
#include "handlers/install.h"
#include "provider/keys.h"
#include "x509/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The last load under a name, if that has failed. */
struct failed_load {
    struct failed_load *next;
    unsigned settings;
    char cause[CAUSE_SIZE];
    char name[];
};

/* LOCK_INSTALL guards these variables. */
static struct activation *providers;
static struct failed_load *failed_loads;
static unsigned of_unrecorded_failures; /* These last, as there was no memory for their names. */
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
    for (const struct failed_load *each = failed_loads; each != NULL; each = each->next)
        any |= each->settings;
    return (any & ~by_consensus) | all | registered_options | of_unrecorded_failures;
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
    if (failed_loads != NULL)
        settings_set_cause(failed_loads->cause);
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

/* Returns the link that points to the failure of that name, or the link at the end of the list. */
static struct failed_load **link_to_failure(const char *name)
{
    struct failed_load **link = &failed_loads;

    while (*link != NULL && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    return link;
}

bool process_activate(struct activation *activation, const char *name, OSSL_LIB_CTX *libctx,
                      rfc3779_error **error)
{
    if (!hooks_install(libctx))
        return fail_memory(error);
    lock(LOCK_INSTALL);
    struct failed_load **link = link_to_failure(name);
    struct failed_load *earlier = *link;

    *link = earlier != NULL ? earlier->next : NULL;
    activation->next = providers;
    providers = activation;
    bool ok = apply(error);

    if (ok) {
        free(earlier);
    } else {
        providers = activation->next;
        *link = earlier;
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
    publish_policy();
    if (!(settings_get() & RFC3779_REPLACE_BUILTIN))
        handlers_restore_builtin();
    unlock(LOCK_INSTALL);
}

/* Returns false if that name has failed for the same cause before. */
static bool record_failure(const char *name, unsigned settings, const char *cause)
{
    struct failed_load *failure = *link_to_failure(name);

    if (failure == NULL && (failure = calloc(1, sizeof *failure + strlen(name) + 1)) != NULL) {
        stpcpy(failure->name, name);
        failure->next = failed_loads;
        failed_loads = failure;
    }
    if (failure == NULL) {
        of_unrecorded_failures |= settings;
        settings_set_cause(cause);
        return true;
    }
    bool is_new = strncmp(failure->cause, cause, CAUSE_SIZE - 1) != 0;

    failure->settings |= settings;
    snprintf(failure->cause, CAUSE_SIZE, "%s", cause);
    return is_new;
}

void process_misconfigure(const char *name, unsigned wanted, OSSL_LIB_CTX *libctx,
                          const rfc3779_error *cause)
{
    unsigned settings = ENFORCING | MISCONFIGURED | (wanted & flags_with(EVEN_IF_LOAD_FAILS));

    hooks_install(libctx);
    lock(LOCK_INSTALL);
    bool is_new = record_failure(name, settings, rfc3779_error_message(cause));

    publish_policy();
    install_handlers(NULL);
    unlock(LOCK_INSTALL);
    /* `openssl ca` may load one file twice. */
    if (is_new)
        print_line(LOAD_FAILED, rfc3779_error_message(cause));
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
