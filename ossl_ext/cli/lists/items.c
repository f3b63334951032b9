#include "cli/lists/items.h"

#include "cli/base/text.h"

#include <rfc3779/set.h>

#include <string.h>
#include <strings.h>

bool is_space(char c)
{
    return c == ' ' || c == NO_BREAK_SPACE || c == INVISIBLE;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_quote(char c)
{
    return c == '"' || c == '\'';
}

static bool is_separator(char c)
{
    return c == ' ' || c == NO_BREAK_SPACE || c == '\t' || c == '\n' || c == ',' || c == ';';
}

bool next_line(const char **text, struct span *line)
{
    const char *at = *text;
    const char *end = strchrnul(at, '\n');

    if (*at == '\0')
        return false;
    *line = (struct span){at, end};
    *text = end + (*end == '\n');
    for (; at < end; at++) {
        if (*at == '#' ||
            (at[0] == '/' && at[1] == '/' && (at == line->at || is_separator(at[-1])))) {
            line->end = at;
            break;
        }
    }
    return true;
}

/* Appends the word at `at`, and returns its end. A quote within a word (64'496) stays in it. */
static const char *take_word(struct item *item, const char *at, const char *limit)
{
    const char *end = at;
    size_t used = strlen(item->text);

    while (end < limit && !is_separator(*end))
        end++;
    while (end > at && (is_quote(end[-1]) || end[-1] == INVISIBLE))
        end--;
    for (; at < end && used < ITEM_SIZE - 1; at++)
        if (*at != INVISIBLE)
            item->text[used++] = *at;
    if (at < end)
        item->text[used - 1] = '?';
    item->text[used] = '\0';
    return end;
}

static bool ends_with(const char *text, const char *ending)
{
    size_t size = strlen(text);

    return size >= strlen(ending) && strcasecmp(text + size - strlen(ending), ending) == 0;
}

/* What to put between the item and the word at `next` if they belong together, or NULL. */
static const char *joint(const char *text, const char *next)
{
    if (ends_with(text, "-") || *next == '-' || (ends_with(text, ":") && !ends_with(text, "::")))
        return " ";
    bool ends_in_mark =
        strcasecmp(text, "AS") == 0 || ends_with(text, "-AS") || ends_with(text, " AS");

    return ends_in_mark && is_digit(*next) ? "" : NULL;
}

static size_t count_of(const char *text, char c)
{
    size_t count = 0;

    for (; *text != '\0'; text++)
        count += *text == c;
    return count;
}

static enum shape shape_of(const char *text)
{
    bool has_ip_label = strncasecmp(text, "IPv", 3) == 0 || strncasecmp(text, "AFI-", 4) == 0;

    if (strpbrk(text, "0123456789:") == NULL)
        return SHAPE_WORD;
    if (strncasecmp(text, "AS", 2) == 0 || strncasecmp(text, "RDI", 3) == 0)
        return SHAPE_MARKED;
    if (strpbrk(text, ":/") != NULL || count_of(text, '.') > 2)
        return has_ip_label || strpbrk(text, "/-") != NULL ? SHAPE_BLOCK : SHAPE_ADDRESS;
    return is_digit(text[0]) ? SHAPE_NUMBER : SHAPE_WORD;
}

bool next_item(struct cutter *cutter, struct item *item)
{
    const char *at = cutter->rest.at;
    const char *limit = cutter->rest.end;

    for (; at < limit && (is_separator(*at) || is_quote(*at) || *at == INVISIBLE); at++)
        cutter->quoted ^= *at == '"';
    if (at == limit)
        return false;
    item->source.at = at;
    item->text[0] = '\0';
    for (;;) {
        item->source.end = cutter->rest.at = at = take_word(item, at, limit);
        while (at < limit && is_space(*at))
            at++;
        const char *between =
            at < limit && !is_separator(*at) && !is_quote(*at) ? joint(item->text, at) : NULL;

        if (between == NULL || strlen(item->text) >= ITEM_SIZE - 2)
            break;
        stpcpy(strchr(item->text, '\0'), between);
    }
    item->shape = shape_of(item->text);
    return true;
}

/* Also a mistyped one, and the words that would change what the list below means. */
static bool may_be_resource(const struct item *item)
{
    const char *text = item->text;
    const char *slash = strchr(text, '/');

    if (strcasestr(text, "inherit") || strcasestr(text, "SAFI") || strcasecmp(text, "RDI") == 0 ||
        strncasecmp(text, "RDI:", 4) == 0 || strcasecmp(text, "RDIs") == 0)
        return true;
    if (item->shape == SHAPE_MARKED)
        return is_digit(text[strspn(text, "ASNRDIasnrdi:.- ")]);
    if (item->shape != SHAPE_ADDRESS && item->shape != SHAPE_BLOCK)
        return false;
    rfc3779_set *set = rfc3779_set_from_text(text, NULL);
    bool is_resource = set != NULL;

    rfc3779_set_free(set);
    return is_resource || count_of(text, '.') > 2 || strstr(text, "::") != NULL ||
           (slash != NULL && is_digit(slash[1]) && strpbrk(text, ".:") != NULL);
}

bool is_title(struct span span)
{
    struct cutter cutter = {.rest = span};
    struct item item;
    size_t count = 0;
    bool has_digits = false;

    for (; next_item(&cutter, &item); count++) {
        if (may_be_resource(&item) || (count == 0 && is_digit(item.text[0])))
            return false;
        has_digits = strpbrk(item.text, "0123456789") && !strcasestr(item.text, "v4") &&
                     !strcasestr(item.text, "v6") && !strchr(item.text, ' ');
    }
    /* One word with digits in it, such as A64496, is more likely a slip than a title. */
    return count > 1 || (count == 1 && !has_digits);
}
