/* What the doctor finds: one line each, and a remedy to paste. */
#ifndef CLI_DOCTOR_REPORT_H
#define CLI_DOCTOR_REPORT_H

#include <rfc3779/rfc3779.h>

#include <stdlib.h>

enum grade {
    GRADE_OK,
    GRADE_WARNING,
    GRADE_FAILED
};

struct report {
    struct finding *findings;
    size_t count;
    bool failed;
};

void report_add(struct report *report, enum grade grade, const char *name, const char *pattern, ...)
    __attribute__((format(printf, 4, 5)));

/* Gives the last finding lines for `file`, or with NULL a command. Takes ownership of `line`. */
void report_remedy(struct report *report, const char *file, char *line);

/* Prints the report, and frees its findings. */
void report_print(struct report *report, bool as_json);

#endif
