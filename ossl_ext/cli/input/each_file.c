#include "cli/input/each_file.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/parallel.h"
#include "cli/base/progress.h"

#include <openssl/err.h>
#include <openssl/evp.h>

#include <stdlib.h>

struct loop_state {
    const struct file_loop *loop;
    struct pipeline *pipeline;
    bool is_parallel, has_progress;
    size_t done, in_all;
};

struct file {
    struct visit visit;
    struct held_output output;
    void *result;
    char *path;
};

bool are_many(const char *const *paths, size_t count)
{
    return count > 1 || (count == 1 && is_folder(paths[0]));
}

static void examine(void *item, void *arg)
{
    const struct loop_state *run = arg;
    struct file *file = item;

    hold_output(run->is_parallel || run->has_progress ? &file->output : NULL);
    file->result = run->loop->examine(&file->visit, run->loop->arg);
    hold_output(NULL);
    ERR_clear_error();
}

static void conclude(void *item, void *arg)
{
    struct loop_state *run = arg;
    struct file *file = item;

    release_output(&file->output);
    run->loop->conclude(file->result, run->loop->arg);
    if (run->has_progress)
        progress_show(++run->done, run->in_all, run->loop->noun);
    free(file->path);
    free(file);
}

static void enqueue(const struct visit *visit, void *arg)
{
    struct file *file = or_exit(calloc(1, sizeof *file));

    file->visit = *visit;
    file->visit.path = file->path = text_new("%s", visit->path);
    pipeline_add(((struct loop_state *)arg)->pipeline, file);
}

static void count_file(const struct visit *visit, void *count)
{
    (void)visit;
    ++*(size_t *)count;
}

void for_each_file(const struct file_loop *loop)
{
    bool many = are_many(loop->paths, loop->path_count);
    struct loop_state run = {loop, .is_parallel = many && loop->jobs > 1,
                             .has_progress = many && wants_progress()};

    /* OpenSSL's first fetch fills its table of names, which a decoder on another thread would miss.
     */
    EVP_MD_free(EVP_MD_fetch(NULL, "SHA256", NULL));
    for (size_t i = 0; run.has_progress && i < loop->path_count; i++)
        walk(loop->paths[i], count_file, &run.in_all);
    run.pipeline = pipeline_start(run.is_parallel ? loop->jobs : 1, examine, conclude, &run);
    for (size_t i = 0; i < loop->path_count; i++)
        walk(loop->paths[i], enqueue, &run);
    pipeline_end(run.pipeline);
    progress_hide();
}
