#include "cli/doctor/settings.h"

#include "cli/base/memory.h"
#include "cli/doctor/remedies.h"
#include "cli/doctor/settings_trials.h"
#include "cli/input/constraints_files.h"
#include "provider/keys.h"

#include <string.h>

struct evidence {
    const struct configs *configs;
    struct observed observed;
    struct report *report;
};

struct constraints_trial {
    struct report *report;
    size_t files, applied;
};

static void try_constraints_file(const char *path, bool has_rules, void *arg)
{
    struct constraints_trial *trial = arg;

    trial->files++;
    trial->applied += !has_rules || applies_constraints(path);
    if (!has_rules)
        report_add(trial->report, GRADE_WARNING, "constraints",
                   "%s has no rules, so it constrains nothing", path);
}

static bool constraints_are_in_effect(const struct evidence *in, const char *folder)
{
    struct constraints_trial trial = {in->report, 0, 0};

    each_constraints_file(folder, try_constraints_file, &trial);
    return trial.files > 0 && trial.applied == trial.files;
}

/*
 * OpenSSL does not tell a provider where the config is, so each program looks from where it runs.
 */
static void warn_of_relative_folder(const struct evidence *in, const struct config *config,
                                    const struct named_provider *provider)
{
    const char *folder = config_value(config, provider->section, "constraints");
    char *whole = folder != NULL && folder[0] != '/' ? realpath(folder, NULL) : NULL;

    if (whole == NULL)
        return;
    report_add(in->report, GRADE_WARNING, "constraints",
               "%s is a relative path, so the provider fails to load in a program that runs "
               "in another directory",
               folder);
    report_remedy(in->report, config->path,
                  text_new("%s::constraints = \"%s\"", provider->section, whole));
    free(whole);
}

static bool is_in_effect(const struct evidence *in, enum key key, const char *value)
{
    const struct setting *setting = &known_settings[key];
    const struct choice *asked = choice_named(setting, value);

    if (key == KEY_CONSTRAINTS)
        return constraints_are_in_effect(in, value);
    if (asked == NULL)
        return false;
    if (asked->flags != 0)
        return (in->observed.settings & asked->flags) != 0;
    /* `replace-builtin = no` is met whichever handlers are in effect. */
    return key == KEY_REPLACE_BUILTIN ||
           choice_in(setting, in->observed.settings) == setting->choices[0].value;
}

/* The provider of that name in the config that was loaded before this one, or NULL. */
static const struct named_provider *earlier_load(const struct evidence *in,
                                                 const struct config *config, const char *name)
{
    const struct config *first = &in->configs->each[0];

    for (size_t i = 0; config != first && i < first->provider_count; i++)
        if (strcmp(first->providers[i].name, name) == 0)
            return &first->providers[i];
    return NULL;
}

/* A trial cannot tell one folder of constraints from another for the same keys. */
static bool is_ignored_folder(const struct evidence *in, const struct config *config,
                              const struct named_provider *provider, enum key key,
                              const char *value)
{
    const struct named_provider *earlier = earlier_load(in, config, provider->name);

    if (key != KEY_CONSTRAINTS || earlier == NULL)
        return false;
    const char *loaded = config_value(&in->configs->each[0], earlier->section, "constraints");

    return loaded == NULL || strcmp(loaded, value) != 0;
}

static void explain_setting(const struct evidence *in, const struct config *config,
                            const struct named_provider *provider, enum key key, const char *value)
{
    const char *name = known_settings[key].key;

    if (earlier_load(in, config, provider->name) != NULL) {
        report_add(in->report, GRADE_FAILED, name,
                   "%s is not in effect: %s has loaded a provider named %s before, and OpenSSL "
                   "ignores the second",
                   value, in->configs->each[0].path, provider->name);
        report_remedy(in->report, config->path,
                      config_value(config, provider->section, "module") != NULL ||
                              key != KEY_REPLACE_BUILTIN
                          ? text_new("%s::identity = %s-2", provider->section, provider->name)
                          : line_to_include("ca"));
    } else if (key == KEY_ISSUER_CHECK && !in->observed.creates) {
        report_add(in->report, GRADE_FAILED, name,
                   "%s is not in effect, as OpenSSL's own handlers create the extensions", value);
        report_remedy(in->report, config->path,
                      text_new("%s::replace-builtin = yes", provider->section));
    } else if (key == KEY_CONSTRAINTS) {
        report_add(in->report, GRADE_FAILED, name,
                   "a file in %s rules out nothing, or has a key that this OpenSSL cannot try",
                   value);
    } else {
        report_add(in->report, GRADE_FAILED, name, "%s is not in effect%s", value,
                   in->configs->each[0].provider_count + in->configs->each[1].provider_count > 1
                       ? "; where loads differ, the stricter setting holds"
                       : "");
    }
}

static void judge_config(const struct evidence *in, const struct config *config)
{
    for (size_t i = 0; i < config->provider_count; i++) {
        for (enum key key = 0; key < KEYS; key++) {
            const char *value =
                config_value(config, config->providers[i].section, known_settings[key].key);

            if (value != NULL &&
                !is_ignored_folder(in, config, &config->providers[i], key, value) &&
                is_in_effect(in, key, value))
                report_add(in->report, GRADE_OK, known_settings[key].key, "%s is in effect", value);
            else if (value != NULL)
                explain_setting(in, config, &config->providers[i], key, value);
        }
        warn_of_relative_folder(in, config, &config->providers[i]);
    }
}

void judge_settings(const struct configs *configs, struct observed observed, struct report *report)
{
    for (size_t i = 0; i < configs->count; i++)
        judge_config(&(struct evidence){configs, observed, report}, &configs->each[i]);
}
