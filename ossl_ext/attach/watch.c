#include "attach/watch.h"

#include "core/error.h"
#include "enforce/hooks.h"
#include "enforce/policy.h"
#include "enforce/verification.h"
#include "x509/cache.h"

#include <pthread.h>
#include <stdatomic.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool watching_global;
static _Thread_local bool heard_of_store;

/* The ex_data callbacks. We use no slot, so only the object and its class, in `argl`, matter. */
static void on_free(void *object, void *slot, CRYPTO_EX_DATA *data, int index, long argl,
                    void *argp)
{
    (void)slot, (void)data, (void)index, (void)argp;
    if (argl == CRYPTO_EX_INDEX_X509)
        cache_forget(object);
    else if (argl == CRYPTO_EX_INDEX_X509_STORE_CTX)
        context_forget(object);
    else
        store_forget(object);
}

static void on_new(void *object, void *slot, CRYPTO_EX_DATA *data, int index, long argl, void *argp)
{
    (void)slot, (void)data, (void)index, (void)argp;
    if (argl == CRYPTO_EX_INDEX_X509_STORE_CTX) {
        hook_new_context(object);
    } else if (argl == CRYPTO_EX_INDEX_X509_STORE) {
        heard_of_store = true;
        store_adopt(object);
    }
}

static bool subscribe(int class)
{
    return CRYPTO_get_ex_new_index(class, class, NULL, on_new, NULL, on_free) >= 0;
}

/*
 * A library context's address can be reused, so rather than remember which we have asked in, make a
 * store and see whether we hear of it. Stores come last, so that hearing of them means all three.
 */
static bool subscribe_unless_heard(void)
{
    heard_of_store = false;
    X509_STORE *probe = X509_STORE_new();
    bool probed = probe != NULL;

    X509_STORE_free(probe);
    return probed && (heard_of_store || (subscribe(CRYPTO_EX_INDEX_X509) &&
                                         subscribe(CRYPTO_EX_INDEX_X509_STORE_CTX) &&
                                         subscribe(CRYPTO_EX_INDEX_X509_STORE)));
}

bool watch_objects(rfc3779_error **error)
{
    /* Given NULL, this only returns the thread's default. */
    bool is_global = OSSL_LIB_CTX_set0_default(NULL) == OSSL_LIB_CTX_get0_global_default();

    if (is_global && watching_global)
        return true;
    pthread_mutex_lock(&lock);
    bool ok = subscribe_unless_heard();

    if (ok && is_global)
        watching_global = true;
    pthread_mutex_unlock(&lock);
    return ok || fail_memory(error);
}

static bool watch_as_default(OSSL_LIB_CTX *libctx, rfc3779_error **error)
{
    OSSL_LIB_CTX *own = OSSL_LIB_CTX_set0_default(libctx);
    bool ok = watch_objects(error);

    OSSL_LIB_CTX_set0_default(own);
    return ok;
}

bool watch_objects_in(OSSL_LIB_CTX *libctx, rfc3779_error **error)
{
    return watch_objects(error) && watch_as_default(OSSL_LIB_CTX_get0_global_default(), error) &&
           watch_as_default(libctx, error);
}
