#ifndef CLI_BASE_FILE_H
#define CLI_BASE_FILE_H

#include <stddef.h>

struct bytes {
    unsigned char *data;
    size_t size;
};

/*
 * Reads a whole file, or standard input for "-". Returns 0, or an errno value and no bytes: EFBIG
 * at the limit. A stream is read once, and each later call gets the same bytes or the same error.
 */
int read_file(const char *path, struct bytes *out);

/* This is an error beside those of errno: a pipe, a folder or the like stands in a file's place. */
enum {
    NOT_REGULAR = -1
};

const char *file_error_text(int error);

#endif
