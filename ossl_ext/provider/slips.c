/*
 * A provider cannot list the keys of its section; it can only ask whether one is set. So we ask for
 * every key in the default config file, and, as the section may come from another file, for every
 * near miss of our own keys. Neither can blame a key that is not in our section.
 */
#include "provider/slips.h"

#include "core/error.h"

#include <openssl/conf.h>
#include <openssl/err.h>

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    KEY_SIZE = 512 /* OpenSSL's limit */
};

static const struct setting *setting_named(const char *key)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        if (strcmp(key, known_settings[i].key) == 0)
            return &known_settings[i];
    return NULL;
}

static bool is_openssls(const char *key)
{
    static const char *const keys[] = {"module",         "activate",      "identity",
                                       "soft_load",      "provider-name", "openssl-version",
                                       "module-filename"};
    const char *dot = strchr(key, '.'); /* OpenSSL ignores what comes before it */

    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (strcmp(dot != NULL ? dot + 1 : key, keys[i]) == 0)
            return true;
    return false;
}

static bool check_absent(const struct section *section, const char *key, rfc3779_error **error)
{
    char quoted[QUOTED_SIZE];

    if (section_value(section, key) == NULL || setting_named(key) != NULL || is_openssls(key))
        return true;
    return FAIL(error, RFC3779_ERR_ARGUMENT,
                "unknown setting \"%s\"; there are replace-builtin, profile, issuer-check and "
                "reconsidered",
                quote(quoted, key, strlen(key)));
}

/* Asks for `key` with `removed` characters at `at` replaced by `inserted`. */
static bool check_edit(const struct section *section, const char *key, size_t at, size_t removed,
                       const char *inserted, rfc3779_error **error)
{
    char edited[KEY_SIZE];

    stpcpy(stpcpy(mempcpy(edited, key, at), inserted), key + at + removed);
    return check_absent(section, edited, error);
}

static bool check_edits_at(const struct section *section, const char *key, size_t at,
                           rfc3779_error **error)
{
    size_t left = strlen(key + at);
    bool ok = left == 0 || check_edit(section, key, at, 1, "", error);

    if (ok && left > 1)
        ok = check_edit(section, key, at, 2, (char[]){key[at + 1], key[at], '\0'}, error);
    for (const char *c = "abcdefghijklmnopqrstuvwxyz-_"; ok && *c != '\0'; c++)
        ok = check_edit(section, key, at, 0, (char[]){*c, '\0'}, error) &&
             (left == 0 || check_edit(section, key, at, 1, (char[]){*c, '\0'}, error));
    return ok;
}

static bool check_near_misses(const struct section *section, const char *key, rfc3779_error **error)
{
    char upper[KEY_SIZE];
    size_t size = strlen(key);
    bool ok = true;

    memcpy(upper, key, size + 1);
    for (size_t at = 0; ok && at <= size; at++) {
        if (key[at] >= 'a' && key[at] <= 'z')
            upper[at] = (char)(key[at] - 'a' + 'A');
        ok = check_edits_at(section, key, at, error) && check_absent(section, upper, error);
    }
    return ok;
}

/* Given `profile = rpki` and a section [rpki], OpenSSL passes on that section's keys instead. */
static bool check_not_expanded(const struct section *section, const CONF *conf,
                               const CONF_VALUE *line, rfc3779_error **error)
{
    const STACK_OF(CONF_VALUE) *named = NCONF_get_section(conf, line->value);
    bool expanded = sk_CONF_VALUE_num(named) == 0; /* an empty one leaves no trace */
    char text[KEY_SIZE];

    for (int i = 0; i < sk_CONF_VALUE_num(named); i++) {
        snprintf(text, sizeof text, "%s.%s", line->name, sk_CONF_VALUE_value(named, i)->name);
        expanded |= section_value(section, text) != NULL;
    }
    if (!expanded || section_value(section, line->name) != NULL)
        return true;
    return FAIL(error, RFC3779_ERR_ARGUMENT,
                "OpenSSL reads \"%s = %s\" as the section of that name; rename the section, or "
                "write the value in capitals",
                line->name, quote(text, line->value, strlen(line->value)));
}

static bool check_lines(const struct section *section, const CONF *conf, const char *name,
                        rfc3779_error **error)
{
    const STACK_OF(CONF_VALUE) *lines = NCONF_get_section(conf, name);
    bool ok = true;

    for (int i = 0; ok && i < sk_CONF_VALUE_num(lines); i++) {
        const CONF_VALUE *line = sk_CONF_VALUE_value(lines, i);

        ok = setting_named(line->name) != NULL ? check_not_expanded(section, conf, line, error)
                                               : check_absent(section, line->name, error);
    }
    return ok;
}

/* NULL if there is none to read. A pipe is left alone, as reading it again could block. */
static CONF *load_default_config(void)
{
    char *path = CONF_get1_default_config_file();
    struct stat status;
    CONF *conf = NULL;

    if (path != NULL && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        conf = NCONF_new(NULL);
    if (conf != NULL && NCONF_load(conf, path, NULL) <= 0) {
        NCONF_free(conf);
        conf = NULL;
    }
    OPENSSL_free(path);
    return conf;
}

static bool check_default_config(const struct section *section, rfc3779_error **error)
{
    ERR_set_mark();
    CONF *conf = load_default_config();
    STACK_OF(OPENSSL_CSTRING) *names = conf != NULL ? NCONF_get_section_names(conf) : NULL;
    bool ok = true;

    for (int i = 0; ok && i < sk_OPENSSL_CSTRING_num(names); i++)
        ok = check_lines(section, conf, sk_OPENSSL_CSTRING_value(names, i), error);
    sk_OPENSSL_CSTRING_free(names);
    NCONF_free(conf);
    ERR_pop_to_mark();
    return ok;
}

bool strays_check(const struct section *section, rfc3779_error **error)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        if (!check_near_misses(section, known_settings[i].key, error))
            return false;
    return check_default_config(section, error);
}
