/* The subcommands, and the options that they share. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

/* In rising order of gravity. */
enum status {
    EXIT_GOOD = 0,
    EXIT_NEGATIVE = 1,
    EXIT_TROUBLE = 2
};

enum option {
    OPT_HELP,
    OPT_JSON,
    OPT_VERBOSE,
    OPT_CONFIG,
    OPT_CONFIG_FILE,
    OPT_DER,
    OPT_RECONSIDERED,
    OPT_PROFILE,
    OPT_CAFILE,
    OPT_UNTRUSTED,
    OPT_ATTIME,
    OPT_HOLDS,
    OPT_COLUMN,
    OPTIONS
};

struct words {
    const char **items;
    size_t count;
};

struct arguments {
    struct words given[OPTIONS]; /* each use of each option: its value, or its name */
    struct words paths;
    unsigned policy; /* from -profile and -reconsidered */
};

struct command {
    const char *name, *summary, *help;
    unsigned options; /* one bit for each */
    size_t fewest_paths, most_paths;
    enum status (*run)(const struct arguments *arguments);
};

extern const struct command show_command, verify_command, lint_command, encode_command,
    diff_command, doctor_command;

/* Complains and returns false on bad usage. Either way the result needs arguments_clear(). */
bool arguments_parse(const struct command *command, char **argv, struct arguments *out);
void arguments_clear(struct arguments *arguments);

/* The option's value, or NULL if it was not given. */
static inline const char *option(const struct arguments *arguments, enum option which)
{
    return arguments->given[which].count > 0 ? arguments->given[which].items[0] : NULL;
}

/* The word without its one or two dashes, or NULL if it is no option. */
const char *option_name(const char *word);

#endif
