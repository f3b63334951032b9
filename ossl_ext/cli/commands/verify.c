#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/times.h"
#include "cli/input/batch.h"
#include "cli/input/constraints_files.h"
#include "cli/print/resources.h"
#include "cli/verify/ca_loading.h"
#include "cli/verify/crl_choice.h"
#include "cli/verify/path_building.h"
#include "cli/verify/path_validation.h"
#include "cli/verify/proposed_cert.h"
#include "cli/verify/report.h"
#include "cli/verify/verify_object.h"
#include "provider/keys.h"

static enum status verify(struct job *job)
{
    const struct verifier *verifier = job->state;
    struct verdict verdict;

    verify_object(&verdict, verifier, job->object, job->demanded);
    struct verdict_report report = {&verdict, job->object, verifier, job->file};

    if (job->json != NULL) {
        report_to_json(&report, job->json);
    } else {
        put_job_name(job);
        (job->brief ? report_in_one_line : report_with_chain)(&report);
    }
    job->cause = cause_name(problems_cause(&verdict.problems));
    verdict_clear(&verdict);
    return job->cause == NULL ? EXIT_GOOD : EXIT_NEGATIVE;
}

static void propose(struct document *document, const struct job *job)
{
    document_propose(document, job->file, &job->arguments->columns);
}

static bool was_named(const struct job *job)
{
    return trouble_has_named(&((const struct verifier *)job->state)->trouble, job->file);
}

static bool set_time(time_t *when, const char *text)
{
    *when = time(NULL);
    if (text != NULL && !time_from_text(text, when))
        return complain(
            "-attime is \"%s\", and must be seconds since 1970, or a date or time such as "
            "2026-12-20 or 2026-12-20T10:30:00Z",
            text);
    return text == NULL || is_certificate_time(*when) ||
           complain("-attime is \"%s\", which is outside the years 0 to 9999; a number must be "
                    "seconds since 1970, and not milliseconds",
                    text);
}

static bool set_type(struct task *task, const char *key)
{
    for (const struct object_type *const *type = object_types; key != NULL && *type != NULL; type++)
        if (strcasecmp(key, (*type)->key) == 0)
            task->demanded = *type;
    return key == NULL || task->demanded != NULL ||
           complain("-type is \"%s\", and must be " TYPE_NAMES, key);
}

static enum revocation revocation_of(const struct arguments *arguments)
{
    if (option(arguments, OPT_CRL_CHECK_ALL))
        return CHECK_ALL;
    return option(arguments, OPT_CRL_CHECK) ? CHECK_LEAF : CHECK_NONE;
}

static void warn_if_empty(const char *path, bool has_rules, void *unused)
{
    (void)unused;
    if (!has_rules)
        complain("%s: warning: has no rules, so it constrains nothing", path);
}

/*
 * Setting both the flags and the constraints keeps a loaded provider's settings out of the store.
 */
static bool set_policy(X509_STORE *store, unsigned policy, const char *constraints)
{
    rfc3779_error *error = NULL;
    bool ok = (rfc3779_store_enforce(store, policy, &error) &&
               rfc3779_store_constrain(store, constraints, &error)) ||
              complain("%s", rfc3779_error_message(error));

    if (ok && constraints != NULL)
        each_constraints_file(constraints, warn_if_empty, NULL);
    rfc3779_error_free(error);
    return ok;
}

static bool set_required(struct verifier *verifier, const struct arguments *arguments)
{
    rfc3779_set *given;
    bool ok = resources_of_option(arguments, OPT_HOLDS, &given);

    verifier->required = given != NULL ? unmapped(given) : NULL;
    rfc3779_set_free(given);
    return ok;
}

static bool set_up(struct verifier *verifier, const struct arguments *arguments)
{
    if (!option(arguments, OPT_CAFILE) && !option(arguments, OPT_TAL))
        return complain("verify needs -CAfile or -tal with the trust anchor");
    if (option(arguments, OPT_CRLFILE) && verifier->revocation == CHECK_NONE)
        return complain("-CRLfile does nothing without -crl_check or -crl_check_all");
    if (!option(arguments, OPT_ISSUER) &&
        (arguments->columns.count > 0 || arguments->columns.single))
        return complain("lists, and so their options, are read only with -issuer");
    if (option(arguments, OPT_ISSUER) && option(arguments, OPT_TYPE))
        return complain("-issuer and -type exclude each other");
    return set_policy(verifier->store, verifier->policy, option(arguments, OPT_CONSTRAINTS)) &&
           set_required(verifier, arguments) &&
           set_time(&verifier->time, option(arguments, OPT_ATTIME)) &&
           load_cas(verifier, arguments);
}

static enum status run(const struct arguments *arguments)
{
    /* Before 3.2, OpenSSL goes over the names of all algorithms for each key that it decodes. */
    OPENSSL_init_crypto(OPENSSL_INIT_NO_ADD_ALL_CIPHERS, NULL);
    struct verifier verifier = {new_store_for_paths(option(arguments, OPT_ISSUER) != NULL),
                                .policy = arguments->policy, .revocation = revocation_of(arguments),
                                .partial_chain = option(arguments, OPT_PARTIAL_CHAIN) != NULL,
                                .has_constraints = option(arguments, OPT_CONSTRAINTS) != NULL};
    struct task task = {verify,
                        &verifier,
                        .certs_only = true,
                        .checks_types = !option(arguments, OPT_ISSUER),
                        .accepts_crls = !option(arguments, OPT_ISSUER),
                        .uses_crls =
                            !option(arguments, OPT_ISSUER) && verifier.revocation != CHECK_NONE,
                        .prepare = option(arguments, OPT_ISSUER) ? propose : NULL,
                        .was_named = was_named};
    enum status status = EXIT_TROUBLE;

    if (option(arguments, OPT_QUIET))
        silence_output();
    if (set_type(&task, option(arguments, OPT_TYPE)) && set_up(&verifier, arguments)) {
        measure_heights(&verifier.cas);
        if (verifier.revocation != CHECK_NONE)
            choose_crls(&verifier, arguments->jobs);
        prefer_valid_cas(&verifier);
        status = batch_run(arguments, &task);
        status = trouble_status(&verifier.trouble, status);
        if (verifier.has_seen_crls && verifier.revocation == CHECK_NONE)
            complain("warning: there are CRLs among the files, but revocation was not checked; add "
                     "-crl_check or -crl_check_all");
    }
    trouble_clear(&verifier.trouble);
    ca_index_clear(&verifier.cas);
    X509_STORE_free(verifier.store);
    rfc3779_set_free(verifier.required);
    return status;
}

const struct command verify_command = {
    .name = "verify",
    .summary = "verify certificates, signed objects or a request, and draw the chain",
    .help = "Usage: rfc3779 verify -CAfile F | -tal FILE [OPTION]... PATH...\n\n"
            "Verifies certificates and signed objects, and checks that none in the chain holds\n"
            "more than its issuer. CAs and CRLs among the paths serve too. F may be a folder.\n\n"
            "  -CAfile F         trust anchors; may be repeated, like the next three\n"
            "  -tal FILE         trust the root among the files that has this locator's key\n"
            "  -untrusted F      intermediate certificates\n"
            "  -CRLfile F        revocation lists\n"
            "  -crl_check        check that the certificate is not revoked\n"
            "  -crl_check_all    check that for the whole chain\n"
            "  -partial_chain    let a trusted certificate that is no root end the chain\n"
            "  -attime T         verify at T: seconds since 1970, or an ISO 8601 date or time\n"
            "  -profile P        " PROFILE_NAMES "\n"
            "  -reconsidered     follow RFC 8360 for certificates with its OIDs\n"
            "  -holds RESOURCES  also require the certificate to hold these\n"
            "  -type TYPE        require that type, whatever the file is called\n"
            "  -constraints DIR  limit anchors by the NAME.constraints files there\n"
            "  -leaf             judge only the first certificate of each file\n"
            "  -issuer CA        ask whether CA may sign each PATH: a request or a list\n"
            "  -jobs N           work on N threads; the default is one a core\n"
            "  -json             print one JSON object a line\n"
            "  -quiet            print nothing; the exit status tells\n"
            "  -verbose          draw every chain, even with many files\n\n"
            "TYPE is " TYPE_NAMES ".\n\n" LIST_HELP "Examples:\n"
            "  rfc3779 verify -CAfile anchor.pem -untrusted isp.pem router.pem\n"
            "  rfc3779 verify -tal ripe.tal -profile rpki -crl_check_all repository/\n"
            "  rfc3779 verify -CAfile anchor.pem -issuer ca.pem request.csr\n",
    .options = BIT(OPT_CAFILE) | BIT(OPT_TAL) | BIT(OPT_UNTRUSTED) | BIT(OPT_CRLFILE) |
               BIT(OPT_CRL_CHECK) | BIT(OPT_CRL_CHECK_ALL) | BIT(OPT_PARTIAL_CHAIN) |
               BIT(OPT_ATTIME) | BIT(OPT_PROFILE) | BIT(OPT_RECONSIDERED) | BIT(OPT_HOLDS) |
               BIT(OPT_ISSUER) | BIT(OPT_CONSTRAINTS) | BIT(OPT_TYPE) | BIT(OPT_LEAF) |
               BIT(OPT_QUIET) | BIT(OPT_JOBS) | BIT(OPT_JSON) | BIT(OPT_VERBOSE) | LIST_OPTIONS,
    .fewest_paths = 1,
    .most_paths = SIZE_MAX,
    .run = run,
};
