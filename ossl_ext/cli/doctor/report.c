#include "cli/doctor/report.h"

#include "cli/base/json.h"
#include "cli/base/memory.h"
#include "cli/base/output.h"

#include <string.h>

static const struct {
    const char *status, *label;
    enum colour colour;
} grades[] = {
    [GRADE_OK] = {"ok", "ok     ", GREEN},
    [GRADE_WARNING] = {"warning", "warning", YELLOW},
    [GRADE_FAILED] = {"failed", "FAILED ", RED},
};

struct finding {
    enum grade grade;
    const char *name, *file;
    char *message, *remedy;
};

void report_add(struct report *report, enum grade grade, const char *name, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *message = text_vnew(pattern, arguments);

    va_end(arguments);
    APPEND(report->findings, report->count, (struct finding){grade, name, .message = message});
    report->failed |= grade == GRADE_FAILED;
}

void report_remedy(struct report *report, const char *file, char *line)
{
    report->findings[report->count - 1].file = file;
    report->findings[report->count - 1].remedy = line;
}

static void put_remedy(char *remedy, const char *file)
{
    if (file == NULL)
        out_print("; run:");
    else
        out_escaped("; %s of %s write:", remedy[0] == '.' ? "as the first line" : "at the end",
                    file);
    for (char *line; (line = strsep(&remedy, "\n")) != NULL;) {
        out_print("\n            ");
        out_escaped("%s", line);
    }
}

static void put_finding(const struct finding *finding)
{
    out_coloured(grades[finding->grade].colour, grades[finding->grade].label);
    out_escaped(" %s: %s", finding->name, finding->message);
    if (finding->remedy != NULL)
        put_remedy(finding->remedy, finding->file);
    out_print("\n");
}

static json_t *report_to_json(const struct report *report)
{
    json_t *json = json_object();
    json_t *checks = json_array();

    for (size_t i = 0; i < report->count; i++) {
        const struct finding *finding = &report->findings[i];
        json_t *check = json_object();

        json_set_text(check, "name", finding->name);
        json_set_text(check, "status", grades[finding->grade].status);
        json_set_text(check, "message", finding->message);
        json_set_text(check, "remedy", finding->remedy);
        json_set_text(check, "file", finding->file);
        json_array_append_new(checks, check);
    }
    json_set_text(json, "status", report->failed ? "failed" : "ok");
    json_object_set_new(json, "checks", checks);
    return json;
}

void report_print(struct report *report, bool as_json)
{
    if (as_json)
        print_json(report_to_json(report));
    for (size_t i = 0; i < report->count; i++) {
        if (!as_json)
            put_finding(&report->findings[i]);
        free(report->findings[i].message);
        free(report->findings[i].remedy);
    }
    free(report->findings);
}
