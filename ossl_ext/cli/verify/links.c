#include "cli/verify/links.h"

#include "cli/base/memory.h"

#include <stdlib.h>

/* What is wrong with a certificate and its issuer, which is the key of the memo. */
struct link {
    size_t count;
    struct link_error {
        int error, depth; /* The certificate is at depth 0. */
    } * errors;
};

static void free_link(void *link)
{
    free(((struct link *)link)->errors);
    free(link);
}

static void add_link_error(struct link *link, int error, int depth)
{
    APPEND(link->errors, link->count, (struct link_error){error, depth});
}

static int note_link_error(int ok, X509_STORE_CTX *ctx)
{
    if (!ok)
        add_link_error(X509_STORE_CTX_get_app_data(ctx), X509_STORE_CTX_get_error(ctx),
                       X509_STORE_CTX_get_error_depth(ctx));
    return 1;
}

/* `issuer` is NULL if the certificate is a path by itself. */
static struct link *check_link(X509_STORE_CTX *ctx, X509_STORE_CTX_verify_fn verify,
                               const struct ca *ca, const struct ca *issuer)
{
    struct link *link = or_exit(calloc(1, sizeof *link));
    STACK_OF(X509) *pair = or_exit(sk_X509_new_null());

    succeed_or_exit(X509_add_cert(pair, ca->cert, X509_ADD_FLAG_UP_REF) &&
                    (issuer == NULL || X509_add_cert(pair, issuer->cert, X509_ADD_FLAG_UP_REF)) &&
                    X509_STORE_CTX_set_app_data(ctx, link));
    X509_STORE_CTX_set0_verified_chain(ctx, pair);
    X509_STORE_CTX_set_verify_cb(ctx, note_link_error);
    if (verify(ctx) <= 0)
        add_link_error(link, X509_V_ERR_UNSPECIFIED, 0);
    return link;
}

void check_links(X509_STORE_CTX *ctx, X509_STORE_CTX_verify_fn verify, const struct cert_path *path,
                 link_error_fn *report, void *arg)
{
    for (int depth = path->length > 1 ? path->length - 2 : 0; depth >= 0; depth--) {
        const struct ca *ca = path->certs[depth];
        const struct ca *issuer = path->length > 1 ? path->certs[depth + 1] : NULL;
        struct link *link = depth > 0 ? memos_find(&ca->links, issuer) : NULL;

        if (link == NULL) {
            link = check_link(ctx, verify, ca, issuer);
            link = depth > 0 ? memos_keep(&ca->links, issuer, link, free_link) : link;
        }
        for (size_t i = 0; i < link->count; i++)
            report(link->errors[i].error, depth + link->errors[i].depth, arg);
        if (depth == 0)
            free_link(link);
    }
}
