#include "cli/verify/holdings.h"

#include "cli/base/memory.h"
#include "cli/objects/document.h"
#include "cli/print/resources.h"

/* What a CA holds on one path. */
struct ca_holding {
    const struct ca_holding *above; /* its issuer's, or NULL for an anchor */
    rfc3779_set *held;              /* NULL if it or a CA above has a fault or an excess */
    struct memos faults; /* then, the library's result for a path with this CA at depth 1 */
    struct memos as_anchor;
};

struct claims claims_of_cert(const struct verifier *verifier, X509 *cert)
{
    const struct object object = {.cert = cert};
    rfc3779_set *set = valid_claims(&object, verifier->policy);

    return (struct claims){
        set != NULL ? set : valid_claims(&object, verifier->policy & RFC3779_RECONSIDERED),
        set != NULL};
}

static void free_claims(void *claims)
{
    rfc3779_set_free(((struct claims *)claims)->set);
    free(claims);
}

struct claims claims_of_ca(const struct verifier *verifier, const struct ca *ca)
{
    struct claims *kept = memos_find(&ca->claims, NULL);

    if (kept == NULL) {
        kept = or_exit(malloc(sizeof *kept));
        *kept = claims_of_cert(verifier, ca->cert);
        kept = memos_keep(&ca->claims, NULL, kept, free_claims);
    }
    return *kept;
}

static size_t count_families(const rfc3779_set *set)
{
    size_t count = 0;

    for (struct family_run run = {0}; next_family(set, &run);)
        count++;
    return count;
}

/*
 * Returns the claims with `inherit` resolved, or NULL if anything may be wrong with them. The
 * profile `strict` forbids inheriting a family that the issuer lacks.
 */
static rfc3779_set *held_within(const struct verifier *verifier, struct claims claims,
                                const rfc3779_set *issuers)
{
    if (!claims.meet_policy || issuers == NULL)
        return NULL;
    rfc3779_set *held = or_exit(rfc3779_set_resolve(claims.set, issuers, NULL));

    if (rfc3779_set_contains(issuers, held) && (!(verifier->policy & RFC3779_STRICT) ||
                                                count_families(held) == count_families(claims.set)))
        return held;
    rfc3779_set_free(held);
    return NULL;
}

static void free_holding(void *holding)
{
    memos_clear(&((struct ca_holding *)holding)->faults);
    memos_clear(&((struct ca_holding *)holding)->as_anchor);
    rfc3779_set_free(((struct ca_holding *)holding)->held);
    free(holding);
}

/* An anchor is held against its own claims, which fails exactly if it inherits. */
static const struct ca_holding *holding_below(const struct verifier *verifier, const struct ca *ca,
                                              const struct ca_holding *above)
{
    struct ca_holding *holding = memos_find(&ca->holdings, above);

    if (holding != NULL)
        return holding;
    struct claims claims = claims_of_ca(verifier, ca);

    holding = or_exit(calloc(1, sizeof *holding));
    holding->above = above;
    holding->held = held_within(verifier, claims, above != NULL ? above->held : claims.set);
    return memos_keep(&ca->holdings, above, holding, free_holding);
}

static void free_path(void *path)
{
    rfc3779_path_free(path);
}

static void keep_faults(const struct verifier *verifier, const struct ca_holding *issuers,
                        const STACK_OF(X509) *chain)
{
    if (issuers->held == NULL && memos_find(&issuers->faults, NULL) == NULL)
        memos_keep(&issuers->faults, NULL,
                   or_exit(rfc3779_path_from_store(verifier->store, chain, NULL)), free_path);
}

static void free_cert(void *cert)
{
    X509_free(cert);
}

/* The library gets the leaf below an anchor that lists just what the issuer holds. */
static rfc3779_path *follow_leaf(const struct verifier *verifier, const struct holdings *holdings,
                                 X509 *leaf)
{
    X509 *anchor = memos_find(&holdings->of_issuer->as_anchor, NULL);
    STACK_OF(X509) *pair = or_exit(sk_X509_new_reserve(NULL, 2));

    if (anchor == NULL) {
        anchor = or_exit(X509_new());
        add_resources(anchor, held_at(holdings, 1), false);
        anchor = memos_keep(&holdings->of_issuer->as_anchor, NULL, anchor, free_cert);
    }
    sk_X509_push(pair, leaf);
    sk_X509_push(pair, anchor);
    rfc3779_path *path = or_exit(rfc3779_path_from_store(verifier->store, pair, NULL));

    sk_X509_free(pair);
    return path;
}

/* Constraints depend on the keys of the whole chain, so the library gets each such chain. */
struct holdings holdings_follow(const struct verifier *verifier, const struct cert_path *path,
                                const STACK_OF(X509) *chain, struct claims leaf)
{
    struct holdings holdings = {0};

    if (path->length < 2 || verifier->has_constraints)
        return (struct holdings){
            .own = or_exit(rfc3779_path_from_store(verifier->store, chain, NULL))};
    for (int depth = path->length - 1; depth > 0; depth--)
        holdings.of_issuer = holding_below(verifier, path->certs[depth], holdings.of_issuer);
    keep_faults(verifier, holdings.of_issuer, chain);
    holdings.no_excess = or_exit(rfc3779_set_from_text("", NULL));
    holdings.of_leaf = held_within(verifier, leaf, held_at(&holdings, 1));
    if (holdings.of_leaf == NULL)
        holdings.own = follow_leaf(verifier, &holdings, sk_X509_value(chain, 0));
    return holdings;
}

void holdings_clear(struct holdings *holdings)
{
    rfc3779_set_free(holdings->of_leaf);
    rfc3779_set_free(holdings->no_excess);
    rfc3779_path_free(holdings->own);
}

/* Returns the library's result that speaks for that depth, or NULL if none was needed. */
static const rfc3779_path *path_for(const struct holdings *holdings, int depth)
{
    if (holdings->of_issuer == NULL || depth == 0)
        return holdings->own;
    return memos_find(&holdings->of_issuer->faults, NULL);
}

const rfc3779_set *held_at(const struct holdings *holdings, int depth)
{
    const rfc3779_path *path = path_for(holdings, depth);
    const struct ca_holding *holding = holdings->of_issuer;

    if (path != NULL || holding == NULL)
        return rfc3779_path_held(path, depth);
    for (int above = 1; above < depth; above++)
        holding = holding->above;
    return depth > 0 ? holding->held : holdings->of_leaf;
}

const rfc3779_set *excess_at(const struct holdings *holdings, int depth)
{
    const rfc3779_path *path = path_for(holdings, depth);

    return path != NULL ? rfc3779_path_excess(path, depth) : holdings->no_excess;
}

const rfc3779_error *fault_at(const struct holdings *holdings, int depth)
{
    return rfc3779_path_fault(path_for(holdings, depth), depth);
}
