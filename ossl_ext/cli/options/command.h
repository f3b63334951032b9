/* The subcommands, and the options that they share. */
#ifndef CLI_OPTIONS_COMMAND_H
#define CLI_OPTIONS_COMMAND_H

#include "cli/base/status.h"
#include "cli/lists/columns.h"

#include <rfc3779/set.h>

#include <stdbool.h>
#include <stddef.h>

#define EACH_OPTION(X)                                                                             \
    X(OPT_HELP, "help", NO_VALUE)                                                                  \
    X(OPT_JSON, "json", NO_VALUE)                                                                  \
    X(OPT_VERBOSE, "verbose", NO_VALUE)                                                            \
    X(OPT_CONFIG, "config", NO_VALUE)                                                              \
    X(OPT_CONFIG_FILE, "config", ONE_VALUE)                                                        \
    X(OPT_DER, "der", NO_VALUE)                                                                    \
    X(OPT_RECONSIDERED, "reconsidered", NO_VALUE)                                                  \
    X(OPT_PROFILE, "profile", ONE_VALUE)                                                           \
    X(OPT_CAFILE, "CAfile", MANY_VALUES)                                                           \
    X(OPT_UNTRUSTED, "untrusted", MANY_VALUES)                                                     \
    X(OPT_ATTIME, "attime", ONE_VALUE)                                                             \
    X(OPT_HOLDS, "holds", MANY_VALUES)                                                             \
    X(OPT_TAL, "tal", MANY_VALUES)                                                                 \
    X(OPT_CRLFILE, "CRLfile", MANY_VALUES)                                                         \
    X(OPT_CRL_CHECK, "crl_check", NO_VALUE)                                                        \
    X(OPT_CRL_CHECK_ALL, "crl_check_all", NO_VALUE)                                                \
    X(OPT_PARTIAL_CHAIN, "partial_chain", NO_VALUE)                                                \
    X(OPT_ISSUER, "issuer", ONE_VALUE)                                                             \
    X(OPT_OVERLAPPING, "overlapping", MANY_VALUES)                                                 \
    X(OPT_CONSTRAINTS, "constraints", ONE_VALUE)                                                   \
    X(OPT_TYPE, "type", ONE_VALUE)                                                                 \
    X(OPT_LEAF, "leaf", NO_VALUE)                                                                  \
    X(OPT_QUIET, "quiet", NO_VALUE)                                                                \
    X(OPT_JOBS, "jobs", ONE_VALUE)                                                                 \
    X(OPT_PREFIXES, "prefixes", NO_VALUE)                                                          \
    X(OPT_COLUMN, "column", MANY_VALUES)                                                           \
    X(OPT_END, "end", ONE_VALUE)                                                                   \
    X(OPT_MASK, "mask", ONE_VALUE)                                                                 \
    X(OPT_COUNT, "count", ONE_VALUE)                                                               \
    X(OPT_SINGLE, "single", NO_VALUE)

#define NAME_OPTION(which, name, takes) which,
enum option {
    EACH_OPTION(NAME_OPTION) OPTIONS
};

#define BIT(option) (UINT64_C(1) << (option))

/* For the commands that read lists. */
#define LIST_OPTIONS                                                                               \
    (BIT(OPT_COLUMN) | BIT(OPT_END) | BIT(OPT_MASK) | BIT(OPT_COUNT) | BIT(OPT_SINGLE))
#define LIST_HELP                                                                                  \
    "In a table, C is a column's header or its number from 1:\n"                                   \
    "  -column C  read this column; may be repeated\n"                                             \
    "  -end C     the first -column has the start of a range, and this its end\n"                  \
    "  -mask C    or this its netmask or prefix length\n"                                          \
    "  -count C   or this how many addresses or numbers it has\n"                                  \
    "  -single    no address or AS number is the start of a range\n\n"

struct words {
    const char **items;
    size_t count;
};

struct arguments {
    struct words given[OPTIONS]; /* each use of each option: its value, or its name */
    struct words paths;
    unsigned policy; /* from -profile and -reconsidered */
    unsigned jobs;
    struct columns columns;
};

struct command {
    const char *name, *summary, *help;
    uint64_t options; /* one bit for each */
    size_t fewest_paths, most_paths;
    enum status (*run)(const struct arguments *arguments);
};

extern const struct command show_command, verify_command, lint_command, encode_command,
    diff_command, doctor_command;

/* Prints an error and returns false on bad usage. Either way the result needs arguments_clear(). */
bool arguments_parse(const struct command *command, char **argv, struct arguments *out);
void arguments_clear(struct arguments *arguments);

/* The option's value, or NULL if it was not given. */
static inline const char *option(const struct arguments *arguments, enum option which)
{
    return arguments->given[which].count > 0 ? arguments->given[which].items[0] : NULL;
}

/*
 * Stores what all uses of an option list, or NULL if there are none. Complains if they are no list.
 */
bool resources_of_option(const struct arguments *arguments, enum option which, rfc3779_set **out);

/* The word without its one or two dashes, or NULL if it is no option. */
const char *option_name(const char *word);

#endif
