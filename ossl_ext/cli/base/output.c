#include "cli/base/output.h"

#include "cli/base/memory.h"
#include "cli/base/progress.h"
#include "cli/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* C0, DEL and C1, and the characters that break or reorder a line. */
static bool is_control(uint32_t c)
{
    return c < 0x20 || (c >= 0x7f && c < 0xa0) || c == 0x200e || c == 0x200f ||
           (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
}

char *escaped(const char *text, bool keep_controls)
{
    size_t size = strlen(text);
    char *copy = must(calloc(size + 1, sizeof "\\xff"));
    char *out = copy;

    for (const char *end = text + size; text < end;) {
        uint32_t character;
        size_t length = utf8_decode(text, (size_t)(end - text), &character);

        if (length == 0 || (!keep_controls && is_control(character))) {
            out += snprintf(out, sizeof "\\xff", "\\x%02x", (unsigned char)*text++);
        } else {
            out = mempcpy(out, text, length);
            text += length;
        }
    }
    return copy;
}

void put(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vfprintf(stdout, pattern, arguments);
    va_end(arguments);
}

void put_safely(const char *text)
{
    char *safe = escaped(text, false);

    fputs(safe, stdout);
    free(safe);
}

static bool wants_colour(void)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");

    return (refusal == NULL || refusal[0] == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0) && isatty(STDOUT_FILENO);
}

void put_coloured(enum colour colour, const char *text)
{
    if (wants_colour())
        printf("\033[%dm%s\033[0m", (int)colour, text);
    else
        fputs(text, stdout);
}

bool complain(const char *pattern, ...)
{
    va_list arguments;
    char *message;

    va_start(arguments, pattern);
    int size = vasprintf(&message, pattern, arguments);

    va_end(arguments);
    char *safe = escaped(must(size >= 0 ? message : NULL), false);

    progress_hide();
    fflush(stdout);
    fprintf(stderr, "rfc3779: %s\n", safe);
    free(safe);
    free(message);
    return false;
}
