#include "cli/lists/span.h"

#include "cli/base/text.h"

#include <ctype.h>
#include <string.h>

bool is_space(char c)
{
    return c == ' ' || c == NO_BREAK_SPACE || c == INVISIBLE;
}

static bool is_blank(char c)
{
    return is_space(c) || c == '\t' || c == '\n';
}

struct span trimmed(struct span span)
{
    while (span.at < span.end && is_blank(span.at[0]))
        span.at++;
    while (span.at < span.end && is_blank(span.end[-1]))
        span.end--;
    return span;
}

bool next_line(const char **text, struct span *line)
{
    if (**text == '\0')
        return false;
    *line = (struct span){*text, strchrnul(*text, '\n')};
    *text = line->end + (*line->end == '\n');
    return true;
}

struct span strip_comment(struct span line)
{
    for (const char *at = line.at; at < line.end; at++)
        if (*at == '#' || (at[0] == '/' && at[1] == '/' &&
                           (at == line.at || is_blank(at[-1]) || at[-1] == ',' || at[-1] == ';')))
            return (struct span){line.at, at};
    return line;
}

struct span take_field(struct span *rest, char separator)
{
    const char *found = memchr(rest->at, separator, span_size(*rest));
    struct span field = {rest->at, found != NULL ? found : rest->end};

    rest->at = found != NULL ? found + 1 : rest->end;
    return trimmed(field);
}

static void skip_blanks(struct span *rest)
{
    while (rest->at < rest->end && is_blank(rest->at[0]))
        rest->at++;
}

bool take_text(struct span *rest, const char *text)
{
    size_t size = strlen(text);

    if (span_size(*rest) < size || strncasecmp(rest->at, text, size) != 0)
        return false;
    rest->at += size;
    skip_blanks(rest);
    return true;
}

bool take_digits(struct span *rest)
{
    const char *start = rest->at;

    while (rest->at < rest->end && is_digit(rest->at[0]))
        rest->at++;
    if (rest->at == start)
        return false;
    skip_blanks(rest);
    return true;
}

bool take_word(struct span *rest, struct span *word)
{
    while (rest->at < rest->end && !isalnum((unsigned char)rest->at[0]))
        rest->at++;
    word->at = rest->at;
    while (rest->at < rest->end && isalnum((unsigned char)rest->at[0]))
        rest->at++;
    word->end = rest->at;
    return !is_empty(*word);
}

size_t count_in(struct span span, const char *characters)
{
    size_t count = 0;

    for (const char *at = span.at; at < span.end; at++)
        count += strchr(characters, *at) != NULL;
    return count;
}

bool has_char(struct span span, char c)
{
    return memchr(span.at, c, span_size(span)) != NULL;
}

bool has_text(struct span span, const char *text)
{
    return memmem(span.at, span_size(span), text, strlen(text)) != NULL;
}

bool span_is(struct span span, const char *text)
{
    return take_text(&span, text) && is_empty(span);
}

bool is_number(struct span span)
{
    return take_digits(&span) && is_empty(span);
}

bool is_one_of(struct span span, const char *const *words)
{
    while (*words != NULL && !span_is(span, *words))
        words++;
    return *words != NULL;
}

bool starts_with_one_of(struct span span, const char *const *words)
{
    while (*words != NULL && !take_text(&span, *words))
        words++;
    return *words != NULL;
}

bool has_word(struct span span, const char *const *words)
{
    for (struct span word; take_word(&span, &word);)
        if (is_one_of(word, words))
            return true;
    return false;
}

bool any_line(const char *text, bool (*test)(struct span line))
{
    for (struct span line; next_line(&text, &line);)
        if (test(trimmed(line)))
            return true;
    return false;
}
