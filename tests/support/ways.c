#include "support/ways.h"

struct program program;

void program_start(int way)
{
    program = (struct program){.way = way};
    if (way & BY_PROVIDER)
        provider_start("");
}

int program_callback(int ok, X509_STORE_CTX *ctx)
{
    size_t used = strlen(program.seen);

    if (program.way & BY_CALLBACK)
        ok = rfc3779_verify_cb(ok, ctx);
    program.good_calls += ok;
    if (ok)
        return ok;
    int error = X509_STORE_CTX_get_error(ctx);

    snprintf(program.seen + used, sizeof program.seen - used, "%d@%d ", error,
             X509_STORE_CTX_get_error_depth(ctx));
    snprintf(program.fault, sizeof program.fault, "%s",
             rfc3779_error_message(rfc3779_store_ctx_fault(ctx)));
    return error == program.overrides;
}

void program_set_up(X509_STORE *store)
{
    X509_STORE_set_verify_cb(store, program_callback);
    if (program.way & BY_STORE)
        NEED(rfc3779_store_enforce(store, 0, NULL));
}

struct result program_verify(const char *specs)
{
    program.seen[0] = '\0';
    program.good_calls = 0;
    return verify_chain(specs, program_set_up);
}
