#include "cli/lists/list.h"

#include "cli/lists/table.h"

static void collect_lines(struct collector *collector)
{
    const char *text = collector->text;
    struct span line;
    bool ok = true;

    while (ok && next_line(&text, &line))
        ok = collector->count == 0 && is_title(line) ? collect_title(collector, line)
                                                     : collect_row(collector, line, false);
}

struct list_result list_read(const char *text, const char *column)
{
    struct collector collector = {.text = text};

    if (column != NULL)
        collect_column(&collector, column);
    else
        collect_lines(&collector);
    return collector_finish(&collector);
}
