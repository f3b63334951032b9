/* The command has nothing to save, so it ends with a message when memory runs out. */
#ifndef CLI_BASE_MEMORY_H
#define CLI_BASE_MEMORY_H

#include "core/buffer.h"

#include <stdarg.h>
#include <stdio.h>

_Noreturn void out_of_memory(void);

/*
 * From now on no allocation of libcrypto or Jansson fails, as the command ends first. libcrypto
 * would answer "not signed" or "no CRL". Call this before anything else in either library.
 */
void guard_allocators(void);

/* Our library and the system tell a lack of memory from other errors. Each returns any other. */
const rfc3779_error *unless_out_of_memory(const rfc3779_error *error);
int unless_enomem(int error);

/* Returns the result of an allocation, unless it is NULL. */
void *or_exit(void *allocated) __attribute__((returns_nonnull));

/* For a call that can fail only for lack of memory. */
void succeed_or_exit(bool has_succeeded);

/* Adds an element to an array, which starts as NULL with a count of 0. */
#define APPEND(array, count, ...)                                                                  \
    ((array) = with_room(array, count, sizeof(__typeof__(*(array)))),                              \
     (array)[(count)++] = (__VA_ARGS__))
void *with_room(void *array, size_t count, size_t element_size) __attribute__((returns_nonnull));

char *text_new(const char *pattern, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *text_vnew(const char *pattern, va_list arguments)
    __attribute__((format(printf, 1, 0), returns_nonnull));

/* These build a text in a buffer that starts as zeros. The caller frees what the last returns. */
void text_print(struct buffer *text, const char *pattern, ...)
    __attribute__((format(printf, 2, 3)));
void text_vprint(struct buffer *text, const char *pattern, va_list arguments)
    __attribute__((format(printf, 2, 0)));
char *text_finish(struct buffer *text) __attribute__((returns_nonnull));

#endif
