#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/pieces.h"
#include "cli/input/batch.h"
#include "cli/print/resources.h"
#include "cli/print/signed_object.h"
#include "x509/compat.h"

#include <string.h>

enum {
    MOST_IN_A_LINE = 4
};

static struct pieces pieces_in(const rfc3779_set *set, const struct family_run *run)
{
    return (struct pieces){set, run->start, run->start + run->count, 0};
}

static void put_counts(const rfc3779_set *set)
{
    for (struct family_run run = {0}; next_family(set, &run);) {
        out_print("%s", run.start > 0 ? ", " : "");
        if (run.first.inherit)
            out_print("%s inherit", run.first.label);
        else
            out_print("%zu %s", count_pieces(pieces_in(set, &run)), run.first.label);
    }
    out_print("%s", rfc3779_set_count(set) == 0 ? "no resources" : "");
}

static void put_families(const rfc3779_set *set)
{
    rfc3779_entry entry;

    for (struct family_run run = {0}; next_family(set, &run);) {
        if (run.first.inherit) {
            out_print("  %s: inherit\n", run.first.label);
            continue;
        }
        struct pieces pieces = pieces_in(set, &run);
        size_t count = count_pieces(pieces);

        out_print("  %s: %zu %s\n", run.first.label, count, count == 1 ? "entry" : "entries");
        while (next_piece(&pieces, &entry))
            out_print("    %s\n", entry.text);
    }
    if (rfc3779_set_count(set) == 0)
        out_print("  no resources\n");
}

static void put_indented(const char *text)
{
    for (size_t size; *text != '\0'; text += size + (text[size] == '\n')) {
        size = strcspn(text, "\n");
        out_print("    %.*s\n", (int)size, text);
    }
}

static void put_readable_entries(const STACK_OF(X509_EXTENSION) *extensions)
{
    for (int i = 0; i < sk_X509_EXTENSION_num(extensions); i++) {
        X509_EXTENSION *extension = sk_X509_EXTENSION_value(extensions, i);
        const ASN1_OCTET_STRING *value = X509_EXTENSION_get_data(extension);
        rfc3779_kind kind = kind_of_extension(extension);
        char *listing = kind != 0 ? rfc3779_der_to_listing(kind, ASN1_STRING_get0_data(value),
                                                           string_size(value), NULL)
                                  : NULL;

        put_indented(listing != NULL ? listing : "");
        free(listing);
    }
}

/* Takes ownership of the text. */
static void put_after(const char *lead, char *text)
{
    out_escaped("%s%s", lead, text);
    free(text);
}

static void ignore(const rfc3779_error *finding, void *arg)
{
    (void)finding, (void)arg;
}

/*
 * Returns the wanted resources that the object lists or speaks for, or NULL if its extensions
 * cannot be read.
 */
static rfc3779_set *overlap_of(const struct job *job)
{
    const rfc3779_set *spoken = object_speaks_for(job->object);
    rfc3779_set *meaning = NULL;

    succeed_or_exit(rfc3779_lint(object_extensions(job->object), RFC3779_RECONSIDERED, ignore, NULL,
                                 &meaning, NULL));
    if (meaning == NULL)
        return NULL;
    rfc3779_set *listed = listed_part(meaning);
    rfc3779_set *claimed =
        or_exit(rfc3779_set_union(listed, spoken != NULL ? spoken : listed, NULL));
    rfc3779_set *overlap = or_exit(rfc3779_set_intersection(claimed, job->state, NULL));

    rfc3779_set_free(claimed);
    rfc3779_set_free(listed);
    rfc3779_set_free(meaning);
    return overlap;
}

static bool may_overlap(const struct job *job)
{
    rfc3779_set *overlap = overlap_of(job);
    bool may = overlap == NULL || rfc3779_set_count(overlap) > 0;

    rfc3779_set_free(overlap);
    return may;
}

static void put_fault(const char *fault)
{
    out_coloured(RED, "INVALID");
    out_escaped(": %s", fault);
}

static void put_line(const struct job *job, const rfc3779_set *set, const rfc3779_set *overlap,
                     const char *fault)
{
    if (fault != NULL)
        put_fault(fault);
    else if (overlap != NULL)
        put_after("claims ", set_summary(overlap, MOST_IN_A_LINE));
    else
        put_counts(set);
    if (fault == NULL && job->object->signed_object != NULL)
        put_after("; ", signed_object_text(job->object->signed_object, MOST_IN_A_LINE));
    out_print("\n");
}

static void put_in_full(const struct job *job, const rfc3779_set *set, const char *fault)
{
    put_after("", name_text(object_subject(job->object)));
    out_print("\n");
    if (fault != NULL) {
        out_print("  ");
        put_fault(fault);
        out_print("\n");
    }
    if (set != NULL)
        put_families(set);
    else
        put_readable_entries(object_extensions(job->object));
    if (job->object->signed_object != NULL) {
        put_after("  signs: ", signed_object_text(job->object->signed_object, SIZE_MAX));
        out_print("\n");
    }
}

static bool put_as_config(const struct job *job, const rfc3779_set *set, const char *fault)
{
    const STACK_OF(X509_EXTENSION) *extensions = object_extensions(job->object);

    if (fault != NULL)
        return complain("%s: %s", job->file, fault);
    if (job->brief || job->document->count > 1 || option(job->arguments, OPT_VERBOSE)) {
        char *subject = name_text(object_subject(job->object));

        out_escaped("# %s: \"%s\"", job->file, subject);
        out_print("\n");
        free(subject);
    }
    return put_config(set, style_of(extensions, RFC3779_IP), style_of(extensions, RFC3779_AS));
}

static void fill_json(const struct job *job, const rfc3779_set *set, const rfc3779_set *overlap,
                      const char *fault)
{
    json_set_text(job->json, "type", job->object->cert ? "certificate" : "request");
    json_object_set_new(job->json, "count", json_integer((json_int_t)count_pieces(pieces_of(set))));
    json_object_set_new(job->json, "resources", to_json_set(set));
    json_set_text(job->json, "error", fault);
    if (job->object->signed_object != NULL)
        json_object_set_new(job->json, "signed", signed_object_to_json(job->object->signed_object));
    if (job->state != NULL)
        json_object_set_new(job->json, "overlap", to_json_set(overlap));
}

/* `error` is from the extensions. The content of a signed object can be at fault too. */
static char *fault_of(const struct object *object, const rfc3779_error *error)
{
    return error != NULL ? text_new("%s", rfc3779_error_message(error))
                         : content_fault(object->signed_object);
}

static enum status show(struct job *job)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = object_claims(job->object, &error);
    rfc3779_set *overlap = job->state != NULL ? overlap_of(job) : NULL;
    char *fault = fault_of(job->object, error);
    bool ok = fault == NULL;

    if (job->json != NULL) {
        fill_json(job, set, overlap, fault);
    } else if (option(job->arguments, OPT_CONFIG)) {
        ok = put_as_config(job, set, set == NULL ? fault : NULL);
    } else {
        put_job_name(job);
        if (job->brief)
            put_line(job, set, overlap, fault);
        else
            put_in_full(job, set, fault);
    }
    free(fault);
    rfc3779_set_free(overlap);
    rfc3779_set_free(set);
    rfc3779_error_free(error);
    return ok ? EXIT_GOOD : EXIT_NEGATIVE;
}

static enum status run(const struct arguments *arguments)
{
    rfc3779_set *wanted;

    if (option(arguments, OPT_CONFIG) &&
        (option(arguments, OPT_JSON) || option(arguments, OPT_PREFIXES))) {
        complain("-config and -%s exclude each other",
                 option(arguments, OPT_JSON) ? "json" : "prefixes");
        return EXIT_TROUBLE;
    }
    if (!resources_of_option(arguments, OPT_OVERLAPPING, &wanted))
        return EXIT_TROUBLE;
    enum status status = batch_run(
        arguments, &(struct task){show, wanted, .selects = wanted != NULL ? may_overlap : NULL});

    rfc3779_set_free(wanted);
    return status;
}

const struct command show_command = {
    .name = "show",
    .summary = "print the resources in certificates and requests",
    .help = "Usage: rfc3779 show [OPTION]... PATH...\n\n"
            "Prints the resources that certificates, requests and signed objects claim.\n"
            "A PATH is a file, a folder or - for standard input. Nothing is verified.\n\n"
            "  -overlapping RESOURCES  list only what claims any of these\n"
            "  -prefixes               print each range of addresses as CIDR prefixes\n"
            "  -config                 print config lines that recreate the extensions\n"
            "  -jobs N                 work on N threads; the default is one a core\n"
            "  -json                   print one JSON object a line\n"
            "  -verbose                list every entry, even with many files\n\n"
            "Examples:\n"
            "  rfc3779 show isp.pem\n"
            "  rfc3779 show -overlapping 192.0.2.0/24 repository/\n",
    .options = BIT(OPT_OVERLAPPING) | BIT(OPT_PREFIXES) | BIT(OPT_CONFIG) | BIT(OPT_JOBS) |
               BIT(OPT_JSON) | BIT(OPT_VERBOSE),
    .fewest_paths = 1,
    .most_paths = SIZE_MAX,
    .run = run,
};
