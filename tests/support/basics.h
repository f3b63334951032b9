/* What tests, fuzzers and benchmarks all need. Set-up that fails aborts. */
#ifndef SUPPORT_BASICS_H
#define SUPPORT_BASICS_H

#include <rfc3779/set.h>

#include <stdlib.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define NEED(condition) ((condition) ? (void)0 : need_failed(#condition, __FILE__, __LINE__))

_Noreturn void need_failed(const char *condition, const char *file, int line);

rfc3779_set *set_of(const char *text);

/* In memory of exactly that size, so that a sanitizer sees any read past the end. */
unsigned char *from_hex(const char *hex, size_t *size);
char *to_hex(const unsigned char *bytes, size_t size);

#endif
