#include "cli/base/walk.h"

#include "cli/base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Names are sorted this many at a time: all of a usual folder, and bounded for any. */
enum {
    BATCH = 4096
};

bool is_folder(const char *path)
{
    struct stat status;

    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

struct entry {
    char *path;
    bool is_regular; /* if the folder says so, which saves a system call */
};

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct entry *)a)->path, ((const struct entry *)b)->path);
}

/* Returns how many it read; fewer than BATCH at the end, or with `*error` set. */
static size_t read_batch(DIR *folder, const char *path, struct entry *entries, int *error)
{
    const char *slash = path[strlen(path) - 1] == '/' ? "" : "/";
    size_t count = 0;

    while (count < BATCH) {
        errno = 0;
        const struct dirent *entry = readdir(folder);

        if (entry == NULL) {
            *error = errno;
            break;
        }
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            entries[count++] = (struct entry){text_new("%s%s%s", path, slash, entry->d_name),
                                              entry->d_type == DT_REG};
    }
    qsort(entries, count, sizeof *entries, by_name);
    return count;
}

/* Returns whether it is a folder to enter. A link to one is not, as it could lead in a circle. */
static bool visit_unless_folder(const char *path, visit_fn *visit, void *arg)
{
    struct stat status;
    bool found = lstat(path, &status) == 0;

    if (found && S_ISDIR(status.st_mode))
        return true;
    if (!found || (S_ISLNK(status.st_mode) && stat(path, &status) != 0))
        visit(&(struct visit){path, true, unless_enomem(errno)}, arg);
    else if (S_ISREG(status.st_mode))
        visit(&(struct visit){path, true, 0}, arg);
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): the system's limit on a path's length bounds the depth */
static void walk_folder(const char *path, visit_fn *visit, void *arg)
{
    DIR *folder = opendir(path);
    int error = folder == NULL ? errno : 0;
    struct entry *entries = or_exit(malloc(BATCH * sizeof *entries));

    for (size_t count = BATCH; folder != NULL && count == BATCH;) {
        count = read_batch(folder, path, entries, &error);
        for (size_t i = 0; i < count; i++) {
            if (entries[i].is_regular)
                visit(&(struct visit){entries[i].path, true, 0}, arg);
            else if (visit_unless_folder(entries[i].path, visit, arg))
                walk_folder(entries[i].path, visit, arg);
            free(entries[i].path);
        }
    }
    if (error != 0)
        visit(&(struct visit){path, true, unless_enomem(error)}, arg);
    if (folder != NULL)
        closedir(folder);
    free(entries);
}

void walk(const char *path, visit_fn *visit, void *arg)
{
    if (is_folder(path))
        walk_folder(path, visit, arg);
    else
        visit(&(struct visit){path, false, 0}, arg);
}
