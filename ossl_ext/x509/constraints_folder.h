/* The names of the files in a folder of constraints, for the library and for the command. */
#ifndef X509_CONSTRAINTS_FOLDER_H
#define X509_CONSTRAINTS_FOLDER_H

#include <dirent.h>

/* The key that NAME.constraints limits is in NAME with one of these endings. NULL is the last. */
extern const char *const key_file_endings[];

/* Lists each NAME.constraints in order, and otherwise works as scandir() does. */
int constraints_folder_scan(const char *folder, struct dirent ***names);

#endif
