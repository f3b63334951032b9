#include "cli/batch.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/progress.h"
#include "cli/base/walk.h"
#include "cli/objects/load.h"

#include <openssl/err.h>

#include <string.h>
#include <strings.h>
#include <unistd.h>

struct batch {
    struct job job;
    job_fn *run;
    bool certs_only, json;
    bool has_progress, shares_screen;
    size_t files_done, files_in_all;
    size_t by_status[EXIT_TROUBLE + 1], passed_over;
};

void put_job_name(const struct job *job)
{
    put_safely(job->file);
    if (job->brief && job->document->count > 1) {
        put(" (");
        put_safely(job->subject);
        put(")");
    }
    put(": ");
}

static json_t *start_json(const char *file)
{
    json_t *json = must(json_object());

    object_put(json, "file", to_json_text(file));
    return json;
}

static void report_unreadable(struct batch *batch, const char *file, const char *problem)
{
    batch->by_status[EXIT_TROUBLE]++;
    complain("%s: %s", file, problem);
    if (batch->json) {
        json_t *json = start_json(file);

        object_put(json, "status", to_json_text("unreadable"));
        object_put(json, "error", to_json_text(problem));
        print_json(json);
    }
}

static void run_job(struct batch *batch, const struct object *object)
{
    struct job *job = &batch->job;

    job->object = object;
    job->subject = name_text(object_subject(object));
    job->json = batch->json ? start_json(job->file) : NULL;
    if (batch->json) {
        object_put(job->json, "subject", to_json_text(job->subject));
        object_put(job->json, "status", json_null()); /* holds its place in the line */
    }
    if (batch->shares_screen)
        progress_hide();
    enum status status = batch->run(job);

    batch->by_status[status]++;
    if (batch->json) {
        object_put(job->json, "status", to_json_text(status == EXIT_GOOD ? "ok" : "invalid"));
        print_json(job->json);
    }
    free(job->subject);
}

/* In a folder, a file with such a name that we cannot read is bad, and not just something else. */
static bool is_named_as_ours(const char *path)
{
    static const char *const endings[] = {".cer", ".crt", ".roa", ".mft", ".asa", ".gbr"};
    const char *ending = strrchr(path, '.');

    for (size_t i = 0; ending != NULL && i < sizeof endings / sizeof *endings; i++)
        if (strcasecmp(ending, endings[i]) == 0)
            return true;
    return false;
}

static void run_document(struct batch *batch, const struct document *document, bool in_folder)
{
    const char *file = batch->job.file;
    size_t used = 0;

    for (size_t i = 0; document->content == CONTENT_OBJECTS && i < document->count; i++) {
        if (document->objects[i].cert != NULL || !batch->certs_only) {
            run_job(batch, &document->objects[i]);
            used++;
        }
    }
    bool is_bad = document->content == CONTENT_DAMAGED ||
                  (document->content == CONTENT_UNKNOWN && is_named_as_ours(file));

    if (used == 0 && in_folder && !is_bad)
        batch->passed_over++;
    else if (used == 0)
        report_unreadable(
            batch, file, document->problem ? document->problem : "is a request, not a certificate");
}

static void visit(const struct visit *visit, void *arg)
{
    struct batch *batch = arg;
    struct document document;

    if (batch->has_progress)
        progress_show(batch->files_done++, batch->files_in_all);
    if (visit->error != 0) {
        report_unreadable(batch, visit->path, strerror(visit->error));
        return;
    }
    document_load(&document, visit->path);
    batch->job.file = visit->path;
    batch->job.document = &document;
    run_document(batch, &document, visit->in_folder);
    batch->job.document = NULL;
    document_clear(&document);
    ERR_clear_error();
}

static void count_file(const struct visit *visit, void *count)
{
    (void)visit;
    ++*(size_t *)count;
}

static enum status conclude(const struct batch *batch, bool many)
{
    const size_t *counts = batch->by_status;

    progress_hide();
    if (many && !batch->json)
        put("%s%zu ok, %zu invalid, %zu unreadable, %zu passed over\n",
            option(batch->job.arguments, OPT_CONFIG) ? "# " : "", counts[EXIT_GOOD],
            counts[EXIT_NEGATIVE], counts[EXIT_TROUBLE], batch->passed_over);
    if (counts[EXIT_GOOD] + counts[EXIT_NEGATIVE] + counts[EXIT_TROUBLE] == 0) {
        complain("no certificate was found");
        return EXIT_TROUBLE;
    }
    if (counts[EXIT_TROUBLE] > 0)
        return EXIT_TROUBLE;
    return counts[EXIT_NEGATIVE] > 0 ? EXIT_NEGATIVE : EXIT_GOOD;
}

enum status batch_run(const struct arguments *arguments, job_fn *run, void *state, bool certs_only)
{
    const struct words *paths = &arguments->paths;
    bool many = paths->count > 1 || is_folder(paths->items[0]);
    struct batch batch = {
        .job = {arguments, state, .brief = many && !option(arguments, OPT_VERBOSE)},
        .run = run,
        .certs_only = certs_only,
        .json = option(arguments, OPT_JSON) != NULL,
        .has_progress = many && isatty(STDERR_FILENO),
        .shares_screen = isatty(STDOUT_FILENO),
    };

    for (size_t i = 0; batch.has_progress && i < paths->count; i++)
        walk(paths->items[i], count_file, &batch.files_in_all);
    for (size_t i = 0; i < paths->count; i++)
        walk(paths->items[i], visit, &batch);
    return conclude(&batch, many);
}
