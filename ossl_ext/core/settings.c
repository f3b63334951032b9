#include "core/settings.h"

#include "core/error.h"
#include "core/lock.h"

#include <stdatomic.h>
#include <stdio.h>

static atomic_uint in_effect;
static char failure_cause[CAUSE_SIZE];

unsigned settings_get(void)
{
    return in_effect;
}

void settings_set(unsigned settings)
{
    in_effect = settings;
}

void settings_set_cause(const char *cause)
{
    lock(LOCK_SETTINGS);
    snprintf(failure_cause, sizeof failure_cause, "%s", cause);
    unlock(LOCK_SETTINGS);
}

rfc3779_error *settings_failure(void)
{
    lock(LOCK_SETTINGS);
    rfc3779_error *error = error_new(
        RFC3779_ERR_ARGUMENT, NULL,
        "resources are refused because the rfc3779 provider failed to load: %s", failure_cause);

    unlock(LOCK_SETTINGS);
    return error;
}
