#include "cli/lists/list.h"

#include "cli/lists/formats.h"
#include "cli/lists/plain.h"
#include "cli/lists/table.h"

/* Those that can quote the others come first. */
static const struct format *const formats[] = {
    &json_format,   &shown_format,  &listing_format,    &whois_format,
    &config_format, &updown_format, &statistics_format, NULL};

struct list_result list_read(const char *text, const struct columns *columns)
{
    struct collector collector = {.text = text};
    const struct format *const *format = formats;

    while (*format != NULL && !(*format)->recognises(text))
        format++;
    if (*format != NULL)
        (*format)->read(&collector);
    else if (columns->count > 0)
        collect_columns(&collector, columns);
    else
        collect_lines(&collector, columns->single);
    return collector_finish(&collector);
}
