#include "cli/lists/list.h"

#include "cli/base/memory.h"
#include "cli/lists/formats.h"
#include "cli/lists/plain.h"
#include "cli/lists/table.h"

#include <string.h>

/* Those that can quote the others come first. */
static const struct format *const formats[] = {
    &json_format,   &shown_format,  &listing_format,    &whois_format,
    &config_format, &updown_format, &statistics_format, NULL};

struct list_result list_read(const char *text, const struct columns *columns)
{
    struct collector collector = {.text = text};
    const struct format *const *format = formats;
    struct span start = trimmed(span_of(text));

    while (*format != NULL && !(*format)->recognises(text))
        format++;
    if (take_text(&start, "```"))
        refuse(&collector, text, must(strdup("this is a Markdown fence; give what is inside it")));
    else if (*format != NULL)
        (*format)->read(&collector);
    else if (columns->count > 0)
        collect_columns(&collector, columns);
    else
        collect_lines(&collector, columns->single);
    return collector_finish(&collector);
}
