/* The words, numbers and addresses in a span. ASCII only, whatever the locale. */
#ifndef CORE_SCAN_H
#define CORE_SCAN_H

#include "core/interval.h"
#include "core/span.h"

static inline const char *span_find(struct span text, char c)
{
    return memchr(text.at, c, span_size(text));
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r';
}

static inline struct span span_trim(struct span text)
{
    while (text.at < text.end && is_blank(text.at[0]))
        text.at++;
    while (text.at < text.end && is_blank(text.end[-1]))
        text.end--;
    return text;
}

/*
 * Each scan_ function reads what it names from the front of `text`, if it is there, and moves past
 * it.
 */
static inline bool scan_char(struct span *text, char c)
{
    bool found = text->at < text->end && text->at[0] == c;

    text->at += found;
    return found;
}

/* `word` is in lower case; the text may be in any. */
static inline bool scan_word(struct span *text, const char *word)
{
    const char *at = text->at;

    for (; *word != '\0'; word++, at++)
        if (at == text->end || (*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at) != *word)
            return false;
    text->at = at;
    return true;
}

/* The value of a hexadecimal digit, or 16. */
static inline unsigned digit_value(char c)
{
    unsigned letter = ((unsigned char)c | 0x20U) - 'a';

    if (c >= '0' && c <= '9')
        return (unsigned)(c - '0');
    return letter < 6 ? letter + 10 : 16;
}

/* A number that does not fit in 32 bits comes out above UINT32_MAX. It never wraps. */
static inline bool scan_number(struct span *text, unsigned base, uint64_t *number)
{
    const char *start = text->at;
    uint64_t value = 0;

    for (; text->at < text->end && digit_value(text->at[0]) < base; text->at++)
        value = value > UINT32_MAX ? value : value * base + digit_value(text->at[0]);
    *number = value;
    return text->at > start;
}

/* An address, of which the RFC's short prefixes (10.5/16, 2001:0:200/39) give only `bits`. */
struct written_address {
    struct point value;
    unsigned bits;
};

/* These return NULL, or what is wrong as the end of a sentence about the item. */
const char *scan_ipv4(struct span *text, struct written_address *out);
const char *scan_ipv6(struct span *text, struct written_address *out);
const char *scan_as_number(struct span *text, uint32_t *out);

#endif
