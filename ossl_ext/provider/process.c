#include "provider/process.h"

#include "attach/watch.h"
#include "core/error.h"
#include "handlers/install.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

enum {
    /* These loosen, so they hold only if every provider asks for them. */
    BY_CONSENSUS = RFC3779_RECONSIDERED | RFC3779_NO_ISSUER_CHECK
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct activation *providers;
static unsigned registered_options, failed_load;
static char failed_load_cause[512];
static atomic_uint settings;

static unsigned combined_settings(void)
{
    unsigned any = 0;
    unsigned all = providers != NULL ? BY_CONSENSUS : 0;

    for (const struct activation *each = providers; each != NULL; each = each->next) {
        any |= each->settings | ENFORCING;
        all &= each->settings;
    }
    return (any & ~(unsigned)BY_CONSENSUS) | all | registered_options | failed_load;
}

/* Needs the lock. */
static bool apply(rfc3779_error **error)
{
    settings = combined_settings();
    return handlers_install((settings & RFC3779_REPLACE_BUILTIN) != 0, error);
}

unsigned process_settings(void)
{
    return settings;
}

bool process_activate(struct activation *activation, OSSL_LIB_CTX *libctx, rfc3779_error **error)
{
    if (!watch_objects_in(libctx, error))
        return false;
    pthread_mutex_lock(&lock);
    failed_load = 0;
    activation->next = providers;
    providers = activation;
    bool ok = apply(error);

    if (!ok) {
        providers = activation->next;
        apply(NULL);
    }
    pthread_mutex_unlock(&lock);
    return ok;
}

void process_deactivate(struct activation *activation)
{
    pthread_mutex_lock(&lock);
    struct activation **link = &providers;

    while (*link != activation)
        link = &(*link)->next;
    *link = activation->next;
    settings = combined_settings();
    if (!(settings & RFC3779_REPLACE_BUILTIN))
        handlers_restore_builtin();
    pthread_mutex_unlock(&lock);
}

void process_misconfigure(unsigned wanted, OSSL_LIB_CTX *libctx, const rfc3779_error *cause)
{
    watch_objects_in(libctx, NULL);
    pthread_mutex_lock(&lock);
    failed_load = ENFORCING | MISCONFIGURED | (wanted & RFC3779_REPLACE_BUILTIN);
    snprintf(failed_load_cause, sizeof failed_load_cause, "%s", rfc3779_error_message(cause));
    apply(NULL);
    pthread_mutex_unlock(&lock);
}

rfc3779_error *process_misconfiguration(void)
{
    pthread_mutex_lock(&lock);
    rfc3779_error *error = error_new(
        RFC3779_ERR_ARGUMENT, NULL,
        "resources are refused because the rfc3779 provider failed to load: %s", failed_load_cause);

    pthread_mutex_unlock(&lock);
    return error;
}

bool rfc3779_register_handlers(unsigned options, rfc3779_error **error)
{
    unsigned unknown = options & ~(unsigned)(RFC3779_REPLACE_BUILTIN | RFC3779_NO_ISSUER_CHECK);

    if (unknown != 0)
        return FAIL(error, RFC3779_ERR_ARGUMENT, "unknown options %#x", unknown);
    pthread_mutex_lock(&lock);
    unsigned before = registered_options;

    registered_options = options;
    bool ok = apply(error);

    if (!ok) {
        registered_options = before;
        apply(NULL);
    }
    pthread_mutex_unlock(&lock);
    return ok;
}
