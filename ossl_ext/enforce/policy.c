#include "enforce/policy.h"

#include "attach/table.h"
#include "attach/watch.h"
#include "core/error.h"
#include "enforce/hooks.h"
#include "provider/process.h"

#include <rfc3779/verify.h>

#include <stdlib.h>

struct attached {
    struct table_entry entry;
    unsigned flags;
};

static void read_policy(const void *entry, void *policy)
{
    *(unsigned *)policy = ((const struct attached *)entry)->flags | ENFORCING;
}

unsigned store_policy(const X509_STORE *store)
{
    unsigned policy = process_settings() & (POLICY_FLAGS | ENFORCING | MISCONFIGURED);

    table_use(TABLE_STORES, store, read_policy, &policy);
    return policy;
}

void store_adopt(X509_STORE *store)
{
    if (process_settings() & ENFORCING)
        hook_store(store);
}

void store_forget(const X509_STORE *store)
{
    free(table_swap(TABLE_STORES, store, NULL));
}

bool rfc3779_store_enforce(X509_STORE *store, unsigned flags, rfc3779_error **error)
{
    if (!require(store, "store", error) || !require_policy(flags, error) ||
        !watch_objects_in(NULL, error))
        return false;
    struct attached *attached = malloc(sizeof *attached);

    if (attached == NULL)
        return fail_memory(error);
    attached->flags = flags;
    free(table_swap(TABLE_STORES, store, &attached->entry));
    hook_store(store);
    return true;
}
