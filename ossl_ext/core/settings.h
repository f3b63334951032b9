/* What is in effect for the whole process, as plain data. provider/ writes it. */
#ifndef CORE_SETTINGS_H
#define CORE_SETTINGS_H

#include <rfc3779/error.h>

/* These share one word with the public policy flags and handler options. */
enum {
    POLICY_FLAGS = RFC3779_STRICT | RFC3779_RPKI | RFC3779_RECONSIDERED,
    LOG_TO_STDERR = 0x1000,
    LOG_TO_SYSLOG = 0x2000,
    CONSTRAINED = 0x4000,
    PEER_ADDRESS = 0x8000,
    ENFORCING = 0x10000,
    MISCONFIGURED = 0x20000 /* a load has failed, so resources are refused rather than unchecked */
};

enum {
    CAUSE_SIZE = 512
};

unsigned settings_get(void);
void settings_set(unsigned settings);

/* Records why the provider failed to load. */
void settings_set_cause(const char *cause);

/* The error for whatever is refused under MISCONFIGURED. */
rfc3779_error *settings_failure(void);

#endif
