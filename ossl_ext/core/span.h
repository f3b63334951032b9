/* A range that is borrowed from a larger whole: a span of text, or a cursor over binary data. */
#ifndef CORE_SPAN_H
#define CORE_SPAN_H

#include <string.h>

struct span {
    const char *at, *end;
};

struct cursor {
    const unsigned char *at, *end;
};

static inline struct span span_of(const char *text)
{
    return (struct span){text, text + strlen(text)};
}

static inline size_t span_size(struct span text)
{
    return (size_t)(text.end - text.at);
}

static inline size_t cursor_size(struct cursor in)
{
    return (size_t)(in.end - in.at);
}

/* Returns the size of the mark with which Windows starts UTF-8, or 0 if the string has none. */
static inline size_t byte_order_mark_size(const char *text)
{
    static const char mark[] = "\xef\xbb\xbf";

    return strncmp(text, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
}

#endif
