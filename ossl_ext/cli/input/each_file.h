/* Going over every file in some paths, on several threads, with the output of one. */
#ifndef CLI_INPUT_EACH_FILE_H
#define CLI_INPUT_EACH_FILE_H

#include "cli/input/walk.h"

#include <stddef.h>

struct file_loop {
    const char *const *paths;
    size_t path_count;
    unsigned jobs;
    const char *noun; /* for the progress bar */

    /* Runs on any thread. What it prints comes out in the order of the files. */
    void *(*examine)(const struct visit *visit, void *arg);

    /* Takes that result, in the same order, on the caller's thread. */
    void (*conclude)(void *result, void *arg);
    void *arg;
};

/* Whether the paths are more than one file. */
bool are_many(const char *const *paths, size_t count);

void for_each_file(const struct file_loop *loop);

#endif
