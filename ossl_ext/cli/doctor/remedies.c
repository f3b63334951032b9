#include "cli/doctor/remedies.h"

#include "cli/base/memory.h"

#include <libgen.h>
#include <stdlib.h>

/* The root of the build tree if the command runs from one, or else NULL. */
static char *build_tree(void)
{
    char *command = realpath("/proc/self/exe", NULL);
    char *marker = format("%s/../../meson-info", command != NULL ? dirname(command) : "/dev/null");
    char *tree = realpath(marker, NULL);

    free(marker);
    free(command);
    return tree != NULL ? dirname(tree) : NULL;
}

char *line_for_module(const char *section)
{
    char *tree = build_tree();
    char *line = format("%s::module = \"%s%s\"", section, tree != NULL ? tree : "",
                        tree != NULL ? "/ossl_ext/provider/rfc3779.so" : INSTALLED_MODULE);

    free(tree);
    return line;
}

char *line_to_include(const char *role)
{
    char *tree = build_tree();
    char *line = format(".include %s/%s.cnf", tree != NULL ? tree : INSTALLED_FRAGMENTS, role);

    free(tree);
    return line;
}
