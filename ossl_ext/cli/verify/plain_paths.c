#include "cli/verify/plain_paths.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/parallel.h"
#include "cli/base/progress.h"
#include "cli/verify/crls.h"
#include "cli/verify/path_building.h"
#include "cli/verify/path_validation.h"

#include <openssl/err.h>
#include <openssl/x509v3.h>

#include <limits.h>

enum {
    WORTH_A_BAR = 200
};

/* These are the extensions of RFC 6487 4.8 and of RFC 8360. */
static bool is_plain_extension(int nid)
{
    static const int allowed[] = {NID_basic_constraints,
                                  NID_subject_key_identifier,
                                  NID_authority_key_identifier,
                                  NID_key_usage,
                                  NID_crl_distribution_points,
                                  NID_info_access,
                                  NID_sinfo_access,
                                  NID_certificate_policies,
                                  NID_sbgp_ipAddrBlock,
                                  NID_sbgp_autonomousSysNum,
                                  NID_sbgp_ipAddrBlockv2,
                                  NID_sbgp_autonomousSysNumv2};

    for (size_t i = 0; i < sizeof allowed / sizeof *allowed; i++)
        if (nid == allowed[i])
            return true;
    return false;
}

static bool is_plain_ca(const struct verifier *verifier, const struct ca *ca)
{
    X509 *cert = ca->cert;

    for (int i = 0; i < X509_get_ext_count(cert); i++)
        if (!is_plain_extension(OBJ_obj2nid(X509_EXTENSION_get_object(X509_get_ext(cert, i)))))
            return false;
    return X509_check_ca(cert) == 1 && X509_get_pathlen(cert) < 0 &&
           X509_get0_subject_key_id(cert) != NULL &&
           (ca->height == 0 || !(X509_get_extension_flags(cert) & EXFLAG_SI)) &&
           X509_get0_trust_objects(cert) == NULL && X509_get0_reject_objects(cert) == NULL &&
           verifier->cas.rejected == NULL &&
           (verifier->revocation == CHECK_NONE || has_plain_crl(verifier, ca));
}

struct step {
    X509_STORE_CTX_verify_fn verify;
    bool is_valid;
};

/*
 * After the signatures libcrypto has only name constraints left, which no plain CA has, and its own
 * RFC 3779 code, which reads a registry's whole list again for each member. So the step ends here.
 */
static int verify_and_end(X509_STORE_CTX *ctx)
{
    struct step *step = X509_STORE_CTX_get_app_data(ctx);

    step->is_valid = step->verify(ctx) > 0 && sk_X509_num(X509_STORE_CTX_get0_chain(ctx)) == 2;
    return 0;
}

/* The signature and dates of a plain CA's CRL have been checked. libcrypto still searches it. */
static int accept_plain_crl(X509_STORE_CTX *ctx, X509_CRL *crl)
{
    (void)ctx, (void)crl;
    return 1;
}

static bool is_valid_step(const struct verifier *verifier, X509 *cert, const struct ca *issuer,
                          bool checks_crl)
{
    STACK_OF(X509) *trusted = or_exit(sk_X509_new_null());
    STACK_OF(X509_CRL) *crls = or_exit(sk_X509_CRL_new_null());
    X509_STORE_CTX *ctx = or_exit(X509_STORE_CTX_new());
    struct step step = {0};

    succeed_or_exit(sk_X509_push(trusted, issuer->cert) &&
                    (!checks_crl || sk_X509_CRL_push(crls, only_crl_in_force(issuer))) &&
                    X509_STORE_CTX_init(ctx, verifier->plain_store, cert, NULL) &&
                    X509_STORE_CTX_set_app_data(ctx, &step));
    step.verify = X509_STORE_CTX_get_verify(ctx);
    X509_STORE_CTX_set_verify(ctx, verify_and_end);
    X509_STORE_CTX_set0_trusted_stack(ctx, trusted);
    X509_STORE_CTX_set0_crls(ctx, crls);
    X509_STORE_CTX_set_flags(ctx, X509_V_FLAG_PARTIAL_CHAIN |
                                      (checks_crl ? X509_V_FLAG_CRL_CHECK : 0UL));
    X509_STORE_CTX_set_time(ctx, 0, verifier->time);
    X509_verify_cert(ctx);
    X509_STORE_CTX_free(ctx);
    sk_X509_CRL_free(crls);
    sk_X509_free(trusted);
    return step.is_valid;
}

/* Only one issuer is tried, which keeps the work linear. It must stand below `height`. */
static const struct ca *valid_plain_issuer(const struct verifier *verifier, X509 *cert, int height,
                                           bool checks_crl)
{
    const struct ca_list *named =
        &ca_index_named(&verifier->cas, X509_get_issuer_name(cert))->subjects;

    for (size_t i = 0; X509_get0_authority_key_id(cert) != NULL && i < named->count; i++) {
        const struct ca *issuer = named->items[i];

        if (issuer->height < height && issuer->has_plain_path &&
            may_have_issued(issuer->cert, cert))
            return is_valid_step(verifier, cert, issuer, checks_crl) ? issuer : NULL;
    }
    return NULL;
}

static bool is_valid_anchor(const struct verifier *verifier, const struct ca *ca)
{
    struct problems problems = {0};
    bool is_valid =
        validate_path(verifier, &(struct cert_path){1, {ca}},
                      verifier->revocation == CHECK_ALL ? CHECK_ALL : CHECK_NONE, &problems) &&
        problems.count == 0;

    problems_clear(&problems);
    return is_valid;
}

struct preparation {
    const struct verifier *verifier;
    size_t done, in_all;
};

static void prepare_ca(void *item, void *arg)
{
    const struct verifier *verifier = ((const struct preparation *)arg)->verifier;
    struct ca *ca = item;

    if (verifier->issuing_ca == NULL && is_plain_ca(verifier, ca)) {
        ca->plain_issuer =
            valid_plain_issuer(verifier, ca->cert, ca->height, verifier->revocation == CHECK_ALL);
        ca->has_plain_path =
            ca->height == 0 ? is_valid_anchor(verifier, ca) : ca->plain_issuer != NULL;
    }
    ERR_clear_error();
}

static void show_progress(void *item, void *arg)
{
    struct preparation *preparation = arg;

    (void)item;
    if (preparation->in_all >= WORTH_A_BAR && wants_progress())
        progress_show(++preparation->done, preparation->in_all, "CAs");
}

/* All CAs of one height are done before the next, which reads their results. */
void prepare_cas(struct verifier *verifier, unsigned jobs)
{
    struct ca_list reached = measure_heights(&verifier->cas);
    struct preparation preparation = {verifier, 0, reached.count};

    if (verifier->revocation != CHECK_NONE)
        choose_crls(verifier, jobs);
    X509_STORE_set_check_crl(verifier->plain_store, accept_plain_crl);
    for (size_t next = 0; next < reached.count;) {
        struct pipeline *pipeline = pipeline_start(jobs, prepare_ca, show_progress, &preparation);

        for (int height = reached.items[next]->height;
             next < reached.count && reached.items[next]->height == height; next++)
            pipeline_add(pipeline, reached.items[next]);
        pipeline_end(pipeline);
    }
    progress_hide();
    free(reached.items);
}

bool find_plain_path(const struct verifier *verifier, const struct ca *leaf, struct cert_path *path)
{
    /* Under -crl_check alone, a CA was validated as an issuer, without looking for it on a CRL. */
    bool is_validated = leaf->has_plain_path && verifier->revocation != CHECK_LEAF;
    const struct ca *issuer =
        is_validated ? leaf->plain_issuer
                     : valid_plain_issuer(verifier, leaf->cert, leaf->height == 0 ? 0 : INT_MAX,
                                          verifier->revocation != CHECK_NONE);

    path->length = 1;
    path->certs[0] = leaf;
    for (; issuer != NULL && issuer != leaf && path->length < MOST_ON_PATH;
         issuer = issuer->plain_issuer)
        path->certs[path->length++] = issuer;
    return issuer == NULL && (is_validated || path->length > 1);
}
