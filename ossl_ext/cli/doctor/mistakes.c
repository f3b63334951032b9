#include "cli/doctor/mistakes.h"

#include "cli/base/memory.h"
#include "cli/base/nearest.h"
#include "cli/doctor/remedies.h"
#include "cli/input/walk.h"
#include "provider/keys.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

struct config_check {
    const struct config *config;
    struct report *report;
};

static const char *const openssls_keys[] = {"module", "activate", "identity", "soft_load", NULL};

static bool is_among(const char *word, const char *const *words)
{
    while (*words != NULL && strcmp(word, *words) != 0)
        words++;
    return *words != NULL;
}

static void report_unknown_key(const struct config_check *in, const CONF_VALUE *line)
{
    struct nearest nearest = {.typed = line->name};

    for (enum key key = 0; key < KEYS; key++)
        nearest_consider(&nearest, known_settings[key].key);
    for (const char *const *key = openssls_keys; *key != NULL; key++)
        nearest_consider(&nearest, *key);
    report_add(in->report, GRADE_FAILED, "config", "[%s] has the unknown key \"%s\", which must go",
               line->section, line->name);
    if (nearest.word != NULL)
        report_remedy(in->report, in->config->path,
                      text_new("%s::%s = %s", line->section, nearest.word, line->value));
}

/* Values may be in any letter case, and the names of sections may not. */
static void report_expanded(const struct config_check *in, const CONF_VALUE *line,
                            const struct setting *setting)
{
    const struct choice *choice =
        setting->expected != NULL ? choice_named(setting, line->value) : NULL;
    char *value = choice != NULL ? text_new("%s", choice_in(setting, choice->flags))
                                 : text_new("%s/", line->value);

    if (choice != NULL && NCONF_get_section(in->config->conf, value) != NULL)
        for (char *at = value; *at != '\0'; at++)
            *at = (char)toupper((unsigned char)*at);
    report_add(in->report, GRADE_FAILED, "config",
               "OpenSSL reads \"%s = %s\" as the section [%s], and not as a setting", line->name,
               line->value, line->value);
    report_remedy(in->report, in->config->path,
                  text_new("%s::%s = %s", line->section, line->name, value));
    free(value);
}

static void check_own_line(const struct config_check *in, const CONF_VALUE *line)
{
    const struct setting *setting = setting_named(line->name);
    const char *dot = strchr(line->name, '.');

    if (setting != NULL && NCONF_get_section(in->config->conf, line->value) != NULL)
        report_expanded(in, line, setting);
    else if (setting == NULL && !is_among(dot != NULL ? dot + 1 : line->name, openssls_keys))
        report_unknown_key(in, line);
}

/* The setting that a key names, also with an underscore, in capitals, or after a dot. */
static const struct setting *setting_meant_by(const char *name)
{
    char *key = text_new("%s", strrchr(name, '.') != NULL ? strrchr(name, '.') + 1 : name);

    for (char *at = key; *at != '\0'; at++)
        *at = (char)(*at == '_' ? '-' : tolower((unsigned char)*at));
    const struct setting *setting = setting_named(key);

    free(key);
    return setting;
}

/* Other programs have keys such as `log` and `profile` too, but hardly with our values. */
static bool is_surely_ours(const CONF_VALUE *line, const struct setting *setting)
{
    if (strchr(setting->key, '-') || strstr(line->section, "rfc3779") ||
        strstr(line->name, "rfc3779"))
        return true;
    return setting->expected != NULL ? choice_named(setting, line->value) != NULL
                                     : strchr(line->value, '/') != NULL || is_folder(line->value);
}

static void check_stray_line(const struct config_check *in, const CONF_VALUE *line)
{
    const struct config *config = in->config;
    const struct setting *setting = setting_meant_by(line->name);

    if (setting == NULL)
        return;
    report_add(in->report, is_surely_ours(line, setting) ? GRADE_FAILED : GRADE_WARNING, "config",
               "%s is set in [%s], which no provider reads", line->name, line->section);
    if (config->provider_count > 0 && is_surely_ours(line, setting))
        report_remedy(
            in->report, config->path,
            text_new("%s::%s = %s", config->providers[0].section, setting->key, line->value));
}

static void check_line(const CONF_VALUE *line, void *arg)
{
    const struct config_check *in = arg;

    for (size_t i = 0; i < in->config->provider_count; i++) {
        if (strcmp(in->config->providers[i].section, line->section) == 0) {
            check_own_line(in, line);
            return;
        }
    }
    check_stray_line(in, line);
}

/* Returns the path at which OpenSSL looks for the module. The caller frees the result. */
static char *module_path(const struct config *config, const struct named_provider *provider)
{
    const char *module = config_value(config, provider->section, "module");
    const char *folder = getenv("OPENSSL_MODULES");

    if (module != NULL && module[0] == '/')
        return text_new("%s", module);
    return text_new("%s/%s%s", folder != NULL ? folder : OPENSSL_info(OPENSSL_INFO_MODULES_DIR),
                    module != NULL ? module : provider->name, module != NULL ? "" : ".so");
}

static void check_provider(const struct config_check *in, const struct named_provider *provider)
{
    char *module = module_path(in->config, provider);

    if (access(module, R_OK) != 0) {
        report_add(in->report, GRADE_FAILED, "config", "the module %s is missing", module);
        char *line = line_for_module(provider->section);

        if (line != NULL)
            report_remedy(in->report, in->config->path, line);
    }
    if (!config_activates(in->config, provider)) {
        report_add(in->report, GRADE_FAILED, "config", "[%s] does not activate the provider",
                   provider->section);
        report_remedy(in->report, in->config->path,
                      text_new("%s::activate = 1", provider->section));
    }
    free(module);
}

void report_mistakes(const struct config *config, struct report *report)
{
    struct config_check check = {config, report};

    for (size_t i = 0; i < config->provider_count; i++)
        check_provider(&check, &config->providers[i]);
    config_each_line(config, check_line, &check);
}
