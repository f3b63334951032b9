#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/command.h"

#include <rfc3779/rfc3779.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    bool takes_value, repeats;
} known[OPTIONS] = {
    [OPT_HELP] = {"help", false, true},
    [OPT_JSON] = {"json", false, true},
    [OPT_VERBOSE] = {"verbose", false, true},
    [OPT_CONFIG] = {"config", false, true},
    [OPT_CONFIG_FILE] = {"config", true, false},
    [OPT_DER] = {"der", false, true},
    [OPT_RECONSIDERED] = {"reconsidered", false, true},
    [OPT_PROFILE] = {"profile", true, false},
    [OPT_CAFILE] = {"CAfile", true, true},
    [OPT_UNTRUSTED] = {"untrusted", true, true},
    [OPT_ATTIME] = {"attime", true, false},
    [OPT_HOLDS] = {"holds", true, true},
    [OPT_COLUMN] = {"column", true, false},
};

const char *option_name(const char *word)
{
    if (word[0] != '-' || word[1] == '\0')
        return NULL;
    return strcmp(word, "-h") == 0 ? "help" : word + (word[1] == '-' ? 2 : 1);
}

static void add_word(struct words *words, const char *word)
{
    words->items = with_room(words->items, words->count, sizeof *words->items);
    words->items[words->count++] = word;
}

static enum option find_option(const struct command *command, const char *name, size_t size)
{
    unsigned accepted = command->options | 1U << OPT_HELP;

    for (enum option each = 0; each < OPTIONS; each++)
        if ((accepted & 1U << each) && strlen(known[each].name) == size &&
            strncmp(known[each].name, name, size) == 0)
            return each;
    return OPTIONS;
}

/* Returns how many words it took, or 0. */
static int take_option(const struct command *command, char **argv, struct arguments *out)
{
    const char *name = option_name(argv[0]);
    size_t size = strcspn(name, "=");
    enum option which = find_option(command, name, size);
    bool attached = name[size] == '=';

    if (which == OPTIONS || (attached && !known[which].takes_value)) {
        complain("unknown option %s; see rfc3779 %s -help", argv[0], command->name);
        return 0;
    }
    if (!known[which].repeats && out->given[which].count > 0) {
        complain("-%s is given twice", known[which].name);
        return 0;
    }
    if (!known[which].takes_value || attached) {
        add_word(&out->given[which], attached ? name + size + 1 : name);
        return 1;
    }
    if (argv[1] == NULL) {
        complain("-%s needs a value", known[which].name);
        return 0;
    }
    add_word(&out->given[which], argv[1]);
    return 2;
}

static bool read_policy(struct arguments *out)
{
    const char *profile = option(out, OPT_PROFILE);

    out->policy = option(out, OPT_RECONSIDERED) ? RFC3779_RECONSIDERED : 0;
    if (profile == NULL || strcasecmp(profile, "standard") == 0 ||
        strcasecmp(profile, "default") == 0)
        return true;
    if (strcasecmp(profile, "strict") == 0)
        out->policy |= RFC3779_STRICT;
    else if (strcasecmp(profile, "rpki") == 0)
        out->policy |= RFC3779_RPKI;
    else
        return complain("-profile is \"%s\", and must be standard, strict or rpki", profile);
    return true;
}

bool arguments_parse(const struct command *command, char **argv, struct arguments *out)
{
    bool only_paths = false;

    *out = (struct arguments){0};
    for (int taken = 1; *argv != NULL; argv += taken) {
        taken = 1;
        if (only_paths || option_name(*argv) == NULL)
            add_word(&out->paths, *argv);
        else if (strcmp(*argv, "--") == 0)
            only_paths = true;
        else if ((taken = take_option(command, argv, out)) == 0)
            return false;
    }
    if (option(out, OPT_HELP))
        return true;
    if (out->paths.count < command->fewest_paths || out->paths.count > command->most_paths)
        return complain("too %s files; see rfc3779 %s -help",
                        out->paths.count < command->fewest_paths ? "few" : "many", command->name);
    return read_policy(out);
}

void arguments_clear(struct arguments *arguments)
{
    for (enum option each = 0; each < OPTIONS; each++)
        free(arguments->given[each].items);
    free(arguments->paths.items);
}
