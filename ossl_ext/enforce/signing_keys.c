#include "enforce/signing_keys.h"

#include "enforce/signatures.h"
#include "x509/library_context.h"

#include <stdlib.h>

/* The store is asked in each verification, because it may have gained an issuer since the last. */
struct ascent {
    const struct constraints *constraints;
    key_marks *marks;
    X509_STORE_CTX *ctx;
    STACK_OF(X509) *reached; /* the anchor, and its issuers in the trust store */
};

struct issuer_search {
    X509_STORE_CTX *ctx;
    const X509_NAME *name;
    STACK_OF(X509) *found;
};

static bool store_has_name(void *subject)
{
    struct issuer_search *search = subject;

    sk_X509_free(search->found);
    search->found = X509_STORE_CTX_get_lookup_certs(search->ctx)(search->ctx, search->name);
    return sk_X509_num(search->found) > 0;
}

/* Names and key identifiers would not do, as the constrained party writes them. */
static bool is_root(const struct constraints *constraints, X509 *cert)
{
    if (X509_NAME_cmp(X509_get_subject_name(cert), X509_get_issuer_name(cert)) != 0)
        return false;
    enum answer signs_itself = signature_is_by(constraints->signatures, cert, cert);

    /* An old root may have a digest that is banned by now. */
    return signs_itself == ANSWER_YES || signs_itself == ANSWER_MAYBE;
}

/* This and the functions below return false if memory runs out. */
static bool add_to_ascent(struct ascent *ascent, X509 *cert)
{
    key_ring_mark_key_of(ascent->constraints->keys, cert, ascent->marks);
    return X509_add_cert(ascent->reached, cert, X509_ADD_FLAG_UP_REF | X509_ADD_FLAG_NO_DUP);
}

/* Where the store has no issuer, only the signature tells which key is next. */
static bool step_up_from(struct ascent *ascent, X509 *cert)
{
    const struct constraints *constraints = ascent->constraints;
    struct issuer_search search = {ascent->ctx, X509_get_issuer_name(cert), NULL};
    bool ok = answer_to(store_has_name, &search) != ANSWER_NO_MEMORY;
    bool has_issuer = false;

    for (int i = 0; ok && i < sk_X509_num(search.found); i++) {
        X509 *named = sk_X509_value(search.found, i);
        enum answer is_issuer = signature_is_by(constraints->signatures, cert, named);

        has_issuer |= is_issuer == ANSWER_YES;
        ok = is_issuer == ANSWER_NO ||
             (is_issuer != ANSWER_NO_MEMORY && add_to_ascent(ascent, named));
    }
    sk_X509_pop_free(search.found, X509_free);
    return ok && (has_issuer || signature_mark_signers(constraints->signatures, cert,
                                                       constraints->keys, ascent->marks));
}

/* The list grows while it is walked, by no more than the certificates that the store has. */
static bool ascend_from(struct ascent *ascent, X509 *anchor)
{
    bool ok = add_to_ascent(ascent, anchor) && step_up_from(ascent, anchor);

    for (int i = 1; ok && i < sk_X509_num(ascent->reached); i++) {
        X509 *cert = sk_X509_value(ascent->reached, i);

        ok = is_root(ascent->constraints, cert) || step_up_from(ascent, cert);
    }
    return ok;
}

static bool mark_above_anchor(struct ascent *ascent, const struct built_chain *built)
{
    X509 *anchor = sk_X509_value(built->chain, built->anchor.depth);

    /* A chain that nothing trusts is granted nothing, and any stranger can send a new one. */
    if (anchor == NULL || built->anchor.trust == TRUST_NONE || is_root(ascent->constraints, anchor))
        return true;
    ascent->ctx = built->ctx != NULL ? built->ctx : lookup_context_new(built->store, anchor);
    ascent->reached = sk_X509_new_null();
    bool ok = ascent->ctx != NULL && ascent->reached != NULL && ascend_from(ascent, anchor);

    sk_X509_pop_free(ascent->reached, X509_free);
    if (ascent->ctx != built->ctx)
        X509_STORE_CTX_free(ascent->ctx);
    return ok;
}

static bool are_all_marked(const key_marks *marks, const struct key_ring *ring)
{
    size_t number = 0;

    while (number < ring->count && marks_next(marks, ring, number) == number)
        number++;
    return number == ring->count;
}

key_marks *signing_keys_among(const struct constraints *constraints,
                              const struct built_chain *built)
{
    const struct key_ring *ring = constraints->keys;
    key_marks *marks = calloc(marks_words(ring), sizeof *marks);

    if (marks == NULL)
        return NULL;
    for (int depth = 0; depth <= built->anchor.depth; depth++)
        key_ring_mark_key_of(ring, sk_X509_value(built->chain, depth), marks);
    if (are_all_marked(marks, ring) ||
        mark_above_anchor(&(struct ascent){constraints, .marks = marks}, built))
        return marks;
    free(marks);
    return NULL;
}
