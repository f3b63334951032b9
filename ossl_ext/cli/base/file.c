#include "cli/base/file.h"

#include "cli/base/memory.h"

#include <rfc3779/base.h>

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    FIRST_READ = 4096
};

static int read_all(int file, struct bytes *out)
{
    struct stat status;

    if (fstat(file, &status) != 0)
        return errno;
    if (status.st_size > RFC3779_MAX_TEXT)
        return EFBIG;
    size_t capacity = (size_t)status.st_size + FIRST_READ;

    for (out->data = must(malloc(capacity)); out->size <= RFC3779_MAX_TEXT;) {
        if (out->size == capacity) {
            capacity = capacity < RFC3779_MAX_TEXT / 2 ? 2 * capacity : RFC3779_MAX_TEXT + 1;
            out->data = must(realloc(out->data, capacity));
        }
        ssize_t got = read(file, out->data + out->size, capacity - out->size);

        if (got == 0)
            return 0;
        if (got < 0 && errno != EINTR)
            return errno;
        out->size += got > 0 ? (size_t)got : 0;
    }
    return EFBIG;
}

int read_file(const char *path, struct bytes *out)
{
    *out = (struct bytes){0};
    if (strcmp(path, "-") == 0)
        return read_all(STDIN_FILENO, out);
    int file = open(path, O_RDONLY | O_CLOEXEC);

    if (file < 0)
        return errno;
    int error = read_all(file, out);

    close(file);
    return error;
}
