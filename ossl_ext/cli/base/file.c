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

/* Standard input or a pipe. A second reading would get only what the first has left, or wait. */
struct stream {
    char *path;
    dev_t device;
    ino_t inode;
    pthread_mutex_t lock; /* Whoever reads it holds this, and so holds up no other stream. */
    bool is_read;
    int error;
    struct bytes bytes;
};

static struct stream **streams;
static size_t stream_count;
static pthread_mutex_t streams_lock = PTHREAD_MUTEX_INITIALIZER;

static bool is_stdin(const char *path)
{
    return strcmp(path, "-") == 0;
}

static int read_all(int file, struct bytes *out)
{
    struct stat status;

    if (fstat(file, &status) != 0)
        return errno;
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
        if (got > 0 && S_ISREG(status.st_mode) && out->size == (size_t)status.st_size)
            return 0;
    }
    return EFBIG;
}

static int read_whole_or_nothing(const char *path, struct bytes *out)
{
    int file = is_stdin(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    int error = unless_enomem(file < 0 ? errno : read_all(file, out));

    if (file >= 0 && !is_stdin(path))
        close(file);
    if (error != 0) {
        free(out->data);
        *out = (struct bytes){0};
    }
    return error;
}

/* Returns NULL for other files. A stream can have several names, such as - and /dev/stdin. */
static struct stream *stream_at(const char *path)
{
    struct stat status;
    bool is_stream = is_stdin(path) ? fstat(STDIN_FILENO, &status) == 0
                                    : stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    struct stream *found = NULL;

    pthread_mutex_lock(&streams_lock);
    for (size_t i = 0; found == NULL && i < stream_count; i++)
        if (strcmp(streams[i]->path, path) == 0 ||
            (is_stream && streams[i]->device == status.st_dev &&
             streams[i]->inode == status.st_ino))
            found = streams[i];
    if (found == NULL && is_stream) {
        found = or_exit(malloc(sizeof *found));
        *found = (struct stream){text_new("%s", path), status.st_dev, .inode = status.st_ino};
        pthread_mutex_init(&found->lock, NULL);
        APPEND(streams, stream_count, found);
    }
    pthread_mutex_unlock(&streams_lock);
    return found;
}

static struct bytes copy_of(struct bytes bytes)
{
    return (struct bytes){memcpy(or_exit(malloc(bytes.size + 1)), bytes.data, bytes.size),
                          bytes.size};
}

int read_file(const char *path, struct bytes *out)
{
    struct stream *stream = stream_at(path);

    *out = (struct bytes){0};
    if (stream == NULL)
        return read_whole_or_nothing(path, out);
    pthread_mutex_lock(&stream->lock);
    if (!stream->is_read)
        stream->error = read_whole_or_nothing(path, &stream->bytes);
    stream->is_read = true;
    pthread_mutex_unlock(&stream->lock);
    if (stream->bytes.data != NULL)
        *out = copy_of(stream->bytes);
    return stream->error;
}

const char *file_error_text(int error)
{
    return error == NOT_REGULAR ? "is not a regular file" : strerror(error);
}
