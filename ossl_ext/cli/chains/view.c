#include "cli/chains/view.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/objects/document.h"
#include "cli/resources.h"

#include <string.h>

enum {
    MOST_SHOWN = 4,
    STEP = 3
};

/* NULL if the extensions are invalid, which is among the problems. */
static rfc3779_set *claims_at(const struct inquiry *inquiry, int depth, unsigned policy)
{
    return rfc3779_set_from_cert(sk_X509_value(inquiry->chain, depth),
                                 policy & RFC3779_RECONSIDERED, NULL);
}

static void put_family(const char *verb, const rfc3779_set *set, const struct run *run, size_t most)
{
    put("%s %s: ", verb, run->first.label);
    put_entries(set, run, most);
    put("\n");
}

/* Both sets are in one order, and `held` has no family that `claims` lacks. */
static void draw_holdings(const rfc3779_set *claims, const rfc3779_set *held, int indent)
{
    struct run own = {0};
    bool holds_more = next_family(held, &own);

    for (struct run claim = {0}; next_family(claims, &claim);) {
        if (holds_more && strcmp(own.first.label, claim.first.label) == 0) {
            put("%*s", indent, "");
            put_family(claim.first.inherit ? "inherits" : "holds   ", held, &own, MOST_SHOWN);
            holds_more = next_family(held, &own);
        } else if (held == NULL) {
            put("%*s", indent, "");
            put_family("claims  ", claims, &claim, MOST_SHOWN);
        } else if (claim.first.inherit) {
            put("%*sinherits %s: nothing\n", indent, "", claim.first.label);
        }
    }
    if (claims != NULL && rfc3779_set_count(claims) == 0)
        put("%*sno resources\n", indent, "");
}

static void draw_faults(const struct inquiry *inquiry, int depth, int indent)
{
    const rfc3779_set *excess = rfc3779_path_excess(inquiry->path, depth);
    bool tolerated = rfc3779_path_fault(inquiry->path, depth) == NULL; /* RFC 8360 */

    for (struct run run = {0}; next_family(excess, &run);) {
        put("%*s", indent, "");
        put_coloured(tolerated ? YELLOW : RED, tolerated ? "not held" : "EXCESS  ");
        put_family("", excess, &run, SIZE_MAX);
    }
    for (size_t i = 0; i < inquiry->problem_count; i++) {
        if (inquiry->problems[i].depth != depth || inquiry->problems[i].is_excess)
            continue;
        put("%*s", indent, "");
        put_coloured(RED, "ERROR");
        put("    %s\n", inquiry->problems[i].message);
    }
}

void chain_draw(const struct inquiry *inquiry, unsigned policy)
{
    int top = sk_X509_num(inquiry->chain) - 1;

    for (int depth = top; depth >= 0; depth--) {
        char *subject = name_text(X509_get_subject_name(sk_X509_value(inquiry->chain, depth)));
        rfc3779_set *claims = claims_at(inquiry, depth, policy);
        int indent = STEP * (top - depth) + 2;

        put("%*s", indent, depth == top ? "" : "`- ");
        put_safely(subject);
        put(" (depth %d)\n", depth);
        draw_holdings(claims, rfc3779_path_held(inquiry->path, depth), indent + STEP);
        draw_faults(inquiry, depth, indent + STEP);
        rfc3779_set_free(claims);
        free(subject);
    }
}

static json_t *link_to_json(const struct inquiry *inquiry, int depth, unsigned policy)
{
    char *subject = name_text(X509_get_subject_name(sk_X509_value(inquiry->chain, depth)));
    rfc3779_set *claims = claims_at(inquiry, depth, policy);
    json_t *link = must(json_object());
    json_t *inherited = must(json_array());

    for (struct run run = {0}; next_family(claims, &run);)
        if (run.first.inherit)
            array_push(inherited, to_json_text(run.first.label));
    object_put(link, "depth", json_integer(depth));
    object_put(link, "subject", to_json_text(subject));
    object_put(link, "inherits", inherited);
    object_put(link, "excess", to_json_set(rfc3779_path_excess(inquiry->path, depth)));
    rfc3779_set_free(claims);
    free(subject);
    return link;
}

void chain_to_json(const struct inquiry *inquiry, unsigned policy, json_t *json)
{
    json_t *errors = must(json_array());
    json_t *chain = must(json_array());

    for (size_t i = 0; i < inquiry->problem_count; i++) {
        json_t *error = must(json_object());

        object_put(error, "depth", json_integer(inquiry->problems[i].depth));
        object_put(error, "message", to_json_text(inquiry->problems[i].message));
        array_push(errors, error);
    }
    for (int depth = sk_X509_num(inquiry->chain) - 1; depth >= 0; depth--)
        array_push(chain, link_to_json(inquiry, depth, policy));
    object_put(json, "errors", errors);
    object_put(json, "chain", chain);
    object_put(json, "held",
               to_json_set(inquiry_passed(inquiry) ? rfc3779_path_held(inquiry->path, 0) : NULL));
    object_put(json, "missing", to_json_set(inquiry->missing));
}
