/* The one place where bytes become text, for lists and for PEM. */
#ifndef CLI_BASE_TEXT_H
#define CLI_BASE_TEXT_H

#include <stddef.h>

/* Stand-ins of one byte, so that columns can still be counted. */
enum {
    NO_BREAK_SPACE = '\1',
    INVISIBLE = '\2'
};

/* What may stand between the digits of base64, with those stand-ins. */
#define BASE64_SPACING " \t\n\1\2"

/*
 * Reads UTF-8, UTF-16 or Windows-1252, and returns UTF-8 with every line ending as \n and with
 * typographic dashes and quotes as plain ones. Returns NULL if the bytes are not text.
 */
char *text_from_bytes(const unsigned char *bytes, size_t size);

#endif
