#include "cli/verify/problem.h"

#include "cli/base/memory.h"
#include "cli/objects/document.h"

#include <string.h>

void problems_add(struct problems *problems, struct problem problem)
{
    for (size_t i = 0; i < problems->count; i++) {
        const struct problem *known = &problems->items[i];

        if (known->depth == problem.depth && known->cause == problem.cause &&
            (problem.cause == CAUSE_REVOKED || strcmp(known->text, problem.text) == 0)) {
            free(problem.text);
            return;
        }
    }
    APPEND(problems->items, problems->count, problem);
}

void problems_clear(struct problems *problems)
{
    for (size_t i = 0; i < problems->count; i++)
        free(problems->items[i].text);
    free(problems->items);
    *problems = (struct problems){0};
}

/* What counts against a path, with the most serious first. */
enum demerit {
    LEAF_IS_NOT_SIGNED,
    CAS_NOT_SIGNED,
    HIGHEST_FAULT,
    CAS_OUT_OF_DATE,
    FAULTS,
    DEMERITS
};

static void count_demerits(const struct problems *problems, int demerits[DEMERITS])
{
    for (size_t i = 0; i < problems->count; i++) {
        const struct problem *problem = &problems->items[i];

        if (problem->cause == CAUSE_SIGNATURE)
            demerits[problem->depth == 0 ? LEAF_IS_NOT_SIGNED : CAS_NOT_SIGNED]++;
        if (problem->depth > demerits[HIGHEST_FAULT])
            demerits[HIGHEST_FAULT] = problem->depth;
        if (problem->cause == CAUSE_EXPIRED || problem->cause == CAUSE_NOT_YET_VALID)
            demerits[CAS_OUT_OF_DATE] += problem->depth > 0;
        demerits[FAULTS]++;
    }
}

bool problems_are_lesser(const struct problems *these, const struct problems *those)
{
    int own[DEMERITS] = {0};
    int other[DEMERITS] = {0};

    count_demerits(these, own);
    count_demerits(those, other);
    for (int i = 0; i < DEMERITS; i++)
        if (own[i] != other[i])
            return own[i] < other[i];
    return false;
}

enum cause problems_cause(const struct problems *problems)
{
    for (size_t i = 0; i < problems->count; i++)
        if (problems->items[i].depth == 0)
            return problems->items[i].cause;
    return problems->count > 0 ? CAUSE_ISSUER : CAUSE_NONE;
}

const char *cause_name(enum cause cause)
{
    static const char *const names[] = {[CAUSE_SIGNATURE] = "signature",
                                        [CAUSE_EXPIRED] = "expired",
                                        [CAUSE_NOT_YET_VALID] = "not-yet-valid",
                                        [CAUSE_REVOKED] = "revoked",
                                        [CAUSE_CRL] = "crl",
                                        [CAUSE_ORPHAN] = "orphan",
                                        [CAUSE_EXCESS] = "excess",
                                        [CAUSE_EXTENSION] = "extension",
                                        [CAUSE_PROFILE] = "profile",
                                        [CAUSE_CONSTRAINTS] = "constraints",
                                        [CAUSE_CONTENT] = "content",
                                        [CAUSE_HOLDS] = "holds",
                                        [CAUSE_ISSUER] = "issuer",
                                        [CAUSE_OTHER] = "other"};

    return names[cause];
}

char *problem_message(const struct problem *problem, const STACK_OF(X509) *chain)
{
    if (problem->is_whole)
        return text_new("%s", problem->text);
    char *subject = name_text(X509_get_subject_name(sk_X509_value(chain, problem->depth)));
    char *message =
        text_new("certificate \"%s\" at depth %d: %s", subject, problem->depth, problem->text);

    free(subject);
    return message;
}
