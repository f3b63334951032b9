/* Running a subcommand over every certificate and request in the paths given. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli/base/json.h"
#include "cli/command.h"
#include "cli/objects/document.h"

struct job {
    const struct arguments *arguments;
    void *state; /* the subcommand's own */
    const char *file;
    const struct document *document;
    const struct object *object;
    char *subject;
    bool brief;   /* one line, as it is one of many */
    json_t *json; /* with -json, the object to fill instead of printing; otherwise NULL */
};

typedef enum status job_fn(const struct job *job);

/* Returns the gravest status. With `certs_only`, a request counts as another kind of file. */
enum status batch_run(const struct arguments *arguments, job_fn *run, void *state, bool certs_only);

/* Prints "FILE: ", with the subject where the file has several. */
void put_job_name(const struct job *job);

#endif
