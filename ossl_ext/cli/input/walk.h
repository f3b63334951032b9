/* Visiting a file, or every file below a folder, in the order of their names. */
#ifndef CLI_INPUT_WALK_H
#define CLI_INPUT_WALK_H

#include <stdbool.h>

struct visit {
    const char *path;
    bool in_folder; /* found, rather than named */
    int error;      /* 0, or an errno value or NOT_REGULAR if it must not be opened */
};

typedef void visit_fn(const struct visit *visit, void *arg);

bool is_folder(const char *path);
void walk(const char *path, visit_fn *visit, void *arg);

#endif
