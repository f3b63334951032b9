#include "cli/base/memory.h"

#include "cli/base/status.h"

#include <jansson.h>
#include <openssl/crypto.h>

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

void out_of_memory(void)
{
    fputs("rfc3779: out of memory\n", stderr);
    fflush(stdout);
    _exit(EXIT_TROUBLE); /* exit() would take OpenSSL apart under the other threads */
}

void *or_exit(void *allocated)
{
    if (allocated == NULL)
        out_of_memory();
    return allocated;
}

void succeed_or_exit(bool has_succeeded)
{
    if (!has_succeeded)
        out_of_memory();
}

static void *allocate(size_t size)
{
    return size > 0 ? or_exit(malloc(size)) : NULL;
}

static void *allocate_for_openssl(size_t size, const char *file, int line)
{
    (void)file, (void)line;
    return allocate(size);
}

static void *resize_for_openssl(void *block, size_t size, const char *file, int line)
{
    (void)file, (void)line;
    if (size > 0)
        return or_exit(realloc(block, size));
    free(block);
    return NULL;
}

static void free_for_openssl(void *block, const char *file, int line)
{
    (void)file, (void)line;
    free(block);
}

void guard_allocators(void)
{
    CRYPTO_set_mem_functions(allocate_for_openssl, resize_for_openssl, free_for_openssl);
    json_set_alloc_funcs(allocate, free);
}

const rfc3779_error *unless_out_of_memory(const rfc3779_error *error)
{
    if (rfc3779_error_code(error) == RFC3779_ERR_MEMORY)
        out_of_memory();
    return error;
}

int unless_enomem(int error)
{
    if (error == ENOMEM)
        out_of_memory();
    return error;
}

/* The capacity is the next power of two, so it need not be stored. */
void *with_room(void *array, size_t count, size_t element_size)
{
    if (array != NULL && (count & (count - 1)) != 0)
        return array;
    return or_exit(reallocarray(array, count == 0 ? 1 : 2 * count, element_size));
}

char *text_vnew(const char *pattern, va_list arguments)
{
    char *text;

    return or_exit(vasprintf(&text, pattern, arguments) >= 0 ? text : NULL);
}

char *text_new(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *text = text_vnew(pattern, arguments);

    va_end(arguments);
    return text;
}

void text_vprint(struct buffer *text, const char *pattern, va_list arguments)
{
    char *more = text_vnew(pattern, arguments);

    buffer_puts(text, more);
    succeed_or_exit(!text->failed);
    free(more);
}

void text_print(struct buffer *text, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    text_vprint(text, pattern, arguments);
    va_end(arguments);
}

char *text_finish(struct buffer *text)
{
    buffer_append(text, "", 1);
    succeed_or_exit(!text->failed);
    return text->data;
}
