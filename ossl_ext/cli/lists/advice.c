#include "cli/lists/advice.h"

#include "cli/base/memory.h"
#include "cli/lists/table.h"
#include "cli/lists/table_rows.h"
#include "cli/lists/wording.h"

#include <stdlib.h>

enum {
    MOST_COLUMNS = 256
};

static bool is_router_command(struct span line)
{
    static const char *const commands[] = {"ip ",    "ipv6 ",        "set ",     "add ",
                                           "seq ",   "route ",       "network ", "permit ",
                                           "allow ", "access-list ", NULL};

    return (starts_with_one_of(line, commands) && names_resource(strip_comment(line))) ||
           span_is(line, "}");
}

/* Returns whether -column can read all the columns in which a cell passes the test. */
static bool can_read_columns(const char *text, bool (*test)(struct span cell))
{
    char *names[MOST_COLUMNS];
    bool is_chosen[MOST_COLUMNS] = {false};
    struct columns columns = {(const char *const *)names, .single = true};
    struct collector trial = {.text = text};
    struct table_row row = {0};

    for (char delimiter = delimiter_of(text);
         next_row(&text, delimiter, &row) && row.filled <= MOST_COLUMNS;) {
        for (size_t i = 0; i < row.filled && *trimmed(row.whole).at != '#'; i++) {
            if (!is_chosen[i] && test(row.cells[i])) {
                is_chosen[i] = true;
                names[columns.count++] = text_new("%zu", i + 1);
            }
        }
    }
    if (columns.count > 0 && row.filled <= MOST_COLUMNS)
        collect_columns(&trial, &columns);
    struct list_result result = collector_finish(&trial);
    bool is_read = result.set != NULL;

    while (columns.count > 0)
        free(names[--columns.count]);
    free(row.cells);
    list_result_clear(&result);
    return is_read;
}

void add_advice(struct list_result *result, const char *text)
{
    const char *advice = NULL;

    if (any_line(text, is_router_command))
        advice = "this looks like a router's config, " NOT_READ;
    else if (!result->may_be_table)
        return;
    else if (can_read_columns(text, any_line(text, names_resource) ? names_resource : is_number))
        advice = "if this is a table, pick its columns with -column";
    else
        advice = "if this is a config or a report, it is " NOT_READ;
    char *problem = text_new("%s; %s", result->problem, advice);

    free(result->problem);
    result->problem = problem;
}
