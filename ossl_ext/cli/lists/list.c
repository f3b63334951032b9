#include "cli/lists/list.h"

#include "cli/base/memory.h"
#include "cli/lists/advice.h"
#include "cli/lists/formats/format.h"
#include "cli/lists/plain_list.h"
#include "cli/lists/table.h"

/* A format that can quote another one comes before it. */
static const struct format *const formats[] = {
    &json_format,           &show_output_format, &openssl_text_format,   &whois_format,
    &openssl_config_format, &updown_format,      &rir_statistics_format, NULL};

/* Any column of a WireGuard config would lose a prefix, or take a port for an AS number. */
static bool is_wireguard(struct span line)
{
    return span_is(line, "[Interface]") || span_is(line, "[Peer]") ||
           take_text(&line, "allowed ips:") ||
           (take_text(&line, "AllowedIPs") && take_text(&line, "="));
}

struct list_result list_read(const char *text, const struct columns *columns)
{
    struct collector collector = {.text = text};
    const struct format *const *reader = formats;
    struct span start = trimmed(span_of(text));

    while (*reader != NULL && !(*reader)->recognises(text))
        reader++;
    if (take_text(&start, "```"))
        list_refuse(&collector, text, "this is a Markdown fence; give what is inside it");
    else if (*reader != NULL)
        (*reader)->read(&collector);
    else if (any_line(text, is_wireguard))
        list_refuse(&collector, NULL, "is a WireGuard config, " NOT_READ);
    else if (columns->count > 0)
        collect_columns(&collector, columns);
    else
        collect_plain_list(&collector, columns->single);
    struct list_result result = collector_finish(&collector);

    if (result.set == NULL && *reader == NULL && columns->count == 0)
        add_advice(&result, text);
    return result;
}
