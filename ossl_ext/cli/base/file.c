#include "cli/base/file.h"

#include "cli/base/memory.h"

#include <rfc3779/base.h>

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    FIRST_READ = 4096
};

/* These are the contents of standard input and of pipes, which can be read only once. */
static struct stream {
    char *path;
    struct bytes bytes;
} * streams;
static size_t stream_count;
static pthread_mutex_t streams_lock = PTHREAD_MUTEX_INITIALIZER;
static bool remembers_streams;

static int read_all(int file, struct bytes *out, bool *is_regular)
{
    struct stat status;

    if (fstat(file, &status) != 0)
        return errno;
    *is_regular = S_ISREG(status.st_mode);
    if (status.st_size > RFC3779_MAX_TEXT)
        return EFBIG;
    size_t capacity = (size_t)status.st_size + FIRST_READ;

    for (out->data = or_exit(malloc(capacity)); out->size <= RFC3779_MAX_TEXT;) {
        if (out->size == capacity) {
            capacity = capacity < RFC3779_MAX_TEXT / 2 ? 2 * capacity : RFC3779_MAX_TEXT + 1;
            out->data = or_exit(realloc(out->data, capacity));
        }
        ssize_t got = read(file, out->data + out->size, capacity - out->size);

        if (got == 0)
            return 0;
        if (got < 0 && errno != EINTR)
            return errno;
        out->size += got > 0 ? (size_t)got : 0;
        if (got > 0 && *is_regular && out->size == (size_t)status.st_size)
            return 0;
    }
    return EFBIG;
}

static struct bytes copy_of(struct bytes bytes)
{
    return (struct bytes){memcpy(or_exit(malloc(bytes.size + 1)), bytes.data, bytes.size),
                          bytes.size};
}

static bool recall(const char *path, struct bytes *out)
{
    pthread_mutex_lock(&streams_lock);
    for (size_t i = 0; i < stream_count && out->data == NULL; i++)
        if (strcmp(streams[i].path, path) == 0)
            *out = copy_of(streams[i].bytes);
    pthread_mutex_unlock(&streams_lock);
    return out->data != NULL;
}

static void remember(const char *path, struct bytes bytes)
{
    pthread_mutex_lock(&streams_lock);
    APPEND(streams, stream_count, (struct stream){text_new("%s", path), copy_of(bytes)});
    pthread_mutex_unlock(&streams_lock);
}

void remember_streams(void)
{
    remembers_streams = true;
}

int read_file(const char *path, struct bytes *out)
{
    bool is_stdin = strcmp(path, "-") == 0;
    bool is_regular = false;

    *out = (struct bytes){0};
    if (recall(path, out))
        return 0;
    int file = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);

    if (file < 0)
        return unless_enomem(errno);
    int error = unless_enomem(read_all(file, out, &is_regular));

    if (!is_stdin)
        close(file);
    if (error == 0 && out->data != NULL && remembers_streams && (is_stdin || !is_regular))
        remember(path, *out);
    return error;
}
