/* Holding what the configs ask for against what was observed. */
#ifndef CLI_DOCTOR_DIAGNOSIS_H
#define CLI_DOCTOR_DIAGNOSIS_H

#include "cli/doctor/config.h"

/* In the order of loading. The last is the user's: the one named, or else the system's. */
struct configs {
    struct config each[2];
    size_t count;
    bool is_named;
};

/* `failure` is the cause of a failed load, or NULL. */
void diagnose(const struct configs *configs, const char *failure, struct report *report);

#endif
