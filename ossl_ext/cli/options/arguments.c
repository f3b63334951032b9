#include "cli/base/memory.h"
#include "cli/base/nearest.h"
#include "cli/base/output.h"
#include "cli/base/parallel.h"
#include "cli/base/pieces.h"
#include "cli/base/sets.h"
#include "cli/options/command.h"
#include "provider/keys.h"

#include <rfc3779/rfc3779.h>

#include <stdlib.h>
#include <string.h>

enum {
    MOST_JOBS = 1024
};

#define DESCRIBE_OPTION(which, name, takes) [which] = {name, takes},
static const struct {
    const char *name;
    enum {
        NO_VALUE,
        ONE_VALUE,
        MANY_VALUES
    } takes;
} known[OPTIONS] = {EACH_OPTION(DESCRIBE_OPTION)};

const char *option_name(const char *word)
{
    if (word[0] != '-' || word[1] == '\0')
        return NULL;
    return strcmp(word, "-h") == 0 ? "help" : word + (word[1] == '-' ? 2 : 1);
}

static void add_word(struct words *words, const char *word)
{
    APPEND(words->items, words->count, word);
}

static bool accepts(const struct command *command, enum option which)
{
    return ((command->options | BIT(OPT_HELP)) & BIT(which)) != 0;
}

static enum option find_option(const struct command *command, const char *name, size_t size)
{
    for (enum option each = 0; each < OPTIONS; each++)
        if (accepts(command, each) && strlen(known[each].name) == size &&
            strncmp(known[each].name, name, size) == 0)
            return each;
    return OPTIONS;
}

static void complain_of_option(const struct command *command, const char *word)
{
    char *name = or_exit(strndup(option_name(word), strcspn(option_name(word), "=")));
    struct nearest nearest = {.typed = name};

    for (enum option each = 0; each < OPTIONS; each++)
        if (accepts(command, each))
            nearest_consider(&nearest, known[each].name);
    if (nearest.word != NULL)
        complain("unknown option %s; did you mean -%s?", word, nearest.word);
    else
        complain("unknown option %s; see rfc3779 %s -help", word, command->name);
    free(name);
}

/* Returns how many words it took, or 0. */
static int take_option(const struct command *command, char **argv, struct arguments *out)
{
    const char *name = option_name(argv[0]);
    size_t size = strcspn(name, "=");
    enum option which = find_option(command, name, size);
    bool attached = name[size] == '=';

    if (which == OPTIONS || (attached && known[which].takes == NO_VALUE)) {
        complain_of_option(command, argv[0]);
        return 0;
    }
    if (known[which].takes == ONE_VALUE && out->given[which].count > 0) {
        complain("-%s is given twice", known[which].name);
        return 0;
    }
    if (known[which].takes == NO_VALUE || attached) {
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
    const struct setting *setting = &known_settings[KEY_PROFILE];
    const char *profile = option(out, OPT_PROFILE);
    const struct choice *choice =
        profile != NULL ? choice_named(setting, profile) : setting->choices;

    if (choice == NULL)
        return complain("-profile is \"%s\", and must be %s", profile, setting->expected);
    out->policy = choice->flags | (option(out, OPT_RECONSIDERED) ? RFC3779_RECONSIDERED : 0U);
    return true;
}

static bool read_jobs(struct arguments *out)
{
    const char *text = option(out, OPT_JOBS);
    char *end = NULL;
    unsigned long jobs = text != NULL ? strtoul(text, &end, 10) : usable_cores();

    out->jobs = (unsigned)jobs;
    return text == NULL || (*end == '\0' && jobs >= 1 && jobs <= MOST_JOBS) ||
           complain("-jobs is \"%s\", and must be from 1 to %d", text, MOST_JOBS);
}

static bool read_columns(struct arguments *out)
{
    static const enum option options[] = {
        [BOUND_END] = OPT_END, [BOUND_MASK] = OPT_MASK, [BOUND_COUNT] = OPT_COUNT};
    struct columns *columns = &out->columns;

    *columns = (struct columns){out->given[OPT_COLUMN].items, out->given[OPT_COLUMN].count,
                                .single = option(out, OPT_SINGLE) != NULL};
    for (enum bound bound = BOUND_END; bound <= BOUND_COUNT; bound++) {
        if (option(out, options[bound]) == NULL)
            continue;
        if (columns->count == 0 || columns->bound != BOUND_NONE)
            return complain(
                "one of -end, -mask and -count goes with a -column that names the start");
        columns->bound = bound;
        columns->bound_name = option(out, options[bound]);
    }
    return true;
}

bool resources_of_option(const struct arguments *arguments, enum option which, rfc3779_set **out)
{
    bool ok = true;

    *out = NULL;
    for (size_t i = 0; ok && i < arguments->given[which].count; i++) {
        rfc3779_error *error = NULL;
        rfc3779_set *set = rfc3779_set_from_text(arguments->given[which].items[i], &error);
        rfc3779_set *before = *out;

        ok = (rfc3779_set_count(set) > 0 && !inherits(set)) ||
             complain("-%s: %s", known[which].name,
                      error != NULL ? rfc3779_error_message(error)
                                    : "needs addresses or numbers, and no \"inherit\"");
        *out = ok ? or_exit(rfc3779_set_union(set, before != NULL ? before : set, NULL)) : NULL;
        rfc3779_set_free(before);
        rfc3779_set_free(set);
        rfc3779_error_free(error);
    }
    return ok;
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
    if (option(out, OPT_PREFIXES))
        print_as_prefixes();
    return read_policy(out) && read_jobs(out) && read_columns(out);
}

void arguments_clear(struct arguments *arguments)
{
    for (enum option each = 0; each < OPTIONS; each++)
        free(arguments->given[each].items);
    free(arguments->paths.items);
}
