/*
 * libssl sets the program's callback after a context is initialised, and a program may set its own
 * verify function then. Building the chain comes later than both, and before either is needed. So a
 * store's hooks into that show us each certificate, and we stay out until one has resources.
 */
#include "enforce/hooks.h"

#include "attach/watch.h"
#include "core/error.h"
#include "enforce/callback.h"
#include "enforce/policy.h"
#include "x509/compat.h"
#include "x509/defaults.h"
#include "x509/extensions.h"

static void consider(X509_STORE_CTX *ctx, bool has_resources)
{
    unsigned settings = policy_settings(X509_STORE_CTX_get0_store(ctx));

    if ((settings & ENFORCING) && (has_resources || (settings & (RFC3779_RPKI | PEER_ADDRESS))))
        engage(ctx, settings & POLICY_FLAGS);
}

/* OpenSSL does not call this for a chain that only DANE trusts, nor with a trusted stack. */
static int on_get_issuer(X509 **issuer, X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert)
{
    consider(ctx, cert_has_resources(cert));
    return X509_STORE_CTX_get1_issuer(issuer, ctx, cert);
}

/* OpenSSL does not call this if it finds no candidate issuer. */
static int on_check_issued(X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert,
                           CONST_SINCE_4 X509 *issuer)
{
    int issued = openssl_defaults()->check_issued(ctx, cert, issuer);

    if (cert_has_resources(cert) || (issued && cert_has_resources(issuer)))
        consider(ctx, true);
    return issued;
}

static void hook_store(X509_STORE *store)
{
    if (X509_STORE_get_get_issuer(store) == NULL)
        X509_STORE_set_get_issuer(store, on_get_issuer);
    if (X509_STORE_get_check_issued(store) == NULL)
        X509_STORE_set_check_issued(store, on_check_issued);
}

/*
 * Without both of the store's hooks we may not be called again, so we must assume that the chain
 * has resources.
 */
static void hook_context(X509_STORE_CTX *ctx)
{
    const X509 *leaf = X509_STORE_CTX_get0_cert(ctx);

    consider(ctx, X509_STORE_CTX_get_get_issuer(ctx) != on_get_issuer ||
                      X509_STORE_CTX_get_check_issued(ctx) != on_check_issued || leaf == NULL ||
                      cert_has_resources(leaf));
}

static void on_new_object(int class, void *object)
{
    if (class == CRYPTO_EX_INDEX_X509_STORE_CTX)
        hook_context(object);
    else if (settings_get() & ENFORCING)
        hook_store(object);
}

bool hooks_install(OSSL_LIB_CTX *libctx)
{
    if (openssl_defaults() == NULL)
        return false;
    watch_with(on_new_object);
    return watch_objects_in(libctx);
}

/* This is for a thread whose library context tells us nothing, if the program has both hooks. */
static void wrap_stores_verify(X509_STORE *store)
{
    X509_STORE_CTX_verify_fn own = X509_STORE_get_verify(store);
    X509_STORE_CTX_verify_fn checking =
        checking_verify(own != NULL ? own : openssl_defaults()->verify);

    if (checking != own)
        X509_STORE_set_verify(store, checking);
}

/* A second call writes nothing to the store, so other threads may be verifying with it. */
static bool adopt(X509_STORE *store, rfc3779_error **error)
{
    if (!hooks_install(NULL))
        return fail_memory(error);
    hook_store(store);
    wrap_stores_verify(store);
    return policy_attach(store) || fail_memory(error);
}

bool rfc3779_store_enforce(X509_STORE *store, unsigned flags, rfc3779_error **error)
{
    if (!require(store, "store", error) || !require_policy(flags, error) || !adopt(store, error))
        return false;
    policy_change(store, POLICY_FLAGS, (struct policy){.settings = flags});
    return true;
}

static struct constraints_list *load_folder(const char *folder, rfc3779_error **error)
{
    struct constraints *constraints = constraints_load(folder, error);
    struct constraints_list *list = constraints != NULL ? constraints_list_new(1) : NULL;

    if (list != NULL)
        constraints_list_add(list, constraints);
    else if (constraints != NULL)
        fail_memory(error);
    constraints_free(constraints);
    return list;
}

bool rfc3779_store_constrain(X509_STORE *store, const char *folder, rfc3779_error **error)
{
    struct policy changed = {0};

    if (!require(store, "store", error) || !adopt(store, error))
        return false;
    if (folder != NULL)
        changed = (struct policy){CONSTRAINED, load_folder(folder, error)};
    policy_change(store, CONSTRAINED, changed);
    return folder == NULL || changed.constraints != NULL;
}
