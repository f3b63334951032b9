#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/batch.h"
#include "cli/resources.h"

static void put_counts(const rfc3779_set *set)
{
    for (struct run run = {0}; next_family(set, &run);) {
        put("%s", run.start > 0 ? ", " : "");
        if (run.first.inherit)
            put("%s inherit", run.first.label);
        else
            put("%zu %s", run.count, run.first.label);
    }
    put("%s\n", rfc3779_set_count(set) == 0 ? "no resources" : "");
}

static void put_families(const rfc3779_set *set)
{
    rfc3779_entry entry;

    for (struct run run = {0}; next_family(set, &run);) {
        if (run.first.inherit) {
            put("  %s: inherit\n", run.first.label);
            continue;
        }
        put("  %s: %zu %s\n", run.first.label, run.count, run.count == 1 ? "entry" : "entries");
        for (size_t i = 0; i < run.count && rfc3779_set_get(set, run.start + i, &entry); i++)
            put("    %s\n", entry.text);
    }
    if (rfc3779_set_count(set) == 0)
        put("  no resources\n");
}

static void put_resources(const struct job *job, const rfc3779_set *set, const char *fault)
{
    put_job_name(job);
    if (!job->brief) {
        put_safely(job->subject);
        put("%s", fault != NULL ? "\n  " : "\n");
    }
    if (fault != NULL) {
        put_coloured(RED, "INVALID");
        put(": %s\n", fault);
    } else if (job->brief) {
        put_counts(set);
    } else {
        put_families(set);
    }
}

static bool put_as_config(const struct job *job, const rfc3779_set *set, const char *fault)
{
    const STACK_OF(X509_EXTENSION) *extensions = object_extensions(job->object);

    if (fault != NULL)
        return complain("%s: %s", job->file, fault);
    if (job->brief || job->document->count > 1 || option(job->arguments, OPT_VERBOSE)) {
        char *heading = format("# %s: \"%s\"", job->file, job->subject);

        put_safely(heading);
        put("\n");
        free(heading);
    }
    return put_config(set, style_of(extensions, RFC3779_IP), style_of(extensions, RFC3779_AS));
}

static enum status show(const struct job *job)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = object_claims(job->object, &error);
    const char *fault = set == NULL ? rfc3779_error_message(error) : NULL;
    bool ok = set != NULL;

    if (job->json != NULL) {
        object_put(job->json, "type", to_json_text(job->object->cert ? "certificate" : "request"));
        object_put(job->json, "count", json_integer((json_int_t)rfc3779_set_count(set)));
        object_put(job->json, "resources", to_json_set(set));
        object_put(job->json, "error", to_json_text(fault));
    } else if (option(job->arguments, OPT_CONFIG)) {
        ok = put_as_config(job, set, fault);
    } else {
        put_resources(job, set, fault);
    }
    rfc3779_set_free(set);
    rfc3779_error_free(error);
    return ok ? EXIT_GOOD : EXIT_NEGATIVE;
}

static enum status run(const struct arguments *arguments)
{
    if (option(arguments, OPT_CONFIG) && option(arguments, OPT_JSON)) {
        complain("-config and -json exclude each other");
        return EXIT_TROUBLE;
    }
    return batch_run(arguments, show, NULL, false);
}

const struct command show_command = {
    .name = "show",
    .summary = "print the resources in certificates and requests",
    .help = "Usage: rfc3779 show [-config | -json] [-verbose] PATH...\n\n"
            "Prints the resources that certificates, requests and CMS signers claim.\n"
            "A PATH is a file, a folder or - for standard input.\n\n"
            "  -config   print config lines that recreate the extensions\n"
            "  -json     print one JSON object a line\n"
            "  -verbose  list every entry, even with many files\n\n"
            "Examples:\n"
            "  rfc3779 show isp.pem\n"
            "  rfc3779 show -json repository/\n",
    .options = 1U << OPT_CONFIG | 1U << OPT_JSON | 1U << OPT_VERBOSE,
    .fewest_paths = 1,
    .most_paths = SIZE_MAX,
    .run = run,
};
