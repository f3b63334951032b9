/* A config file as OpenSSL reads it, and what it asks of our provider. */
#ifndef CLI_DOCTOR_CONFIG_H
#define CLI_DOCTOR_CONFIG_H

#include "cli/doctor/report.h"

#include <openssl/conf.h>

struct named_provider {
    const char *name, *section;
};

struct config {
    const char *path;
    CONF *conf; /* NULL if it could not be read */
    struct named_provider *providers;
    size_t provider_count;
};

/* Reports why it cannot be read. Only a file that is not `required` may be missing. */
void config_read(struct config *config, const char *path, bool required, struct report *report);
void config_clear(struct config *config);

/* Runs its modules, as `openssl` would, and reports if OpenSSL refuses. */
void config_apply(const struct config *config, struct report *report);

/* Whether it is easy-rsa's. If so, the variables that easy-rsa sets for it get stand-ins. */
bool prepare_for_easy_rsa(const char *path);

/* Only in that section: NCONF_get_string() would fall back on [default]. NULL if it is not there.
 */
const char *config_value(const struct config *config, const char *section, const char *key);

/* Calls `visit` for each line of each section. */
typedef void line_fn(const CONF_VALUE *line, void *arg);
void config_each_line(const struct config *config, line_fn *visit, void *arg);

/* The first line whose key starts so, or NULL. */
const CONF_VALUE *config_find(const struct config *config, const char *key_start);

/* Whether a program that starts from `key`, such as nodejs_conf, gets our provider. */
bool config_serves(const struct config *config, const char *key);

#endif
