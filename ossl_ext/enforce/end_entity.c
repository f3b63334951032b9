#include "enforce/end_entity.h"

#include "core/error.h"
#include "core/set.h"
#include "enforce/signing_keys.h"
#include "enforce/tls.h"
#include "x509/cache.h"

#include <openssl/x509v3.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/*
 * A validator verifies each CA as a leaf, and those may claim more. Their key usage lets them sign
 * only certificates and CRLs (RFC 6487 4.8.4). A TLS peer is an end entity whatever it says.
 */
static bool acts_as_end_entity(const struct built_chain *built)
{
    X509 *leaf = sk_X509_value(built->chain, 0);

    return !(X509_get_extension_flags(leaf) & EXFLAG_CA) ||
           (X509_get_key_usage(leaf) & ~(uint32_t)(KU_KEY_CERT_SIGN | KU_CRL_SIGN)) != 0 ||
           built->is_tls_peers || (built->ctx != NULL && tls_connection(built->ctx) != NULL);
}

/* Returns what the certificate lists under either pair of OIDs. The caller frees the result. */
static rfc3779_set *listed_by(const X509 *cert, rfc3779_error **error)
{
    struct resource_extensions found =
        find_extensions(X509_get0_extensions(cert), RFC3779_RECONSIDERED);
    rfc3779_set *claims =
        check_found(&found, 0, error) ? cache_decode(cert, &found, 0, error) : NULL;
    rfc3779_set *listed = claims != NULL ? rfc3779_set_resolve(claims, set_empty(), error) : NULL;

    rfc3779_set_free(claims);
    return listed;
}

static rfc3779_error *violation(const X509 *cert, const struct constraint *constraint)
{
    rfc3779_error *fault = NULL;
    rfc3779_set *listed = listed_by(cert, &fault);

    if (listed == NULL)
        return fault;
    rfc3779_set *permitted = constraint_rules_permitted(&constraint->rules, listed);
    rfc3779_set *beyond = rfc3779_set_difference(listed, permitted, NULL);

    if (beyond == NULL) {
        fault = error_no_memory();
    } else if (beyond->count > 0) {
        const char *name = strrchr(constraint->file, '/') + 1;
        char quoted[QUOTED_SIZE];
        char lead[QUOTED_SIZE + 32];

        snprintf(lead, sizeof lead, "lists what %s rules out", quote(quoted, name, strlen(name)));
        fault = resources_error(RFC3779_ERR_CONSTRAINT, NULL, lead, beyond, "");
    }
    rfc3779_set_free(listed);
    rfc3779_set_free(permitted);
    rfc3779_set_free(beyond);
    return fault;
}

/* Returns false if memory runs out. */
static bool apply(const struct constraint *constraint, rfc3779_path *path,
                  const struct built_chain *built)
{
    struct cert_resources *leaf = &path->links[0];
    rfc3779_set *before = leaf->held;

    leaf->held = constraint_rules_permitted(&constraint->rules, before);
    rfc3779_set_free(before);
    return leaf->held != NULL &&
           (leaf->fault != NULL || !acts_as_end_entity(built) ||
            path_blame_leaf(path, built->chain,
                            violation(sk_X509_value(built->chain, 0), constraint)));
}

static bool apply_folder(const struct constraints *constraints, rfc3779_path *path,
                         const struct built_chain *built)
{
    key_marks *marks = signing_keys_among(constraints, built);
    bool ok = marks != NULL;

    for (size_t i = 0; ok && (i = marks_next(marks, constraints->keys, i)) < constraints->count;
         i++)
        ok = apply(&constraints->each[i], path, built);
    free(marks);
    return ok;
}

bool end_entity_constrain(rfc3779_path *path, const struct built_chain *built,
                          const struct constraints_list *folders)
{
    bool ok = true;

    for (size_t i = 0; ok && i < folders->count; i++)
        ok = apply_folder(folders->each[i], path, built);
    return ok;
}
