#include "cli/base/json.h"
#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/pieces.h"
#include "cli/input/list_or_cert.h"
#include "cli/options/command.h"
#include "cli/print/resources.h"

#include <string.h>

/* Set operations cannot compare "inherit" with entries, so the two are compared separately. */
struct side {
    rfc3779_set *listed, *inherited;
};

static struct side split(const rfc3779_set *set)
{
    rfc3779_set *listed = listed_part(set);

    return (struct side){listed, or_exit(rfc3779_set_difference(set, listed, NULL))};
}

static void side_clear(struct side side)
{
    rfc3779_set_free(side.listed);
    rfc3779_set_free(side.inherited);
}

static rfc3779_set *only_in(const rfc3779_set *a, const rfc3779_set *b)
{
    struct side own = split(a);
    struct side other = split(b);
    struct side rest = {or_exit(rfc3779_set_difference(own.listed, other.listed, NULL)),
                        or_exit(rfc3779_set_difference(own.inherited, other.inherited, NULL))};
    rfc3779_set *whole = or_exit(rfc3779_set_union(rest.listed, rest.inherited, NULL));

    side_clear(own);
    side_clear(other);
    side_clear(rest);
    return whole;
}

static void put_changes(const rfc3779_set *set, enum colour colour, const char *sign)
{
    rfc3779_entry entry;

    for (struct pieces pieces = pieces_of(set); next_piece(&pieces, &entry);) {
        out_coloured(colour, sign);
        out_print(" %s:%s\n", entry.label, entry.text);
    }
}

static enum status compare(const struct arguments *arguments, const rfc3779_set *a,
                           const rfc3779_set *b)
{
    rfc3779_set *lost = only_in(a, b);
    rfc3779_set *gained = only_in(b, a);
    bool same = rfc3779_set_count(lost) + rfc3779_set_count(gained) == 0;

    if (option(arguments, OPT_JSON)) {
        json_t *json = json_object();

        json_set_text(json, "a", arguments->paths.items[0]);
        json_set_text(json, "b", arguments->paths.items[1]);
        json_set_text(json, "status", same ? "same" : "different");
        json_object_set_new(json, "gained", to_json_set(gained));
        json_object_set_new(json, "lost", to_json_set(lost));
        print_json(json);
    } else {
        put_changes(lost, RED, "-");
        put_changes(gained, GREEN, "+");
    }
    rfc3779_set_free(lost);
    rfc3779_set_free(gained);
    return same ? EXIT_GOOD : EXIT_NEGATIVE;
}

static enum status run(const struct arguments *arguments)
{
    const char *const *paths = arguments->paths.items;

    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0) {
        complain("only one of the two can be standard input");
        return EXIT_TROUBLE;
    }
    rfc3779_set *a = source_resources(paths[0], &arguments->columns);
    rfc3779_set *b = source_resources(paths[1], &arguments->columns);
    enum status status = a != NULL && b != NULL ? compare(arguments, a, b) : EXIT_TROUBLE;

    rfc3779_set_free(a);
    rfc3779_set_free(b);
    return status;
}

const struct command diff_command = {
    .name = "diff",
    .summary = "print the resources lost and gained between two certificates or lists",
    .help = "Usage: rfc3779 diff [OPTION]... A B\n\n"
            "Prints what only A has after a -, and what only B has after a +. Each is a\n"
            "certificate, a request or a list. Exits with 1 if they differ.\n\n"
            "  -prefixes  print each range of addresses as CIDR prefixes\n"
            "  -json      print one JSON object\n\n" LIST_HELP "Examples:\n"
            "  rfc3779 diff old.cer new.cer\n"
            "  rfc3779 diff -column Prefix isp.pem allocations.csv\n",
    .options = BIT(OPT_JSON) | BIT(OPT_PREFIXES) | LIST_OPTIONS,
    .fewest_paths = 2,
    .most_paths = 2,
    .run = run,
};
