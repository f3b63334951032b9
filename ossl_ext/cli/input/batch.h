/* Running a subcommand over every certificate and request in the paths given. */
#ifndef CLI_INPUT_BATCH_H
#define CLI_INPUT_BATCH_H

#include "cli/base/json.h"
#include "cli/objects/document.h"
#include "cli/options/command.h"

struct job {
    const struct arguments *arguments;
    const void *state; /* the subcommand's own */
    const char *file;
    const struct document *document;
    const struct object *object;
    const struct object_type *demanded; /* what the object must be, or NULL for anything */
    bool brief;                         /* one line, as it is one of many */
    json_t *json;      /* with -json, the object to fill instead of printing; otherwise NULL */
    const char *cause; /* the job may say why it is negative, for the summary */
};

/* These run on several threads at once. */
struct task {
    enum status (*run)(struct job *job);
    const void *state;
    bool certs_only;   /* a request counts as another kind of file */
    bool checks_types; /* a file's name demands a type, and the summary counts by type */
    bool accepts_crls; /* a CRL among several paths is no mistake */
    bool uses_crls;    /* it is then not counted as passed over */
    const struct object_type *demanded; /* of every file, in place of what its name says; or NULL */

    /* Either may be NULL. The first reworks a file; objects that the second refuses are passed
     * over. */
    void (*prepare)(struct document *document, const struct job *job);
    bool (*selects)(const struct job *job);

    /* Whether the file has been named as unreadable before. It may be NULL. */
    bool (*was_named)(const struct job *job);
};

/* Runs the task on each object in the paths. Returns the most serious status. */
enum status batch_run(const struct arguments *arguments, const struct task *task);

/* Prints "FILE: ", with the subject where the file has several. */
void put_job_name(const struct job *job);

#endif
