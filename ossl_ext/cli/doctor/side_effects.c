#include "cli/doctor/side_effects.h"

#include "cli/base/memory.h"
#include "cli/doctor/config_text.h"
#include "cli/doctor/remedies.h"

#include <string.h>

static const char default_provider[] = "the default provider";

/* What loading does, in words: each provider that is activated, and each other module that runs. */
struct effects {
    char **items;
    size_t count;
    bool counts_ours; /* as a provider, which ends OpenSSL's fallback to the default one */
    bool has_providers;
};

static bool has_effect(const struct effects *effects, const char *text)
{
    for (size_t i = 0; i < effects->count; i++)
        if (strcmp(effects->items[i], text) == 0)
            return true;
    return false;
}

/* Takes ownership of `text`. */
static void add_effect(struct effects *effects, char *text)
{
    if (has_effect(effects, text)) {
        free(text);
        return;
    }
    APPEND(effects->items, effects->count, text);
}

static void add_provider(const struct config *config, const struct named_provider *provider,
                         void *arg)
{
    struct effects *effects = arg;

    if (!config_activates(config, provider))
        return;
    effects->has_providers |= !provider->is_ours || effects->counts_ours;
    if (!provider->is_ours)
        add_effect(effects, text_new("the %s provider", provider->name));
}

static void add_effects(struct effects *effects, const struct config *config, const char *start_key)
{
    const STACK_OF(CONF_VALUE) *modules = config_modules(config, start_key);

    config_each_provider(config, start_key, add_provider, effects);
    for (int i = 0; i < sk_CONF_VALUE_num(modules); i++) {
        const CONF_VALUE *line = sk_CONF_VALUE_value(modules, i);

        if (!names_providers(line))
            add_effect(effects, text_new("\"%s = %s\"", line->name, line->value));
    }
}

static void add_fallback(struct effects *effects)
{
    if (!effects->has_providers)
        add_effect(effects, text_new("%s", default_provider));
}

static void clear(struct effects *effects)
{
    for (size_t i = 0; i < effects->count; i++)
        free(effects->items[i]);
    free(effects->items);
}

/*
 * Returns the effects that `others` lacks as one text, or NULL if there are none. The caller frees
 * the result.
 */
static char *difference(const struct effects *effects, const struct effects *others)
{
    struct buffer text = {0};

    for (size_t i = 0; i < effects->count; i++)
        if (!has_effect(others, effects->items[i]))
            text_print(&text, "%s%s", text.size > 0 ? " and " : "", effects->items[i]);
    return text.size > 0 ? text_finish(&text) : NULL;
}

struct comparison {
    const struct config *with, *without;
    const char *start_key, *who;
    struct report *report;
};

static void report_loss(const struct comparison *in, const char *lost)
{
    const char *before = config_value(in->without, "default", in->start_key);
    const char *now = config_value(in->with, "default", in->start_key);

    if (before == NULL || now == NULL || strcmp(before, now) == 0) {
        report_add(in->report, GRADE_FAILED, "default provider",
                   "it is lost for %s, as naming any provider stops it from loading by itself",
                   in->who);
        report_remedy(in->report, in->with->path, line_to_load(in->with, now, "verify"));
        return;
    }
    char *load = line_to_load(in->with, before, "verify");

    report_add(in->report, GRADE_FAILED, "config",
               "%s loses %s, as the .include replaces \"%s = %s\"", in->who, lost, in->start_key,
               before);
    report_remedy(in->report, in->with->path,
                  text_new("default::%s = %s\n%s", in->start_key, before, load));
    free(load);
}

static void report_gain(const struct comparison *in, const char *gained)
{
    char *lines =
        strcmp(gained, default_provider) == 0 ? lines_to_load_alone(in->with, in->start_key) : NULL;

    report_add(in->report, GRADE_FAILED, "config",
               "the .include gives %s %s, which the config leaves out", in->who, gained);
    if (lines != NULL)
        report_remedy(in->report, in->with->path, lines);
}

/* `earlier` was loaded before, or is NULL. Returns whether anything was reported. */
static bool compare(const struct comparison *in, const struct config *earlier, bool minds_losses)
{
    struct effects with = {.counts_ours = true};
    struct effects without = {.counts_ours = false};

    if (earlier != NULL) {
        add_effects(&with, earlier, in->start_key);
        add_effects(&without, earlier, in->start_key);
    }
    add_effects(&with, in->with, in->start_key);
    add_effects(&without, in->without, in->start_key);
    add_fallback(&with);
    add_fallback(&without);
    char *lost = minds_losses ? difference(&without, &with) : NULL;
    char *gained = difference(&with, &without);
    bool differs = lost != NULL || gained != NULL;

    if (lost != NULL)
        report_loss(in, lost);
    else if (gained != NULL)
        report_gain(in, gained);
    free(lost);
    free(gained);
    clear(&with);
    clear(&without);
    return differs;
}

static void compare_config(const struct config *config, const struct config *earlier,
                           struct report *report)
{
    char *relative;
    struct config without = {config->path,
                             .conf = config_without_fragments(config->path, &relative)};
    struct comparison for_openssl = {config, &without, "openssl_conf", "OpenSSL", report};

    if (relative != NULL)
        report_add(report, GRADE_WARNING, "config",
                   ".include %s is a relative path, so a program that runs in another "
                   "directory does not load the provider",
                   relative);
    if (without.conf == NULL || config_value(&without, "rfc3779_default_provider", "activate")) {
        report_add(report, GRADE_WARNING, "config",
                   "what the .include changes in %s could not be worked out", config->path);
    } else {
        /* A server that gets this config in OPENSSL_CONF does not load the earlier one. */
        if (!compare(&for_openssl, earlier, true) && earlier != NULL)
            compare(&for_openssl, NULL, false);
        compare(&(struct comparison){config, &without, "nodejs_conf", "Node", report}, NULL, true);
    }
    config_clear(&without);
    free(relative);
}

void report_side_effects(const struct configs *configs, struct report *report)
{
    for (size_t i = 0; i < configs->count; i++)
        if (configs->each[i].conf != NULL)
            compare_config(&configs->each[i], i > 0 ? &configs->each[i - 1] : NULL, report);
}
