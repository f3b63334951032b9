/*
 * The one rule for a file of anchors, CAs or CRLs that cannot be used: it is named, the verdicts
 * are still given, and the exit status is 2 if the file could have changed one of them.
 */
#ifndef CLI_VERIFY_TROUBLE_H
#define CLI_VERIFY_TROUBLE_H

#include "cli/base/status.h"

#include <stdbool.h>

/* Which verdicts a file could have changed. */
enum verdicts_in_doubt {
    NO_VERDICT,
    FAILED_VERDICTS,
    ANY_VERDICT
};

/* It starts as zeros. */
struct trouble {
    void *named;
    enum verdicts_in_doubt in_doubt;
};

/* A file is named once, however many options lead to it. Only one thread may call this. */
void trouble_add(struct trouble *trouble, const char *path, const char *problem,
                 enum verdicts_in_doubt in_doubt);
bool trouble_has_named(const struct trouble *trouble, const char *path);

/* Returns the exit status of a run whose verdicts alone would give `status`. */
enum status trouble_status(const struct trouble *trouble, enum status status);

void trouble_clear(struct trouble *trouble);

#endif
