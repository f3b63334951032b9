#include "cli/verify/object_checks.h"

#include "cli/base/memory.h"
#include "cli/objects/key_support.h"
#include "cli/objects/rpki_profile.h"
#include "cli/print/resources.h"
#include "core/safi.h"

#include <openssl/x509v3.h>

enum {
    MOST_NAMED = 20
};

/* Adds the fault to the problems, or returns true if it is NULL. Takes ownership of `fault`. */
static bool passes(struct problems *problems, enum cause cause, const char *name, char *fault)
{
    if (fault == NULL)
        return true;
    problems_add(problems,
                 (struct problem){0, cause, text_new("the %s %s", name, fault), .is_whole = true});
    free(fault);
    return false;
}

static char *signer_fault(const struct object *object)
{
    const char *fault = signature_fault(object->signed_object);

    if (fault == NULL &&
        !(X509_get_key_usage(object->cert) & (KU_DIGITAL_SIGNATURE | KU_NON_REPUDIATION)))
        fault = "has a signer whose key usage does not allow signatures";
    return fault != NULL ? text_new("%s", fault) : NULL;
}

static bool check_requests_signature(X509_REQ *request, struct problems *problems)
{
    return passes(problems, CAUSE_OTHER, "request", key_fault(X509_REQ_get_X509_PUBKEY(request))) &&
           passes(problems, CAUSE_SIGNATURE, "request",
                  X509_REQ_verify(request, X509_REQ_get0_pubkey(request)) > 0
                      ? NULL
                      : text_new("has a bad signature"));
}

/*
 * Returns whether a signature was checked and is good. A signer's key that cannot be used is a
 * fault of the path.
 */
static bool check_signature(const struct object *object, struct problems *problems)
{
    if (object->request != NULL)
        return check_requests_signature(object->request, problems);
    return object->signed_object != NULL && X509_get0_pubkey(object->cert) != NULL &&
           passes(problems, CAUSE_SIGNATURE, object->signed_object->type->name,
                  signer_fault(object));
}

/* Names that cannot be read cannot be held to name constraints. */
static void check_requested_names(const struct object *object, struct problems *problems)
{
    int found;
    GENERAL_NAMES *names = X509V3_get_d2i(object->requested, NID_subject_alt_name, &found, NULL);

    if (names == NULL && found != -1)
        passes(problems, CAUSE_OTHER, "request",
               text_new("has a subjectAltName that is repeated or malformed"));
    GENERAL_NAMES_free(names);
}

static void add_profile_fault(const char *fault, void *problems)
{
    problems_add(problems, (struct problem){0, CAUSE_PROFILE, .text = text_new("%s", fault)});
}

/* An object in which no fault was found still fails if one of its type's checks has not run. */
static void require_proofs(struct problems *problems, const struct object_type *type,
                           unsigned proved)
{
    unsigned lacking = proofs_for(type) & ~proved;

    if (problems->count == 0 && lacking != 0)
        passes(problems, CAUSE_OTHER, type->name,
               text_new("has no %s that could be checked", lacking & PROOF_OF_PATH ? "path"
                                                           : lacking & PROOF_OF_SIGNATURE
                                                               ? "signature"
                                                               : "content"));
}

void check_object(struct verdict *verdict, const struct verifier *verifier,
                  const struct object *object, const struct object_type *demanded)
{
    const struct object_type *type = type_of_object(object);
    const char *fault = object->signed_object != NULL ? object->signed_object->payload.fault : NULL;
    struct problems *problems = &verdict->problems;
    bool is_signed = check_signature(object, problems);

    check_requested_names(object, problems);
    if (demanded != NULL && demanded != type)
        passes(problems, CAUSE_CONTENT, "file",
               text_new("must be of the type %s, and is of the type %s", demanded->key, type->key));
    if (fault != NULL)
        passes(problems, CAUSE_CONTENT, type->name, text_new("%s", fault));
    each_profile_fault(object, verifier->policy, add_profile_fault, problems);
    require_proofs(problems, type,
                   (verdict->has_valid_path ? PROOF_OF_PATH : 0U) |
                       (is_signed ? PROOF_OF_SIGNATURE : 0U) |
                       (verdict->holds_payload ? PROOF_OF_CONTENT : 0U));
}

static rfc3779_set *lacking(const struct verdict *verdict, const rfc3779_set *wanted)
{
    return or_exit(rfc3779_set_difference(wanted, held_at(&verdict->holdings, 0), NULL));
}

/* Names what is missing, and the SAFI if that is why. The caller frees the result. */
static char *shortfall(const struct verdict *verdict, const rfc3779_set *missing, size_t most)
{
    char remark[SAFI_REMARK_SIZE];
    char *named = set_summary(missing, most);
    char *text =
        text_new("%s%s", named, safi_remark(remark, held_at(&verdict->holdings, 0), missing));

    free(named);
    return text;
}

static void check_payload(struct verdict *verdict, const struct object *object)
{
    rfc3779_set *beyond = unexplained(verdict, 0, lacking(verdict, object_speaks_for(object)));

    if (rfc3779_set_count(beyond) > 0) {
        char *named = shortfall(verdict, beyond, MOST_NAMED);

        problems_add(&verdict->problems,
                     (struct problem){0, CAUSE_CONTENT,
                                      .text = text_new("does not hold what its %s speaks for: %s",
                                                       object->signed_object->type->name, named)});
        free(named);
    }
    verdict->holds_payload =
        rfc3779_set_contains(held_at(&verdict->holdings, 0), object_speaks_for(object));
    rfc3779_set_free(beyond);
}

void check_holdings(struct verdict *verdict, const struct verifier *verifier,
                    const struct object *object)
{
    if (object_speaks_for(object) != NULL)
        check_payload(verdict, object);
    verdict->missing = verifier->required != NULL ? lacking(verdict, verifier->required) : NULL;
    if (rfc3779_set_count(verdict->missing) == 0)
        return;
    char *missing = shortfall(verdict, verdict->missing, SIZE_MAX);

    problems_add(&verdict->problems,
                 (struct problem){0, CAUSE_HOLDS, .text = text_new("does not hold %s", missing)});
    free(missing);
}
