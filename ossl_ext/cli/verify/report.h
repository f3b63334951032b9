/* A verified or failed chain, for people and for programs. */
#ifndef CLI_VERIFY_REPORT_H
#define CLI_VERIFY_REPORT_H

#include "cli/base/json.h"
#include "cli/objects/document.h"
#include "cli/verify/verdict.h"

struct verdict_report {
    const struct verdict *verdict;
    const struct object *object;
    const struct verifier *verifier;
    const char *file; /* the object's */
};

/*
 * Both functions print OK or FAILED first. report_with_chain() then draws the chain from the anchor
 * down.
 */
void report_in_one_line(const struct verdict_report *report);
void report_with_chain(const struct verdict_report *report);

void report_to_json(const struct verdict_report *report, json_t *json);

#endif
