#include "enforce/log.h"

#include "core/lock.h"
#include "core/settings.h"
#include "x509/messages.h"

#include <stdio.h>
#include <syslog.h>
#include <time.h>

/* The log is limited, because any peer can have any number of chains refused. */
enum {
    LINES_A_SECOND = 10
};

/* Returns false if the line must be left out, and otherwise stores how many were before it. */
static bool take_turn(unsigned long *left_out)
{
    static time_t second;
    static unsigned written;
    static unsigned long dropped;
    struct timespec now = {0};

    lock(LOCK_LOG);
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (now.tv_sec != second)
        written = 0;
    second = now.tv_sec;
    bool allowed = written < LINES_A_SECOND;

    written += allowed;
    *left_out = dropped;
    dropped = allowed ? 0 : dropped + 1;
    unlock(LOCK_LOG);
    return allowed;
}

void log_fault(const X509_STORE_CTX *ctx, const rfc3779_error *fault)
{
    unsigned settings = settings_get();
    const X509 *leaf = X509_STORE_CTX_get0_cert(ctx);
    char subject[SUBJECT_SIZE] = "";
    char aside[64] = "";
    char line[LINE_SIZE];
    unsigned long left_out;

    if (!(settings & (LOG_TO_STDERR | LOG_TO_SYSLOG)) || !take_turn(&left_out))
        return;
    if (left_out > 0)
        snprintf(aside, sizeof aside, " (%lu earlier not logged)", left_out);
    snprintf(line, sizeof line, "bad chain for \"%s\"%s: %s",
             leaf != NULL ? subject_of(subject, leaf) : subject, aside,
             rfc3779_error_message(fault));
    if (settings & LOG_TO_STDERR)
        print_line("", line);
    if (settings & LOG_TO_SYSLOG)
        syslog(LOG_WARNING, LINE_START "%s", line);
}
