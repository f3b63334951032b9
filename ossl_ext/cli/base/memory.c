#include "cli/base/memory.h"

#include "cli/base/status.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void out_of_memory(void)
{
    fputs("rfc3779: out of memory\n", stderr);
    fflush(stdout);
    _exit(EXIT_TROUBLE); /* exit() would take OpenSSL apart under the other threads */
}

void *must(void *allocated)
{
    if (allocated == NULL)
        out_of_memory();
    return allocated;
}

/* The capacity is the next power of two, so it need not be stored. */
void *with_room(void *array, size_t count, size_t element_size)
{
    if (array != NULL && (count & (count - 1)) != 0)
        return array;
    return must(reallocarray(array, count == 0 ? 1 : 2 * count, element_size));
}

char *format_list(const char *pattern, va_list arguments)
{
    char *text;

    return must(vasprintf(&text, pattern, arguments) >= 0 ? text : NULL);
}

char *format(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *text = format_list(pattern, arguments);

    va_end(arguments);
    return text;
}
