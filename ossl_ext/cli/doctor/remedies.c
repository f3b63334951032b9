#include "cli/doctor/remedies.h"

#include "cli/base/memory.h"

#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

/* The root of the build tree if the command runs from one, or else NULL. */
static char *build_tree(void)
{
    char *command = realpath("/proc/self/exe", NULL);
    char *marker =
        text_new("%s/../../meson-info", command != NULL ? dirname(command) : "/dev/null");
    char *tree = realpath(marker, NULL);

    free(marker);
    free(command);
    return tree != NULL ? dirname(tree) : NULL;
}

char *line_for_module(const char *section)
{
    char *tree = build_tree();
    char *module = text_new("%s%s", tree != NULL ? tree : "",
                            tree != NULL ? "/ossl_ext/provider/rfc3779.so" : INSTALLED_MODULE);
    char *line =
        access(module, R_OK) == 0 ? text_new("%s::module = \"%s\"", section, module) : NULL;

    free(module);
    free(tree);
    return line;
}

char *line_to_include(const char *role)
{
    char *tree = build_tree();
    char *line = text_new(".include %s/%s.cnf", tree != NULL ? tree : INSTALLED_FRAGMENTS, role);

    free(tree);
    return line;
}

static const char *const roles[] = {"ca", "verify", NULL};

static bool includes(const struct config *config, const char *role)
{
    char *section = text_new("rfc3779_%s", role);
    bool found = config_value(config, section, "module") != NULL;

    free(section);
    return found;
}

char *line_to_load(const struct config *config, const char *start, const char *role)
{
    for (const char *const *each = roles; start != NULL && *each != NULL; each++)
        if (includes(config, *each))
            return text_new("%s::providers.rfc3779_%s = rfc3779_%s_providers", start, *each, *each);
    return line_to_include(role);
}

char *lines_to_load_alone(const struct config *config, const char *start_key)
{
    const STACK_OF(CONF_VALUE) *modules = config_modules(config, start_key);
    struct buffer lines = {0};

    for (int i = 0; i < sk_CONF_VALUE_num(modules); i++) {
        const CONF_VALUE *line = sk_CONF_VALUE_value(modules, i);
        char role[8];

        if (sscanf(line->value, "rfc3779_%7[a-z]_providers", role) == 1 && includes(config, role))
            text_print(&lines, "%s%s::%s = rfc3779_%s_alone", lines.size > 0 ? "\n" : "",
                       line->section, line->name, role);
    }
    return lines.size > 0 ? text_finish(&lines) : NULL;
}
