/* The command has nothing to save, so it ends with a message when memory runs out. */
#ifndef CLI_BASE_MEMORY_H
#define CLI_BASE_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

_Noreturn void out_of_memory(void);

/* Returns the result of an allocation, unless it is NULL. */
void *must(void *allocated) __attribute__((returns_nonnull));

/* Returns `array` with room for one element more than `count`. It starts as NULL and 0. */
void *with_room(void *array, size_t count, size_t element_size) __attribute__((returns_nonnull));

char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *format_list(const char *pattern, va_list arguments)
    __attribute__((format(printf, 1, 0), returns_nonnull));

#endif
