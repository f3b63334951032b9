#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/batch.h"
#include "cli/resources.h"

struct tally {
    const struct job *job;
    json_t *findings;
    size_t count;
    bool invalid, miswritten;
};

static void put_finding(const struct tally *tally, const rfc3779_error *finding,
                        const char *severity, bool invalidates)
{
    if (tally->findings != NULL) {
        json_t *json = must(json_object());

        object_put(json, "severity", to_json_text(severity));
        object_put(json, "rule", to_json_text(rfc3779_error_rule(finding)));
        object_put(json, "entry", to_json_text(rfc3779_error_entry(finding)));
        object_put(json, "message", to_json_text(rfc3779_error_message(finding)));
        array_push(tally->findings, json);
        return;
    }
    put_job_name(tally->job);
    put_coloured(invalidates ? RED : YELLOW, severity);
    put(": %s\n", rfc3779_error_message(finding));
}

static void note(const rfc3779_error *finding, void *arg)
{
    struct tally *tally = arg;
    rfc3779_code code = rfc3779_error_code(finding);
    bool is_lapse = code == RFC3779_ERR_LAPSE;
    bool is_advice = code == RFC3779_ERR_ADVICE;
    bool invalidates = is_lapse ? tally->job->arguments->policy != 0 : !is_advice;

    tally->count++;
    tally->invalid |= invalidates;
    tally->miswritten |= is_lapse || code == RFC3779_ERR_ENCODING;
    put_finding(tally, finding, is_lapse ? "lapse" : is_advice ? "advice" : "fault", invalidates);
}

static json_t *canonical_lines(const struct job *job, const rfc3779_set *meaning)
{
    json_t *lines = must(json_array());

    for (rfc3779_kind kind = RFC3779_IP; kind <= RFC3779_AS; kind++) {
        struct config_style style = style_of(object_extensions(job->object), kind);
        char *line;

        style.critical = true;
        if (config_line(meaning, kind, style, &line) && line != NULL)
            array_push(lines, to_json_text(line));
        free(line);
    }
    return lines;
}

static void put_conclusion(const struct tally *tally, const json_t *canonical)
{
    if (tally->count == 0) {
        put_job_name(tally->job);
        put_coloured(GREEN, "OK");
        put("\n");
    }
    if (!json_is_array(canonical) || tally->job->brief)
        return;
    put("%s\n",
        json_array_size(canonical) > 0 ? "Canonical form:" : "Canonical form: no extension");
    for (size_t i = 0; i < json_array_size(canonical); i++)
        put("  %s\n", json_string_value(json_array_get(canonical, i)));
}

static enum status lint(const struct job *job)
{
    struct tally tally = {job, .findings = job->json != NULL ? must(json_array()) : NULL};
    rfc3779_set *meaning = NULL;

    /* With these arguments only memory can fail. */
    if (!rfc3779_lint(object_extensions(job->object), job->arguments->policy | RFC3779_RECONSIDERED,
                      note, &tally, &meaning, NULL))
        out_of_memory();
    json_t *canonical = tally.miswritten && meaning ? canonical_lines(job, meaning) : json_null();

    if (job->json != NULL) {
        object_put(job->json, "findings", tally.findings);
        object_put(job->json, "canonical", canonical);
    } else {
        put_conclusion(&tally, canonical);
        json_decref(canonical);
    }
    rfc3779_set_free(meaning);
    return tally.invalid ? EXIT_NEGATIVE : EXIT_GOOD;
}

static enum status run(const struct arguments *arguments)
{
    return batch_run(arguments, lint, NULL, false);
}

const struct command lint_command = {
    .name = "lint",
    .summary = "list every fault, lapse and unmet SHOULD in the extensions",
    .help = "Usage: rfc3779 lint [-profile P] [-json] [-verbose] PATH...\n\n"
            "Lists all that is wrong with the resource extensions, and their canonical form.\n"
            "Exits with 1 on a fault, and under strict and rpki also on a lapse.\n\n"
            "  -profile P  standard, strict or rpki\n"
            "  -json       print one JSON object a line\n"
            "  -verbose    print canonical forms, even with many files\n\n"
            "Examples:\n"
            "  rfc3779 lint request.csr\n"
            "  rfc3779 lint -profile rpki repository/\n",
    .options = 1U << OPT_PROFILE | 1U << OPT_JSON | 1U << OPT_VERBOSE,
    .fewest_paths = 1,
    .most_paths = SIZE_MAX,
    .run = run,
};
