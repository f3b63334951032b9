#include "cli/input/constraints_files.h"

#include "cli/base/file.h"
#include "cli/base/memory.h"
#include "x509/constraints_folder.h"

#include <errno.h>
#include <stdlib.h>

/* In a file that the library takes, any letter outside the comments belongs to a rule. */
static bool has_rules(const char *path)
{
    struct bytes bytes;
    bool is_comment = false;
    bool found = false;

    for (size_t i = read_file(path, &bytes) == 0 ? 0 : bytes.size; !found && i < bytes.size; i++) {
        unsigned char c = bytes.data[i];

        is_comment = c == '#' || (is_comment && c != '\n' && c != '\r');
        found = !is_comment && c > ' ' && c < 0x80;
    }
    free(bytes.data);
    return found;
}

void each_constraints_file(const char *folder, constraints_file_fn *visit, void *arg)
{
    struct dirent **names = NULL;
    int count = constraints_folder_scan(folder, &names);

    unless_enomem(count < 0 ? errno : 0);
    for (int i = 0; i < count; i++) {
        char *path = text_new("%s/%s", folder, names[i]->d_name);

        visit(path, has_rules(path), arg);
        free(path);
        free(names[i]);
    }
    free(names);
}
