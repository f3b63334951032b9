#include "core/buffer.h"

#include <stdint.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 256
};

bool buffer_grow(struct buffer *buffer, size_t more)
{
    size_t capacity = 2 * buffer->size + more + FIRST_CAPACITY;
    char *data = NULL;

    if (!buffer->failed && buffer->size < SIZE_MAX / 4 && more < SIZE_MAX / 4)
        data = realloc(buffer->data, capacity);
    if (data == NULL) {
        buffer->failed = true;
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    char *room = buffer_reserve(buffer, size);

    if (room != NULL) {
        memcpy(room, bytes, size);
        buffer->size += size;
    }
}

void buffer_puts(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}
