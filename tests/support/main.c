/* Runs one file's tests, and reports them as TAP for Meson. */
#include "support/suite.h"

#include <stdio.h>

static const char skip_directive[] = "# SKIP ";

/* Check knows no skips, so this fails the test with a message that copy_report() recognises. */
void skip_test(const char *reason)
{
    ck_abort_msg("%s%s", skip_directive, reason);
    abort();
}

/* Returns the number of skips, which Check has counted as failures. */
static int copy_report(FILE *report)
{
    char *line = NULL;
    size_t capacity = 0;
    int skipped = 0;

    while (getline(&line, &capacity, report) > 0) {
        bool is_skip = strstr(line, "not ok ") == line && strstr(line, skip_directive) != NULL;

        fputs(is_skip ? line + strlen("not ") : line, stdout);
        skipped += is_skip;
    }
    free(line);
    return skipped;
}

int main(void)
{
    Suite *suite = suite_create("rfc3779");
    TCase *tests = tcase_create("all");
    FILE *report = tmpfile();
    char report_path[32];

    if (report == NULL) {
        perror("tmpfile");
        return EXIT_FAILURE;
    }
    snprintf(report_path, sizeof report_path, "/proc/self/fd/%d", fileno(report));
    tcase_set_timeout(tests, 300);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);

    srunner_set_tap(runner, report_path);
    srunner_run_all(runner, CK_SILENT);
    int failed = srunner_ntests_failed(runner) - copy_report(report);

    srunner_free(runner);
    fclose(report);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
