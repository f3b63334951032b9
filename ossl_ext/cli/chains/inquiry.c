#include "cli/chains/inquiry.h"

#include "cli/base/memory.h"

#include <stdlib.h>

/* Takes the message. */
static void add_problem(struct inquiry *inquiry, int depth, char *message, bool is_excess)
{
    inquiry->problems =
        with_room(inquiry->problems, inquiry->problem_count, sizeof *inquiry->problems);
    inquiry->problems[inquiry->problem_count++] = (struct problem){depth, message, is_excess};
}

static bool means_no_anchor(int error)
{
    return error == X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT ||
           error == X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY ||
           error == X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT ||
           error == X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN || error == X509_V_ERR_CERT_CHAIN_TOO_LONG;
}

/* Notes each error and goes on, unless the chain has no anchor to judge it by. */
static int note_error(int ok, X509_STORE_CTX *ctx)
{
    struct inquiry *inquiry = X509_STORE_CTX_get_app_data(ctx);
    int error = X509_STORE_CTX_get_error(ctx);
    const rfc3779_error *fault = NULL;

    if (ok)
        return ok;
    if (error == X509_V_ERR_UNNESTED_RESOURCE || error == X509_V_ERR_INVALID_EXTENSION)
        fault = rfc3779_store_ctx_fault(ctx);
    add_problem(inquiry, X509_STORE_CTX_get_error_depth(ctx),
                format("%s", fault != NULL ? rfc3779_error_message(fault)
                                           : X509_verify_cert_error_string(error)),
                rfc3779_error_code(fault) == RFC3779_ERR_EXCESS);
    inquiry->unanchored = means_no_anchor(error);
    return !inquiry->unanchored;
}

static void note_if_unreadable(struct inquiry *inquiry, int depth, const X509 *cert,
                               const char *whose)
{
    rfc3779_error *error = NULL;

    rfc3779_set_free(rfc3779_set_from_cert(cert, 0, &error));
    if (error != NULL)
        add_problem(inquiry, depth, format("%s%s", whose, rfc3779_error_message(error)), false);
    rfc3779_error_free(error);
}

/* OpenSSL will not link a certificate whose extension it cannot parse, and does not say so. */
static void explain_broken_link(struct inquiry *inquiry, STACK_OF(X509) *anchors,
                                STACK_OF(X509) *untrusted)
{
    int top = sk_X509_num(inquiry->chain) - 1;
    const X509 *last = sk_X509_value(inquiry->chain, top);

    if (last == NULL)
        return;
    note_if_unreadable(inquiry, top, last, "");
    for (int i = 0; i < sk_X509_num(anchors) + sk_X509_num(untrusted); i++) {
        const X509 *cert = i < sk_X509_num(anchors)
                               ? sk_X509_value(anchors, i)
                               : sk_X509_value(untrusted, i - sk_X509_num(anchors));

        if (cert != last &&
            X509_NAME_cmp(X509_get_subject_name(cert), X509_get_issuer_name(last)) == 0)
            note_if_unreadable(inquiry, top, cert, "in its issuer, ");
    }
}

static void check_required(struct inquiry *inquiry, const rfc3779_set *required)
{
    inquiry->missing =
        must(rfc3779_set_difference(required, rfc3779_path_held(inquiry->path, 0), NULL));
    if (rfc3779_set_count(inquiry->missing) == 0)
        return;
    char *missing = must(rfc3779_set_to_text(inquiry->missing, NULL));

    add_problem(inquiry, 0, format("does not hold %s", missing), false);
    free(missing);
}

static void verify(struct inquiry *inquiry, X509_STORE *store, X509 *leaf,
                   STACK_OF(X509) *untrusted)
{
    X509_STORE_CTX *ctx = must(X509_STORE_CTX_new());

    if (!X509_STORE_CTX_init(ctx, store, leaf, untrusted) ||
        !X509_STORE_CTX_set_app_data(ctx, inquiry))
        out_of_memory();
    X509_STORE_CTX_set_verify_cb(ctx, note_error);
    if (X509_verify_cert(ctx) <= 0 && !inquiry->unanchored) {
        note_error(0, ctx); /* an error that OpenSSL gave to no callback */
        inquiry->unanchored = true;
    }
    inquiry->chain = X509_STORE_CTX_get1_chain(ctx);
    X509_STORE_CTX_free(ctx);
}

void inquiry_run(struct inquiry *inquiry, const struct trust *trust, X509 *leaf,
                 STACK_OF(X509) *nearby)
{
    STACK_OF(X509) *untrusted = must(sk_X509_dup(trust->untrusted));

    *inquiry = (struct inquiry){0};
    if (!X509_add_certs(untrusted, nearby, X509_ADD_FLAG_DEFAULT))
        out_of_memory();
    verify(inquiry, trust->store, leaf, untrusted);
    if (inquiry->unanchored)
        explain_broken_link(inquiry, trust->anchors, untrusted);
    else
        inquiry->path = must(rfc3779_path_new(inquiry->chain, trust->policy, NULL));
    if (inquiry->path != NULL && trust->required != NULL)
        check_required(inquiry, trust->required);
    sk_X509_free(untrusted);
}

void inquiry_clear(struct inquiry *inquiry)
{
    for (size_t i = 0; i < inquiry->problem_count; i++)
        free(inquiry->problems[i].message);
    free(inquiry->problems);
    rfc3779_set_free(inquiry->missing);
    rfc3779_path_free(inquiry->path);
    sk_X509_pop_free(inquiry->chain, X509_free);
}
