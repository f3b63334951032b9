#include "cli/verify/verify_object.h"

#include "cli/base/memory.h"
#include "cli/verify/object_checks.h"
#include "cli/verify/orphan.h"
#include "cli/verify/path_building.h"
#include "cli/verify/path_validation.h"
#include "cli/verify/proposed_cert.h"

#include <openssl/x509v3.h>

struct path_search {
    const struct verifier *verifier;
    const struct object *object;
    X509 *cert; /* the index's copy if there is one, which libcrypto has looked at already */
    struct verdict *best;
    struct path_builder builder;
};

/*
 * A fault of the leaf rules out only its issuer, as another issuer may explain the failure better.
 */
static void rule_out_repeats(struct path_builder *builder, const struct cert_path *path,
                             const struct problem *problem)
{
    const struct ca *ca = path->certs[problem->depth];
    const struct ca *issuer =
        problem->depth + 1 < path->length ? path->certs[problem->depth + 1] : NULL;
    /* After a change of key, the CRL may come from further up. */
    bool is_rollover =
        issuer != NULL && (X509_get_extension_flags(issuer->cert) & EXFLAG_SI) && !is_root(issuer);

    if (problem->recurs == UNDER_THESE_NAME_CONSTRAINTS)
        path_builder_rule_out(builder, ca, path->certs[problem->constrainers_depth], false);
    else if (problem->recurs == ON_EVERY_PATH && problem->depth > 0)
        path_builder_rule_out(builder, NULL, ca, false);
    else if (problem->recurs != ON_THIS_PATH && !is_rollover)
        path_builder_rule_out(builder, ca, issuer, true);
}

/* Takes ownership of `verdict`. */
static void keep_if_better(struct verdict *best, struct verdict verdict)
{
    if (best->chain == NULL || problems_are_lesser(&verdict.problems, &best->problems)) {
        verdict_clear(best);
        *best = verdict;
    } else {
        verdict_clear(&verdict);
    }
}

/* Returns whether no other path can do better. */
static bool try_path(struct path_search *search)
{
    const struct cert_path *path = &search->builder.path;
    struct problems problems = {0};

    if (!validate_path(search->verifier, path, &problems)) {
        problems_clear(&problems);
        return false;
    }
    struct verdict verdict;

    verdict_start(&verdict, search->verifier, search->cert, path, problems);
    check_holdings(&verdict, search->verifier, search->object);
    bool is_final = verdict.problems.count == 0 || holds_all_it_can(&verdict);

    for (size_t i = 0; i < verdict.problems.count; i++)
        rule_out_repeats(&search->builder, path, &verdict.problems.items[i]);
    keep_if_better(search->best, verdict);
    return is_final;
}

static void try_paths(struct path_search *search, const struct ca *leaf)
{
    const struct verifier *verifier = search->verifier;
    const struct ca *issuer = verifier->issuing_ca;

    path_builder_start(&search->builder, &verifier->cas, leaf, issuer);
    while (path_builder_next(&search->builder) && !try_path(search))
        continue;
    if (search->best->chain == NULL)
        explain_orphan(search->best, verifier, search->cert, issuer != NULL ? issuer->cert : NULL);
    if (search->builder.is_over_budget)
        problems_add(&search->best->problems,
                     (struct problem){
                         0, CAUSE_OTHER,
                         .text = text_new("has too many possible paths; the search ended at the "
                                          "limit of %d paths or %d candidate issuers",
                                          MOST_PATHS, MOST_CANDIDATES)});
    path_builder_clear(&search->builder);
}

void verify_object(struct verdict *best, const struct verifier *verifier,
                   const struct object *object, const struct object_type *demanded)
{
    X509 *stand_in = verifier->issuing_ca != NULL ? stand_in_for(object) : NULL;
    const struct ca *known = stand_in == NULL ? ca_index_find(&verifier->cas, object->cert) : NULL;
    const struct ca outsider = {stand_in != NULL ? stand_in : object->cert, .height = NO_PATH};
    const struct ca *leaf = known != NULL ? known : &outsider;
    struct path_search search = {verifier, object, known != NULL ? known->cert : object->cert,
                                 .best = best};

    *best = (struct verdict){0};
    try_paths(&search, leaf);
    check_object(best, verifier, object, demanded);
    X509_free(stand_in);
}
