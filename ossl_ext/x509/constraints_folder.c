#include "x509/constraints_folder.h"

#include "core/scan.h"

const char *const key_file_endings[] = {".tal", ".cer", ".pem", NULL};

/* strcasecmp() would depend on the program's locale. */
static int is_constraints_file(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    struct span ending = span_of(dot != NULL && dot != entry->d_name ? dot : "");

    return scan_word(&ending, ".constraints") && ending.at == ending.end;
}

int constraints_folder_scan(const char *folder, struct dirent ***names)
{
    return scandir(folder, names, is_constraints_file, alphasort);
}
