/* Taking apart the spans of a list's text. Words are compared without regard to letter case. */
#ifndef CLI_LISTS_SPAN_H
#define CLI_LISTS_SPAN_H

#include "core/span.h"

#include <stdbool.h>
#include <stddef.h>

/* Expands to the two arguments of "%.*s". */
#define SPAN(span) (int)((span).end - (span).at), (span).at

static inline bool is_empty(struct span span)
{
    return span.at == span.end;
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* A tab does not count as a space, because it separates cells. trimmed() removes both. */
bool is_space(char c);
struct span trimmed(struct span span);

/* Stores the next line and moves `*text` past it. Returns false at the end of the text. */
bool next_line(const char **text, struct span *line);

/* Returns the line without its # or // comment. */
struct span strip_comment(struct span line);

/* Removes the text up to the next `separator`, or all of it, from `rest`. Returns it trimmed. */
struct span take_field(struct span *rest, char separator);

/* If `rest` starts with the text or with digits, these remove that and any spaces after it. */
bool take_text(struct span *rest, const char *text);
bool take_digits(struct span *rest);

/* Moves `rest` past its next run of letters and digits, and stores that run in `word`. */
bool take_word(struct span *rest, struct span *word);

/* Returns how many characters of the span are among `characters`. */
size_t count_in(struct span span, const char *characters);
bool has_char(struct span span, char c);
bool has_text(struct span span, const char *text);

bool span_is(struct span span, const char *text);
bool is_number(struct span span);

/* In these three functions, `words` must end with NULL. */
bool is_one_of(struct span span, const char *const *words);
bool starts_with_one_of(struct span span, const char *const *words);
bool has_word(struct span span, const char *const *words);

/* Returns whether any line passes the test. Each line is trimmed first. */
bool any_line(const char *text, bool (*test)(struct span line));

#endif
