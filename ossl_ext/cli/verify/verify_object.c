#include "cli/verify/verify_object.h"

#include "cli/base/memory.h"
#include "cli/verify/object_checks.h"
#include "cli/verify/orphan.h"
#include "cli/verify/path_building.h"
#include "cli/verify/path_validation.h"
#include "cli/verify/proposed_cert.h"

#include <openssl/x509v3.h>

#include <string.h>

/*
 * A fault of the leaf rules out only its issuer, as another issuer may explain the failure better.
 */
static void rule_out_repeats(struct path_builder *builder, const struct problem *problem)
{
    const struct cert_path *path = &builder->path;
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

/* Returns whether no other path can do better. `cert` takes the leaf's place in the verdict. */
static bool try_path(struct verdict *best, const struct verifier *verifier,
                     const struct object *object, X509 *cert, struct path_builder *builder)
{
    struct problems problems = {0};
    struct verdict verdict;

    if (!validate_path(verifier, &builder->path, &problems)) {
        problems_clear(&problems);
        return false;
    }
    verdict_start(&verdict, verifier, cert, &builder->path, problems);
    check_holdings(&verdict, verifier, object);
    bool is_final = verdict_passed(&verdict) || holds_all_it_can(&verdict);

    for (size_t i = 0; i < verdict.problems.count; i++)
        rule_out_repeats(builder, &verdict.problems.items[i]);
    keep_if_better(best, verdict);
    return is_final;
}

void verify_object(struct verdict *best, const struct verifier *verifier,
                   const struct object *object, const struct object_type *demanded)
{
    const struct ca *issuer = verifier->issuing_ca;
    X509 *stand_in = issuer != NULL ? stand_in_for(object) : NULL;
    /* libcrypto has looked at the index's copy already. */
    const struct ca *known = stand_in == NULL ? ca_index_find(&verifier->cas, object->cert) : NULL;
    const struct ca outsider = {stand_in != NULL ? stand_in : object->cert, .height = NO_PATH};
    X509 *cert = known != NULL ? known->cert : object->cert;
    struct path_builder builder;

    *best = (struct verdict){0};
    path_builder_start(&builder, &verifier->cas, known != NULL ? known : &outsider, issuer);
    while (path_builder_next(&builder) && !try_path(best, verifier, object, cert, &builder))
        continue;
    if (best->chain == NULL)
        explain_orphan(best, verifier, cert, issuer != NULL ? issuer->cert : NULL);
    if (builder.is_over_budget)
        problems_add(&best->problems,
                     (struct problem){
                         0, CAUSE_OTHER,
                         .text = text_new("has too many possible paths; the search ended at the "
                                          "limit of %d paths or %d candidate issuers",
                                          MOST_PATHS, MOST_CANDIDATES)});
    check_object(best, verifier, object, demanded);
    path_builder_clear(&builder);
    X509_free(stand_in);
}

static void put_valid_one_first(const struct verifier *verifier, struct ca_list *cas)
{
    bool is_valid = false;

    for (size_t i = 0; cas->count > 1 && !is_valid && i < cas->count; i++) {
        struct ca *ca = cas->items[i];
        struct verdict verdict = {0};

        if (ca->height != NO_PATH)
            verify_object(&verdict, verifier, &(struct object){.cert = ca->cert}, NULL);
        is_valid = verdict.has_valid_path;
        verdict_clear(&verdict);
        if (is_valid) {
            memmove(cas->items + 1, cas->items, i * sizeof(struct ca *));
            cas->items[0] = ca;
        }
    }
}

void prefer_valid_cas(const struct verifier *verifier)
{
    for (size_t i = 0; verifier->issuing_ca == NULL && i < verifier->cas.all.count; i++) {
        struct ca *ca = verifier->cas.all.items[i];

        if (ca == ca->by_name->first_twins.items[0])
            put_valid_one_first(verifier, &ca->by_name->cas);
        if (ca == ca->by_key_id->first_twins.items[0])
            put_valid_one_first(verifier, &ca->by_key_id->cas);
    }
}
