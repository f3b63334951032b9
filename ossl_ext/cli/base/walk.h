/* Visiting a file, or every file below a folder, in the order of their names. */
#ifndef CLI_BASE_WALK_H
#define CLI_BASE_WALK_H

#include <stdbool.h>

struct visit {
    const char *path;
    bool in_folder; /* found, rather than named */
    int error;      /* an errno value if it could not be looked at, or 0 */
};

typedef void visit_fn(const struct visit *visit, void *arg);

bool is_folder(const char *path);
void walk(const char *path, visit_fn *visit, void *arg);

#endif
