#include "cli/base/memory.h"

#include "cli/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void out_of_memory(void)
{
    fputs("rfc3779: out of memory\n", stderr);
    exit(EXIT_TROUBLE);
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

char *format(const char *pattern, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, pattern);
    int size = vasprintf(&text, pattern, arguments);

    va_end(arguments);
    return must(size >= 0 ? text : NULL);
}
