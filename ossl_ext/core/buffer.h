/* A growing run of bytes. A failed allocation sticks, so writers check once, at the end. */
#ifndef CORE_BUFFER_H
#define CORE_BUFFER_H

#include "core/error.h"

#include <stdlib.h>

struct buffer {
    char *data;
    size_t size, capacity;
    bool failed;
};

bool buffer_grow(struct buffer *buffer, size_t more);

/* Returns room for `more` bytes, or NULL. Tell buffer_commit() how far it was filled. */
static inline char *buffer_reserve(struct buffer *buffer, size_t more)
{
    if (buffer->capacity - buffer->size <= more && !buffer_grow(buffer, more))
        return NULL;
    return buffer->data + buffer->size;
}

static inline void buffer_commit(struct buffer *buffer, const char *end)
{
    buffer->size = (size_t)(end - buffer->data);
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size);
void buffer_puts(struct buffer *buffer, const char *text);

/*
 * Returns the bytes, with a NUL after them. The caller frees the result, and must not use the
 * buffer again.
 */
static inline char *buffer_finish(struct buffer *buffer, rfc3779_error **error)
{
    buffer_append(buffer, "", 1);
    if (!buffer->failed)
        return buffer->data;
    free(buffer->data);
    fail_memory(error);
    return NULL;
}

#endif
