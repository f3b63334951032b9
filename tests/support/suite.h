/* Each test file is one program. Check runs each of its tests in a process of its own. */
#ifndef SUPPORT_SUITE_H
#define SUPPORT_SUITE_H

#include "support/basics.h"

#include <check.h>
#include <string.h>

/* Every test file defines this. */
void add_tests(TCase *tests);

/* Ends a test that cannot run here. The reason starts with "needs", and CI must expect it. */
_Noreturn void skip_test(const char *reason);

#define ADD_EACH(tests, test, table) tcase_add_loop_test(tests, test, 0, COUNT(table))

#define assert_says(text, part)                                                                    \
    ck_assert_msg(strstr(text, part) != NULL, "no \"%s\" in \"%s\"", part, text)

void assert_set(const rfc3779_set *set, const char *text);

/* These release what they are given. */
void assert_set_and_free(rfc3779_set *set, const char *text);
void assert_error(rfc3779_error *error, rfc3779_code code, const char *part);

/* A row of a table in tests/cases, which is found through $RFC3779_CASES. */
struct row {
    char line[1024];
    const char *column[5];
};

int count_rows(const char *table);
bool read_row(const char *table, int index, struct row *row);

static inline rfc3779_kind kind_named(const char *name)
{
    return strcmp(name, "ip") == 0 ? RFC3779_IP : RFC3779_AS;
}

/* The canonical encoding in hex, and the reverse. */
char *hex_of(const rfc3779_set *set, rfc3779_kind kind);
rfc3779_set *set_from_hex(rfc3779_kind kind, const char *hex, unsigned flags,
                          rfc3779_error **error);

#endif
