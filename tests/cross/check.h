/* As much of Check's interface as the engine's tests use, for targets that have no libcheck. */
#ifndef CROSS_CHECK_H
#define CROSS_CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int passed;
} TCase;

#define START_TEST(name) static void name(int _i __attribute__((unused)))
#define END_TEST

#define ck_assert_msg(condition, ...)                                                              \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: ", __FILE__, __LINE__), fprintf(stderr, __VA_ARGS__),  \
                    exit(EXIT_FAILURE)))
#define ck_assert(condition) ck_assert_msg(condition, "%s\n", #condition)
#define ck_assert_int_eq(a, b) ck_assert((long long)(a) == (long long)(b))
#define ck_assert_str_eq(a, b) ck_assert(strcmp(a, b) == 0)

/* Runs them at once. The first failure ends the program. */
static inline void tcase_add_loop_test(TCase *tests, void (*test)(int), int from, int to)
{
    for (int i = from; i < to; i++, tests->passed++)
        test(i);
}

#define tcase_add_test(tests, test) tcase_add_loop_test(tests, test, 0, 1)

#endif
