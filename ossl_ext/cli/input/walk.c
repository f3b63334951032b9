#include "cli/input/walk.h"

#include "cli/base/file.h"
#include "cli/base/memory.h"
#include "cli/input/file_names.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool is_folder(const char *path)
{
    struct stat status;

    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static int is_below(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/* Returns whether it is a folder to enter. A link to one is not, as it could lead in a circle. */
static bool visit_entry(const char *path, visit_fn *visit, void *arg)
{
    struct stat status;
    bool found = lstat(path, &status) == 0;
    bool is_to_be_entered = found && S_ISDIR(status.st_mode);

    if (!found || (S_ISLNK(status.st_mode) && stat(path, &status) != 0))
        visit(&(struct visit){path, true, unless_enomem(errno)}, arg);
    else if (S_ISREG(status.st_mode))
        visit(&(struct visit){path, true, 0}, arg);
    else if (has_objects_name(path))
        visit(&(struct visit){path, true, NOT_REGULAR}, arg);
    return is_to_be_entered;
}

/* NOLINTNEXTLINE(misc-no-recursion): the system's limit on a path's length bounds the depth */
static void walk_folder(const char *path, visit_fn *visit, void *arg)
{
    const char *slash = path[strlen(path) - 1] == '/' ? "" : "/";
    struct dirent **entries = NULL;
    /* The command sets no locale, so this is the order of the bytes. */
    int count = scandir(path, &entries, is_below, alphasort);

    if (count < 0)
        visit(&(struct visit){path, true, unless_enomem(errno)}, arg);
    for (int i = 0; i < count; i++) {
        char *below = text_new("%s%s%s", path, slash, entries[i]->d_name);

        if (entries[i]->d_type == DT_REG)
            visit(&(struct visit){below, true, 0}, arg);
        else if (visit_entry(below, visit, arg))
            walk_folder(below, visit, arg);
        free(below);
        free(entries[i]);
    }
    free(entries);
}

void walk(const char *path, visit_fn *visit, void *arg)
{
    if (is_folder(path))
        walk_folder(path, visit, arg);
    else
        visit(&(struct visit){path, false, 0}, arg);
}
