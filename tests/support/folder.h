/* A scratch folder with constraints on the key that all test certificates share. */
#ifndef SUPPORT_FOLDER_H
#define SUPPORT_FOLDER_H

#include <stddef.h>

/* Writes ta.constraints and ta.pem, and returns the folder. It goes when the process exits. */
const char *folder_with(const char *rules);

/* Adds or replaces a file there. NULL removes it. */
void folder_write(const char *name, const void *bytes, size_t size);

#endif
