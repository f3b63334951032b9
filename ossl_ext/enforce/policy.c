#include "enforce/policy.h"

#include "attach/table.h"
#include "attach/watch.h"
#include "core/error.h"
#include "core/lock.h"
#include "x509/extensions.h"

#include <stdlib.h>

struct store_policy {
    struct attachment attachment;
    unsigned parts; /* the settings of the process that it replaces */
    struct policy own;
};

/* These change together with the settings, under LOCK_SETTINGS. */
static struct constraints_list *constraints_of_process;

static void release(void *attached)
{
    constraints_list_free(((struct store_policy *)attached)->own.constraints);
    free(attached);
}

void policy_set_for_process(struct policy policy)
{
    lock(LOCK_SETTINGS);
    struct constraints_list *before = constraints_of_process;

    constraints_of_process = policy.constraints;
    settings_set(policy.settings);
    unlock(LOCK_SETTINGS);
    constraints_list_free(before);
}

static struct policy policy_of_process(void)
{
    struct policy policy = {settings_get(), NULL};

    if (policy.settings & CONSTRAINED) {
        lock(LOCK_SETTINGS);
        policy = policy_share((struct policy){settings_get(), constraints_of_process});
        unlock(LOCK_SETTINGS);
    }
    return policy;
}

/* A provider that failed to load no longer matters if none of its rules is wanted. */
static void overrule_settings(void *attached, void *arg)
{
    const struct store_policy *store = attached;
    unsigned *settings = arg;

    *settings &= ~store->parts;
    if ((store->parts & POLICY_FLAGS) && !(*settings & CONSTRAINED))
        *settings &= ~(unsigned)MISCONFIGURED;
    *settings |= store->own.settings | ENFORCING;
}

static void overrule(void *attached, void *arg)
{
    const struct store_policy *store = attached;
    struct policy *policy = arg;

    overrule_settings(attached, &policy->settings);
    if (store->parts & CONSTRAINED) {
        constraints_list_free(policy->constraints);
        policy->constraints = constraints_list_share(store->own.constraints);
    }
}

struct policy policy_of(const X509_STORE *store)
{
    struct policy policy = policy_of_process();

    attachment_use(store, release, overrule, &policy);
    return policy;
}

unsigned policy_settings(const X509_STORE *store)
{
    unsigned settings = settings_get();

    attachment_use(store, release, overrule_settings, &settings);
    return settings;
}

struct policy policy_with_flags(unsigned flags)
{
    struct policy policy = policy_of_process();

    overrule(&(struct store_policy){.parts = POLICY_FLAGS, .own.settings = flags}, &policy);
    return policy;
}

static void note_presence(void *attached, void *is_present)
{
    (void)attached;
    *(bool *)is_present = true;
}

static bool has_policy(const X509_STORE *store)
{
    bool is_present = false;

    attachment_use(store, release, note_presence, &is_present);
    return is_present;
}

bool policy_attach(X509_STORE *store)
{
    struct store_policy *fresh = has_policy(store) ? NULL : calloc(1, sizeof *fresh);

    lock(LOCK_INSTALL);
    if (fresh != NULL && !has_policy(store) && watch_store(store))
        attach(store, &fresh->attachment, release);
    else
        free(fresh);
    unlock(LOCK_INSTALL);
    return has_policy(store);
}

/* The change gets the constraints that it has replaced, so that they are freed outside the lock. */
static void take_over(void *attached, void *arg)
{
    struct store_policy *store = attached;
    struct store_policy *change = arg;
    struct constraints_list *before = store->own.constraints;

    store->parts |= change->parts;
    store->own.settings = (store->own.settings & ~change->parts) | change->own.settings;
    if (change->parts & CONSTRAINED) {
        store->own.constraints = change->own.constraints;
        change->own.constraints = before;
    }
}

void policy_change(X509_STORE *store, unsigned part, struct policy changed)
{
    struct store_policy change = {.parts = part, .own = changed};

    attachment_use(store, release, take_over, &change);
    constraints_list_free(change.own.constraints);
}

static bool apply_local_policy(struct policy policy, const struct built_chain *built,
                               rfc3779_path *path, rfc3779_error **error)
{
    if (!(policy.settings & (MISCONFIGURED | CONSTRAINED)))
        return true;
    /* RFC 8360's OIDs count here under any policy, as a program may honour them itself. */
    if (!path->has_extensions && !chain_has_resources(built->chain))
        return true;
    if (policy.settings & MISCONFIGURED)
        return fail_with(error, settings_failure());
    if (policy.constraints == NULL)
        return FAIL(error, RFC3779_ERR_ARGUMENT,
                    "resources are refused because the constraints could not be loaded");
    return end_entity_constrain(path, built, policy.constraints) || fail_memory(error);
}

rfc3779_path *policy_follow(struct policy policy, const struct built_chain *built,
                            rfc3779_error **error)
{
    rfc3779_path *path =
        path_follow(built->chain, built->anchor, policy.settings & POLICY_FLAGS, error);

    if (path != NULL && !apply_local_policy(policy, built, path, error)) {
        rfc3779_path_free(path);
        path = NULL;
    }
    constraints_list_free(policy.constraints);
    return path;
}
