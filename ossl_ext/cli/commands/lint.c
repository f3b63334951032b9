#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/input/batch.h"
#include "cli/objects/rpki_profile.h"
#include "cli/print/resources.h"
#include "provider/keys.h"

struct findings {
    const struct job *job;
    json_t *json;
    size_t count;
    bool invalid, miswritten;
};

struct finding {
    const char *severity, *rule, *entry, *message;
    bool invalidates;
};

static void put_finding(struct findings *found, struct finding finding)
{
    found->count++;
    found->invalid |= finding.invalidates;
    if (found->json != NULL) {
        json_t *json = json_object();

        json_set_text(json, "severity", finding.severity);
        json_set_text(json, "rule", finding.rule);
        json_set_text(json, "entry", finding.entry);
        json_set_text(json, "message", finding.message);
        json_array_append_new(found->json, json);
        return;
    }
    put_job_name(found->job);
    out_coloured(finding.invalidates ? RED : YELLOW, finding.severity);
    out_escaped(": %s", finding.message);
    out_print("\n");
}

static void note(const rfc3779_error *finding, void *arg)
{
    struct findings *found = arg;
    rfc3779_code code = rfc3779_error_code(finding);
    bool is_lapse = code == RFC3779_ERR_LAPSE;
    bool is_advice = code == RFC3779_ERR_ADVICE;
    bool invalidates = is_lapse ? refuses_lapses(found->job->arguments->policy) : !is_advice;

    found->miswritten |= is_lapse || code == RFC3779_ERR_ENCODING;
    put_finding(found, (struct finding){is_lapse    ? "lapse"
                                        : is_advice ? "advice"
                                                    : "fault",
                                        rfc3779_error_rule(finding), rfc3779_error_entry(finding),
                                        rfc3779_error_message(finding), invalidates});
}

static void note_fault(const char *fault, void *found)
{
    put_finding(found, (struct finding){"fault", .message = fault, .invalidates = true});
}

static void note_content(const struct signed_object *object, struct findings *found)
{
    char *fault = content_fault(object);
    char *lapse = content_lapse(object);

    if (fault != NULL)
        note_fault(fault, found);
    if (lapse != NULL)
        put_finding(found,
                    (struct finding){"lapse", .message = lapse,
                                     .invalidates = refuses_lapses(found->job->arguments->policy)});
    free(fault);
    free(lapse);
}

/* A root can stand only at the top of a chain, where there is nothing to inherit. */
static void note_if_root_inherits(X509 *cert, struct findings *found)
{
    if (cert == NULL || X509_self_signed(cert, 0) != 1)
        return;
    STACK_OF(X509) *chain = or_exit(sk_X509_new_reserve(NULL, 1));

    sk_X509_push(chain, cert);
    rfc3779_path *path = or_exit(rfc3779_path_new(chain, RFC3779_RECONSIDERED, NULL));
    const rfc3779_error *fault = rfc3779_path_fault(path, 0);
    bool is_forbidden = (found->job->arguments->policy & RFC3779_RPKI) != 0;

    if (rfc3779_error_code(fault) == RFC3779_ERR_INHERIT)
        put_finding(found, (struct finding){is_forbidden ? "fault" : "advice",
                                            rfc3779_error_rule(fault), rfc3779_error_entry(fault),
                                            rfc3779_error_message(fault), is_forbidden});
    rfc3779_path_free(path);
    sk_X509_free(chain);
}

static json_t *canonical_lines(const struct job *job, const rfc3779_set *meaning)
{
    json_t *lines = json_array();

    for (rfc3779_kind kind = RFC3779_IP; kind <= RFC3779_AS; kind++) {
        struct config_style style = style_of(object_extensions(job->object), kind);
        char *line;

        style.critical = true;
        if (config_line(meaning, kind, style, &line) && line != NULL)
            json_array_append_new(lines, to_json_text(line));
        free(line);
    }
    return lines;
}

static void put_conclusion(const struct findings *found, const json_t *canonical)
{
    if (found->count == 0) {
        put_job_name(found->job);
        out_coloured(GREEN, "OK");
        out_print("\n");
    }
    if (!json_is_array(canonical) || found->job->brief)
        return;
    out_print("%s\n",
              json_array_size(canonical) > 0 ? "Canonical form:" : "Canonical form: no extension");
    for (size_t i = 0; i < json_array_size(canonical); i++)
        out_print("  %s\n", json_string_value(json_array_get(canonical, i)));
}

static enum status lint(struct job *job)
{
    struct findings found = {job, .json = job->json != NULL ? json_array() : NULL};
    rfc3779_set *meaning = NULL;

    /* With these arguments only memory can fail. */
    succeed_or_exit(rfc3779_lint(object_extensions(job->object),
                                 job->arguments->policy | RFC3779_RECONSIDERED, note, &found,
                                 &meaning, NULL));
    if (job->arguments->policy & RFC3779_RPKI)
        each_unmet_demand(job->object, RFC3779_RPKI | RFC3779_RECONSIDERED, note_fault, &found);
    note_content(job->object->signed_object, &found);
    note_if_root_inherits(job->object->cert, &found);
    json_t *canonical = found.miswritten && meaning ? canonical_lines(job, meaning) : json_null();

    if (job->json != NULL) {
        json_object_set_new(job->json, "findings", found.json);
        json_object_set_new(job->json, "canonical", canonical);
    } else {
        put_conclusion(&found, canonical);
        json_decref(canonical);
    }
    rfc3779_set_free(meaning);
    return found.invalid ? EXIT_NEGATIVE : EXIT_GOOD;
}

static enum status run(const struct arguments *arguments)
{
    return batch_run(arguments, &(struct task){.run = lint});
}

const struct command lint_command = {
    .name = "lint",
    .summary = "list every fault, lapse and unmet SHOULD in the extensions",
    .help = "Usage: rfc3779 lint [-profile P] [-jobs N] [-json] [-verbose] PATH...\n\n"
            "Lists all that is wrong with the resource extensions, and their canonical form.\n"
            "It also checks what a signed object speaks for, but not its signature.\n"
            "Exits with 1 on a fault, and under strict and rpki also on a lapse.\n\n"
            "  -profile P  " PROFILE_NAMES "\n"
            "  -jobs N     work on N threads; the default is one a core\n"
            "  -json       print one JSON object a line\n"
            "  -verbose    print canonical forms, even with many files\n\n"
            "Examples:\n"
            "  rfc3779 lint request.csr\n"
            "  rfc3779 lint -profile rpki repository/\n",
    .options = BIT(OPT_PROFILE) | BIT(OPT_JOBS) | BIT(OPT_JSON) | BIT(OPT_VERBOSE),
    .fewest_paths = 1,
    .most_paths = SIZE_MAX,
    .run = run,
};
