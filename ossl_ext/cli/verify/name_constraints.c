#include "cli/verify/name_constraints.h"

#include "cli/base/memory.h"

#include <openssl/x509v3.h>

static bool has_host_name(const X509 *cert)
{
    GENERAL_NAMES *names = X509_get_ext_d2i(cert, NID_subject_alt_name, NULL, NULL);
    bool found = false;

    for (int i = 0; i < sk_GENERAL_NAME_num(names); i++)
        found |= sk_GENERAL_NAME_value(names, i)->type == GEN_DNS;
    GENERAL_NAMES_free(names);
    return found;
}

/*
 * A self-issued CA is exempt. As in OpenSSL, the common name of a leaf without a host name counts
 * as one.
 */
static int error_under(NAME_CONSTRAINTS *constraints, X509 *cert, bool is_leaf)
{
    bool is_self_issued = (X509_get_extension_flags(cert) & EXFLAG_SI) != 0;
    int error = is_leaf || !is_self_issued ? NAME_CONSTRAINTS_check(cert, constraints) : X509_V_OK;

    if (error == X509_V_OK && is_leaf && !has_host_name(cert))
        return NAME_CONSTRAINTS_check_CN(cert, constraints);
    return error;
}

static void free_constraints(void *constraints)
{
    NAME_CONSTRAINTS_free(constraints);
}

/* libcrypto links no certificate whose constraints are repeated or cannot be decoded. */
static NAME_CONSTRAINTS *constraints_of(const struct ca *ca)
{
    NAME_CONSTRAINTS *kept = memos_find(&ca->name_constraints, NULL);
    NAME_CONSTRAINTS *fresh =
        kept == NULL ? X509_get_ext_d2i(ca->cert, NID_name_constraints, NULL, NULL) : NULL;

    return fresh != NULL ? memos_keep(&ca->name_constraints, NULL, fresh, free_constraints) : kept;
}

void check_name_constraints(const struct cert_path *path, struct problems *problems)
{
    for (int above = path->length - 1; above > 0; above--) {
        NAME_CONSTRAINTS *constraints = constraints_of(path->certs[above]);

        for (int depth = above - 1; constraints != NULL && depth >= 0; depth--) {
            int error = error_under(constraints, path->certs[depth]->cert, depth == 0);

            if (error != X509_V_OK)
                problems_add(problems,
                             (struct problem){depth, CAUSE_OTHER,
                                              text_new("%s", X509_verify_cert_error_string(error)),
                                              UNDER_THESE_NAME_CONSTRAINTS,
                                              .constrainers_depth = above});
        }
    }
}
