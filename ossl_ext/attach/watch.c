#include "attach/watch.h"

#include "attach/table.h"

#include <stdatomic.h>

static _Atomic(watcher_fn *) the_watcher;
static atomic_bool watching_global;
static _Thread_local bool heard_of_store;

void watch_with(watcher_fn *watcher)
{
    the_watcher = watcher;
}

/* The ex_data callbacks. We use no slot, so only the object and its class, in `argl`, matter. */
static void on_free(void *object, void *slot, CRYPTO_EX_DATA *data, int index, long argl,
                    void *argp)
{
    (void)slot, (void)data, (void)index, (void)argl, (void)argp;
    detach(object);
}

static void on_new(void *object, void *slot, CRYPTO_EX_DATA *data, int index, long argl, void *argp)
{
    watcher_fn *watcher = the_watcher;

    (void)slot, (void)data, (void)index, (void)argp;
    if (argl == CRYPTO_EX_INDEX_X509_STORE)
        heard_of_store = true;
    if (watcher != NULL)
        watcher((int)argl, object);
}

static bool subscribe(int class, CRYPTO_EX_new *when_new, CRYPTO_EX_free *when_freed)
{
    return CRYPTO_get_ex_new_index(class, class, NULL, when_new, NULL, when_freed) >= 0;
}

/*
 * A library context's address can be reused, so rather than remember which we have asked in, make a
 * store and see whether we hear of it. Stores come last, so that hearing of them means all three.
 * If two threads both ask, we hear everything twice, which does no harm.
 */
static bool subscribe_unless_heard(void)
{
    heard_of_store = false;
    X509_STORE *probe = X509_STORE_new();
    bool probed = probe != NULL;

    X509_STORE_free(probe);
    return probed &&
           (heard_of_store || (subscribe(CRYPTO_EX_INDEX_X509, NULL, on_free) &&
                               subscribe(CRYPTO_EX_INDEX_X509_STORE_CTX, on_new, on_free) &&
                               subscribe(CRYPTO_EX_INDEX_X509_STORE, on_new, NULL)));
}

bool watch_objects(void)
{
    /* Given NULL, this only returns the thread's default. */
    if (OSSL_LIB_CTX_set0_default(NULL) != OSSL_LIB_CTX_get0_global_default())
        return subscribe_unless_heard();
    if (!watching_global && subscribe_unless_heard())
        watching_global = true;
    return watching_global;
}

static bool watch_as_default(OSSL_LIB_CTX *libctx)
{
    OSSL_LIB_CTX *own = OSSL_LIB_CTX_set0_default(libctx);
    bool ok = watch_objects();

    OSSL_LIB_CTX_set0_default(own);
    return ok;
}

bool watch_objects_in(OSSL_LIB_CTX *libctx)
{
    return watch_objects() && watch_as_default(OSSL_LIB_CTX_get0_global_default()) &&
           watch_as_default(libctx);
}

static void on_store_freed(X509_LOOKUP *lookup)
{
    detach(X509_LOOKUP_get_store(lookup));
}

/*
 * A store frees its lookups under any library context. Ours finds nothing, and only tells us that.
 */
bool watch_store(X509_STORE *store)
{
    static X509_LOOKUP_METHOD *method;

    if (method == NULL && (method = X509_LOOKUP_meth_new("rfc3779")) != NULL)
        X509_LOOKUP_meth_set_free(method, on_store_freed);
    return method != NULL && X509_STORE_add_lookup(store, method) != NULL;
}
