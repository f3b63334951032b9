#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/batch.h"
#include "cli/chains/view.h"
#include "cli/objects/load.h"

#include <errno.h>
#include <inttypes.h>

static void put_verdict(const struct job *job, const struct inquiry *inquiry)
{
    bool passed = inquiry_passed(inquiry);

    put_job_name(job);
    put_coloured(passed ? GREEN : RED, passed ? "OK" : "FAILED");
    for (size_t i = 0; job->brief && i < inquiry->problem_count; i++)
        put("%s%s", i > 0 ? "; " : ": ", inquiry->problems[i].message);
    put("\n");
}

static enum status verify(const struct job *job)
{
    const struct trust *trust = job->state;
    struct inquiry inquiry;

    inquiry_run(&inquiry, trust, job->object->cert, job->document->issuers);
    if (job->json != NULL) {
        chain_to_json(&inquiry, trust->policy, job->json);
    } else {
        put_verdict(job, &inquiry);
        if (!job->brief)
            chain_draw(&inquiry, trust->policy);
    }
    bool passed = inquiry_passed(&inquiry);

    inquiry_clear(&inquiry);
    return passed ? EXIT_GOOD : EXIT_NEGATIVE;
}

static bool load_certs(const char *path, STACK_OF(X509) *certs)
{
    struct document document;
    int before = sk_X509_num(certs);

    document_load(&document, path);
    for (size_t i = 0; document.content == CONTENT_OBJECTS && i < document.count; i++)
        if (document.objects[i].cert != NULL &&
            !X509_add_cert(certs, document.objects[i].cert, X509_ADD_FLAG_UP_REF))
            out_of_memory();
    bool ok =
        sk_X509_num(certs) > before ||
        complain("%s: %s", path, document.problem ? document.problem : "holds no certificate");

    document_clear(&document);
    return ok;
}

static bool load_all(const struct words *paths, STACK_OF(X509) *certs)
{
    for (size_t i = 0; i < paths->count; i++)
        if (!load_certs(paths->items[i], certs))
            return false;
    return true;
}

static bool set_time(X509_STORE *store, const char *text)
{
    char *end;

    if (text == NULL)
        return true;
    errno = 0;
    intmax_t seconds = strtoimax(text, &end, 10);

    if (end == text || *end != '\0' || errno != 0 || (time_t)seconds != seconds)
        return complain("-attime is \"%s\", and must be seconds since 1970", text);
    X509_VERIFY_PARAM_set_time(X509_STORE_get0_param(store), (time_t)seconds);
    return true;
}

static bool add_required(struct trust *trust, const char *text)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = rfc3779_set_from_text(text, &error);
    rfc3779_set *before = trust->required;
    /* A set fails to contain itself exactly when it inherits. */
    bool ok = rfc3779_set_count(set) > 0 && rfc3779_set_contains(set, set);

    if (ok) {
        trust->required = must(rfc3779_set_union(set, before != NULL ? before : set, NULL));
        rfc3779_set_free(before);
    } else {
        complain("-holds: %s", error != NULL ? rfc3779_error_message(error)
                                             : "needs addresses or numbers, and no \"inherit\"");
    }
    rfc3779_set_free(set);
    rfc3779_error_free(error);
    return ok;
}

static bool set_up(struct trust *trust, const struct arguments *arguments)
{
    const struct words *holds = &arguments->given[OPT_HOLDS];

    if (!option(arguments, OPT_CAFILE))
        return complain("verify needs -CAfile with the trust anchor");
    for (size_t i = 0; i < holds->count; i++)
        if (!add_required(trust, holds->items[i]))
            return false;
    if (!set_time(trust->store, option(arguments, OPT_ATTIME)) ||
        !load_all(&arguments->given[OPT_CAFILE], trust->anchors) ||
        !load_all(&arguments->given[OPT_UNTRUSTED], trust->untrusted))
        return false;
    bool ok = rfc3779_store_enforce(trust->store, trust->policy, NULL);

    for (int i = 0; ok && i < sk_X509_num(trust->anchors); i++)
        ok = X509_STORE_add_cert(trust->store, sk_X509_value(trust->anchors, i));
    return ok || complain("out of memory");
}

static enum status run(const struct arguments *arguments)
{
    struct trust trust = {must(X509_STORE_new()), must(sk_X509_new_null()),
                          must(sk_X509_new_null()), arguments->policy, NULL};
    enum status status =
        set_up(&trust, arguments) ? batch_run(arguments, verify, &trust, true) : EXIT_TROUBLE;

    X509_STORE_free(trust.store);
    sk_X509_pop_free(trust.anchors, X509_free);
    sk_X509_pop_free(trust.untrusted, X509_free);
    rfc3779_set_free(trust.required);
    return status;
}

const struct command verify_command = {
    .name = "verify",
    .summary = "verify certificates, and draw where a chain fails",
    .help = "Usage: rfc3779 verify -CAfile F [OPTION]... PATH...\n\n"
            "Verifies certificates as OpenSSL does, and checks that none in the chain holds\n"
            "more than its issuer.\n\n"
            "  -CAfile F         trust anchors; may be repeated\n"
            "  -untrusted F      intermediate certificates; may be repeated\n"
            "  -attime T         verify at T, in seconds since 1970\n"
            "  -profile P        standard, strict or rpki\n"
            "  -reconsidered     follow RFC 8360 for certificates with its OIDs\n"
            "  -holds RESOURCES  also require the certificate to hold these\n"
            "  -json             print one JSON object a line\n"
            "  -verbose          draw every chain, even with many files\n\n"
            "Examples:\n"
            "  rfc3779 verify -CAfile anchor.pem -untrusted isp.pem router.pem\n"
            "  rfc3779 verify -CAfile anchor.pem -holds '192.0.2.7, AS64496' fullchain.pem\n",
    .options = 1U << OPT_CAFILE | 1U << OPT_UNTRUSTED | 1U << OPT_ATTIME | 1U << OPT_PROFILE |
               1U << OPT_RECONSIDERED | 1U << OPT_HOLDS | 1U << OPT_JSON | 1U << OPT_VERBOSE,
    .fewest_paths = 1,
    .most_paths = SIZE_MAX,
    .run = run,
};
