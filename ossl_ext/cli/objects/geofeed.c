#include "cli/objects/geofeed.h"

#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/objects/object_type.h"
#include "core/base64.h"

#include <arpa/inet.h>
#include <string.h>

static const char opening[] = "# RPKI Signature:";
static const char closing[] = "# End Signature:";
static const char rule[] = "RFC 8805";

/* Returns the first line that starts with `start`, or NULL. */
static const char *find_line(const char *at, const char *end, const char *start)
{
    for (const char *from = at; from < end; from++) {
        from = memmem(from, (size_t)(end - from), start, strlen(start));
        if (from == NULL || from == at || from[-1] == '\n')
            return from;
    }
    return NULL;
}

static const char *after_line(const char *at, const char *end)
{
    const char *newline = memchr(at, '\n', (size_t)(end - at));

    return newline != NULL ? newline + 1 : end;
}

bool is_signed_geofeed(struct bytes file)
{
    return file.size > 0 &&
           find_line((char *)file.data, (char *)file.data + file.size, opening) != NULL;
}

/* What is signed has CRLF at the end of each line, however the file was saved. */
static struct bytes with_crlf(const char *at, size_t size)
{
    struct bytes out = {or_exit(malloc(2 * size + 1)), 0};

    for (size_t i = 0; i < size; i++) {
        if (at[i] == '\n' && (i == 0 || at[i - 1] != '\r'))
            out.data[out.size++] = '\r';
        out.data[out.size++] = (unsigned char)at[i];
    }
    return out;
}

/* Only comments may stand between the two lines, or a row could hide there that nobody signed. */
static bool is_all_comments(const char *at, const char *end)
{
    for (; at < end; at++)
        if ((*at == '\n' || *at == '\r') && at + 1 < end && at[1] != '#' && at[1] != '\r' &&
            at[1] != '\n')
            return false;
    return true;
}

const char *geofeed_split(struct bytes file, struct bytes *content, struct bytes *signature)
{
    const char *start = (const char *)file.data;
    const char *end = start + file.size;
    const char *first = find_line(start, end, opening);
    const char *last = first != NULL ? find_line(first, end, closing) : NULL;

    if (last == NULL)
        return "is a geofeed whose signature has no End line";
    const char *body = after_line(first, end);

    if (after_line(last, end) < end)
        return "is a geofeed with text after its signature, where not even a blank line may stand";
    signature->data = or_exit(malloc((size_t)(last - body) + 1));
    signature->size =
        base64_decode(signature->data, (struct span){body, last}, BASE64_SPACING "#\r");
    if (signature->size == 0 || !is_all_comments(first, end)) {
        free(signature->data);
        return "is a geofeed whose signature is not base64 in comments";
    }
    *content = with_crlf(start, (size_t)(first - start));
    return NULL;
}

/* Adds an address, or a prefix in CIDR notation. Returns false if the field is neither. */
static bool add_prefix(rfc3779_builder *builder, char *field)
{
    unsigned char address[16];
    size_t size = strchr(field, ':') != NULL ? 16 : 4;
    char *slash = strchr(field, '/');
    size_t digits = slash != NULL ? strspn(slash + 1, "0123456789") : 0;

    if (slash != NULL && (digits < 1 || digits > 3 || slash[1 + digits] != '\0'))
        return false;
    unsigned length = slash != NULL ? (unsigned)strtoul(slash + 1, NULL, 10) : 8 * (unsigned)size;
    char *bare = or_exit(strndup(field, strcspn(field, "/")));
    bool ok = inet_pton(size == 4 ? AF_INET : AF_INET6, bare, address) == 1 &&
              rfc3779_builder_add_prefix(builder, address, size, length);

    free(bare);
    return ok;
}

/* Cuts the line down to its first field. NULL if it is empty or a comment. */
static char *first_field(char *line)
{
    line += strspn(line, " \t");
    if (*line == '\0' || *line == '#')
        return NULL;
    line += *line == '"';
    size_t size = strcspn(line, ",#");

    while (size > 0 && strchr(" \t\"", line[size - 1]) != NULL)
        size--;
    line[size] = '\0';
    return line;
}

static void read_geofeed(struct bytes content, struct payload *out)
{
    char *text = text_new("%.*s", (int)content.size, content.size > 0 ? (char *)content.data : "");
    char *rest = text + byte_order_mark_size(text);
    rfc3779_builder *builder = or_exit(rfc3779_builder_new());
    size_t rows = 0;

    if (strlen(text) != content.size)
        payload_refuse(out, rule, "has a NUL byte");
    for (char *line; out->fault == NULL && (line = strsep(&rest, "\r\n")) != NULL;) {
        char *field = first_field(line);

        rows += field != NULL;
        if (field != NULL && !add_prefix(builder, field))
            payload_refuse(out, rule, "has \"%.60s\" in row %zu, which is no prefix", field, rows);
    }
    out->detail = text_new("%zu row%s", rows, rows == 1 ? "" : "s");
    payload_finish(out, builder, rule);
    free(text);
}

enum geofeed_likeness geofeed_likeness(const char *text)
{
    if (text == NULL)
        return NO_ROWS;
    if (strstr(text, "RPKI Signature:") != NULL || strstr(text, "End Signature:") != NULL)
        return LIKE_A_GEOFEED;
    unsigned char address[16];
    char *copy = text_new("%s", text);
    char *field = NULL;

    for (char *rest = copy, *line; field == NULL && (line = strsep(&rest, "\n")) != NULL;)
        field = first_field(line);
    if (field != NULL)
        field[strcspn(field, "/; \t")] = '\0';
    enum geofeed_likeness likeness =
        field == NULL ? NO_ROWS
        : inet_pton(strchr(field, ':') != NULL ? AF_INET6 : AF_INET, field, address) == 1
            ? LIKE_A_GEOFEED
            : OTHER_TEXT;

    free(copy);
    return likeness;
}

DEFINE_SIGNED_TYPE(geofeed, read_geofeed, 47, .name = "geofeed", .ending = ".csv",
                   .rule = "RFC 9632", .addresses = DEMAND_LISTED, .numbers = DEMAND_ABSENT);
