#include "cli/input/batch.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/input/each_file.h"
#include "cli/input/file_names.h"
#include "cli/input/summary.h"
#include "cli/objects/load.h"

#include <stdlib.h>

struct batch {
    const struct arguments *arguments;
    const struct task *task;
    bool are_many, brief;
    struct summary summary;
};

void put_job_name(const struct job *job)
{
    out_escaped("%s", job->file);
    if (job->brief && job->document->count > 1) {
        char *subject = name_text(object_subject(job->object));

        out_escaped(" (%s)", subject);
        free(subject);
    }
    out_print(": ");
}

static json_t *start_json(const char *file)
{
    json_t *json = json_object();

    json_set_text(json, "file", file);
    return json;
}

static void report_unreadable(const struct task *task, const struct job *job, const char *problem,
                              struct summary *summary)
{
    summary_count(summary, EXIT_TROUBLE, NULL);
    if (task->was_named == NULL || !task->was_named(job))
        complain("%s: %s", job->file, problem);
    if (option(job->arguments, OPT_JSON)) {
        json_t *json = start_json(job->file);

        json_set_text(json, "status", "unreadable");
        json_set_text(json, "error", problem);
        print_json(json);
    }
}

static void run_job(const struct task *task, struct job job, struct summary *summary)
{
    if (task->selects != NULL && !task->selects(&job)) {
        summary->not_selected++;
        return;
    }
    if (option(job.arguments, OPT_JSON)) {
        char *subject = name_text(object_subject(job.object));

        job.json = start_json(job.file);
        json_set_text(job.json, "subject", subject);
        json_object_set_new(job.json, "status", json_null()); /* holds its place in the line */
        free(subject);
    }
    enum status status = task->run(&job);

    summary_count(summary, status, job.cause);
    if (task->checks_types && status == EXIT_GOOD)
        summary_count_type(summary, type_of_object(job.object)->key);
    if (job.json != NULL) {
        json_set_text(job.json, "status", status == EXIT_GOOD ? "ok" : "invalid");
        print_json(job.json);
    }
}

static void report_no_object(const struct task *task, const struct job *job,
                             struct summary *summary)
{
    const struct document *document = job->document;
    const char *problem = document->problem
                              ? document->problem
                              : "is a request; name the CA that is to sign it with -issuer";
    char *text = job->demanded != NULL && document->content != CONTENT_DAMAGED
                     ? text_new("must be of the type %s, but %s", job->demanded->key, problem)
                     : text_new("%s", problem);

    report_unreadable(task, job, text, summary);
    free(text);
}

static bool may_be_passed_over(const struct batch *batch, const struct job *job, bool in_folder)
{
    if (in_folder)
        return !is_meant_as_object(job->file, job->document, job->demanded);
    return batch->task->accepts_crls && batch->are_many &&
           is_meant_as_crl(job->file, job->document, job->demanded);
}

static void run_document(const struct batch *batch, struct job job, bool in_folder,
                         struct summary *summary)
{
    const struct task *task = batch->task;
    const struct document *document = job.document;
    size_t used = 0;

    for (size_t i = 0; document->content == CONTENT_OBJECTS && i < document->count; i++) {
        job.object = &document->objects[i];
        if (job.object->cert != NULL || !task->certs_only) {
            run_job(task, job, summary);
            used++;
        }
        if (used > 0 && option(job.arguments, OPT_LEAF))
            break;
    }
    if (used == 0 && may_be_passed_over(batch, &job, in_folder))
        summary->passed_over += !task->uses_crls || sk_X509_CRL_num(document->crls) == 0;
    else if (used == 0)
        report_no_object(task, &job, summary);
}

static void *examine(const struct visit *visit, void *arg)
{
    const struct batch *batch = arg;
    struct summary *summary = or_exit(calloc(1, sizeof *summary));
    struct document document;
    struct job job = {batch->arguments, batch->task->state, visit->path, &document,
                      .brief = batch->brief};

    if (visit->error != 0) {
        report_unreadable(batch->task, &job, file_error_text(visit->error), summary);
        return summary;
    }
    if (batch->task->checks_types)
        job.demanded = batch->task->demanded != NULL
                           ? batch->task->demanded
                           : type_by_name(visit->path, batch->arguments->policy);
    document_load(&document, visit->path);
    if (batch->task->prepare != NULL)
        batch->task->prepare(&document, &job);
    run_document(batch, job, visit->in_folder, summary);
    document_clear(&document);
    return summary;
}

static void conclude(void *summary, void *batch)
{
    summary_add(&((struct batch *)batch)->summary, summary);
    free(summary);
}

enum status batch_run(const struct arguments *arguments, const struct task *task)
{
    const struct words *paths = &arguments->paths;
    bool many = are_many(paths->items, paths->count);
    struct batch batch = {arguments, task, many, .brief = many && !option(arguments, OPT_VERBOSE)};

    for_each_file(&(struct file_loop){paths->items, paths->count, arguments->jobs, "files", examine,
                                      conclude, &batch});
    if (many && !option(arguments, OPT_JSON))
        summary_print(&batch.summary, option(arguments, OPT_CONFIG) ? "# " : "");
    return summary_status(&batch.summary);
}
