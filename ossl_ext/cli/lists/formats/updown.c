/* Reads the resource_set_* attributes of RFC 6492 3.3.2, alone or in their XML message. */
#include "cli/base/memory.h"
#include "cli/lists/formats/format.h"

#include <ctype.h>
#include <string.h>

static const char attribute_prefix[] = "resource_set_";

static bool has_resource_attribute(struct span line)
{
    line = strip_comment(line);
    const char *found =
        memmem(line.at, (size_t)(line.end - line.at), attribute_prefix, strlen(attribute_prefix));

    return found != NULL && memchr(found, '=', (size_t)(line.end - found)) != NULL;
}

static bool is_xml(const char *text)
{
    return trimmed(span_of(text)).at[0] == '<';
}

static bool recognises(const char *text)
{
    return is_xml(text) || any_line(text, has_resource_attribute);
}

/* Returns NULL for other attributes. req_resource_set_as is only what the child asked for. */
static const char *label_of(struct span name)
{
    if (!take_text(&name, attribute_prefix))
        return NULL;
    return span_is(name, "as")     ? "AS"
           : span_is(name, "ipv4") ? "IPv4"
           : span_is(name, "ipv6") ? "IPv6"
                                   : NULL;
}

static bool is_in_name(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '-' || c == ':';
}

/* Reads name="value". In XML it also skips the name of a tag. */
static bool read_attribute(struct collector *collector, struct span *rest, bool in_xml)
{
    struct span name = {rest->at, rest->at};

    while (is_in_name(*name.end))
        name.end++;
    *rest = trimmed((struct span){name.end, rest->end});
    if (is_empty(name) || !take_text(rest, "="))
        return (in_xml && !is_empty(name)) ||
               list_refuse(collector, name.at,
                           "this is no attribute such as resource_set_as=\"64496\"");
    if (*rest->at != '"' && *rest->at != '\'')
        return list_refuse(collector, rest->at, "the value needs quotes");
    struct span value = {rest->at + 1, strchr(rest->at + 1, *rest->at)};

    if (value.end == NULL)
        return list_refuse(collector, rest->at, "a quote is not closed");
    rest->at = value.end + 1;
    return label_of(name) == NULL || collect_comma_list(collector, value.at, label_of(name), value);
}

static const char *skip_past(const char *at, const char *mark)
{
    const char *found = strstr(at, mark);

    return found != NULL ? found + strlen(mark) : NULL;
}

/* Moves to the next attribute, past comments and the text between tags. */
static const char *next_attribute(const char *at, bool in_xml)
{
    for (;;) {
        at += strspn(at, in_xml ? " \t\n/?" : " \t\n");
        if (!in_xml && *at == '#')
            at = strchrnul(at, '\n');
        else if (in_xml && strncmp(at, "<!--", 4) == 0)
            at = skip_past(at, "-->");
        else if (in_xml && *at == '<')
            at++;
        else if (in_xml && *at == '>')
            at = strchrnul(at, '<');
        else
            return at;
        if (at == NULL)
            return NULL;
    }
}

static void read(struct collector *collector)
{
    struct span rest = trimmed(span_of(collector->text));
    bool in_xml = is_xml(collector->text);

    if (in_xml && (strstr(rest.at, attribute_prefix) == NULL || rest.end[-1] != '>')) {
        list_refuse(collector, NULL,
                    "is XML, but not a whole RFC 6492 message with resource_set_ attributes");
        return;
    }
    while ((rest.at = next_attribute(rest.at, in_xml)) != NULL && rest.at < rest.end)
        if (!read_attribute(collector, &rest, in_xml))
            return;
    if (rest.at == NULL)
        list_refuse(collector, NULL, "has a comment that is not closed");
    else if (collector->count == 0)
        list_refuse(collector, NULL,
                    "grants nothing: its resource_set_as, _ipv4 and _ipv6 are empty or missing");
}

const struct format updown_format = {recognises, read};
