#include "cli/verify/verdict.h"

#include "cli/base/memory.h"
#include "cli/base/sets.h"

static rfc3779_set *without(rfc3779_set *set, const rfc3779_set *part)
{
    rfc3779_set *rest = or_exit(rfc3779_set_difference(set, part, NULL));

    rfc3779_set_free(set);
    return rest;
}

rfc3779_set *unexplained(const struct verdict *verdict, int depth, rfc3779_set *wanted)
{
    for (; depth < sk_X509_num(verdict->chain); depth++) {
        const rfc3779_error *fault = fault_at(&verdict->holdings, depth);
        const rfc3779_set *excess = rfc3779_error_excess(fault);

        /* After any other fault a certificate holds nothing, or we cannot know what it meant to. */
        if (fault != NULL)
            wanted = without(wanted, excess != NULL ? excess : wanted);
    }
    return wanted;
}

/*
 * Below a CA that overclaims, those who claim part of the same excess are not at fault themselves.
 */
static bool is_consequence(const struct verdict *verdict, int depth)
{
    rfc3779_set *own =
        unexplained(verdict, depth + 1, copy_of(excess_at(&verdict->holdings, depth)));
    bool is_explained = rfc3779_set_count(own) == 0;

    rfc3779_set_free(own);
    return is_explained;
}

static enum cause cause_of(rfc3779_code code)
{
    if (code == RFC3779_ERR_EXCESS || code == RFC3779_ERR_INHERIT)
        return CAUSE_EXCESS;
    if (code == RFC3779_ERR_CONSTRAINT)
        return CAUSE_CONSTRAINTS;
    return code == RFC3779_ERR_PROFILE ? CAUSE_PROFILE : CAUSE_EXTENSION;
}

/* All above the leaf are in the index. */
struct claims claims_at(const struct verdict *verdict, const struct verifier *verifier, int depth)
{
    if (depth == 0)
        return verdict->claims;
    return claims_of_ca(verifier,
                        ca_index_find(&verifier->cas, sk_X509_value(verdict->chain, depth)));
}

static enum recurrence recurrence_of(const struct verdict *verdict, const struct verifier *verifier,
                                     int depth)
{
    const rfc3779_error *fault = fault_at(&verdict->holdings, depth);

    if (rfc3779_error_code(fault) == RFC3779_ERR_INHERIT ||
        rfc3779_error_code(fault) == RFC3779_ERR_CONSTRAINT)
        return ON_THIS_PATH;
    if (rfc3779_error_code(fault) != RFC3779_ERR_EXCESS)
        return ON_EVERY_PATH;
    struct claims above = claims_at(verdict, verifier, depth + 1);
    bool is_never_held = above.meet_policy && !inherits(above.set) &&
                         !rfc3779_set_contains(above.set, rfc3779_error_excess(fault));

    return is_never_held ? UNDER_THIS_ISSUER : ON_THIS_PATH;
}

static void add_resource_fault(struct verdict *verdict, const struct verifier *verifier, int depth)
{
    const rfc3779_error *fault = fault_at(&verdict->holdings, depth);
    rfc3779_code code = rfc3779_error_code(fault);

    if (fault != NULL && !(code == RFC3779_ERR_EXCESS && is_consequence(verdict, depth)))
        problems_add(&verdict->problems,
                     (struct problem){depth, cause_of(code),
                                      text_new("%s", rfc3779_error_message(fault)),
                                      recurrence_of(verdict, verifier, depth), .is_whole = true,
                                      .is_excess = code == RFC3779_ERR_EXCESS});
}

void verdict_start(struct verdict *verdict, const struct verifier *verifier, X509 *leaf,
                   const struct cert_path *path, struct problems problems)
{
    *verdict = (struct verdict){.chain = or_exit(sk_X509_new_reserve(NULL, path->length)),
                                .problems = problems};
    for (int depth = 0; depth < path->length; depth++)
        sk_X509_push(verdict->chain, depth > 0 ? path->certs[depth]->cert : leaf);
    verdict->claims = claims_of_cert(verifier, leaf);
    verdict->holdings = holdings_follow(verifier, path, verdict->chain, verdict->claims);
    for (int depth = path->length - 1; depth >= 0; depth--)
        add_resource_fault(verdict, verifier, depth);
    verdict->has_valid_path = verdict->problems.count == 0;
}

bool holds_all_it_can(const struct verdict *verdict)
{
    return verdict->has_valid_path &&
           rfc3779_set_contains(held_at(&verdict->holdings, 0), verdict->claims.set);
}

void verdict_clear(struct verdict *verdict)
{
    problems_clear(&verdict->problems);
    rfc3779_set_free(verdict->missing);
    holdings_clear(&verdict->holdings);
    rfc3779_set_free(verdict->claims.set);
    sk_X509_free(verdict->chain);
}
