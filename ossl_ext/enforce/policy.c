#include "enforce/policy.h"

#include "attach/table.h"
#include "attach/watch.h"
#include "core/error.h"
#include "core/settings.h"

#include <stdlib.h>

struct own_policy {
    struct attachment attachment;
    unsigned flags;
};

static void release(void *attached)
{
    free(attached);
}

static void overrule(void *attached, void *settings)
{
    *(unsigned *)settings = ((const struct own_policy *)attached)->flags | ENFORCING;
}

unsigned policy_of(const X509_STORE *store)
{
    unsigned settings = settings_get();

    attachment_use(store, release, overrule, &settings);
    return settings;
}

bool policy_set_flags(X509_STORE *store, unsigned flags)
{
    struct own_policy *own = watch_store(store) ? malloc(sizeof *own) : NULL;

    if (own == NULL)
        return false;
    own->flags = flags;
    attach(store, &own->attachment, release);
    return true;
}

rfc3779_path *policy_follow(const X509_STORE *store, const STACK_OF(X509) *chain,
                            struct anchor anchor, rfc3779_error **error)
{
    unsigned policy = policy_of(store);
    rfc3779_path *path = path_follow(chain, anchor, policy & POLICY_FLAGS, error);

    if (path == NULL || !(policy & MISCONFIGURED) || !path->has_extensions)
        return path;
    rfc3779_path_free(path);
    error_store(error, settings_failure());
    return NULL;
}
