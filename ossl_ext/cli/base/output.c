#include "cli/base/output.h"

#include "cli/base/memory.h"
#include "cli/base/progress.h"
#include "cli/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_silent;
static _Thread_local struct held_output *holding;

/* The characters that break or reorder a line. They include Unicode's property Bidi_Control. */
static bool is_control(uint32_t character)
{
    static const struct {
        uint32_t first, last;
    } controls[] = {
        {0x0000, 0x001f}, /* C0 */
        {0x007f, 0x009f}, /* DEL and C1 */
        {0x061c, 0x061c}, /* the Arabic letter mark */
        {0x200e, 0x200f}, /* the marks for left to right and right to left */
        {0x2028, 0x202e}, /* the separators of lines and paragraphs, embeddings and overrides */
        {0x2066, 0x206f}, /* isolates, and the deprecated controls of swapping and shaping */
    };

    for (size_t i = 0; i < sizeof controls / sizeof *controls && character >= controls[i].first;
         i++)
        if (character <= controls[i].last)
            return true;
    return false;
}

char *escaped(const char *text, bool keep_controls)
{
    size_t size = strlen(text);
    char *copy = or_exit(calloc(size + 1, sizeof "\\xff"));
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

void out_print(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    if (!is_silent && holding == NULL)
        vprintf(pattern, arguments);
    else if (!is_silent)
        text_vprint(&holding->out, pattern, arguments);
    va_end(arguments);
}

/* Returns the text with no control character in it. The caller frees the result. */
__attribute__((format(printf, 1, 0))) static char *safe_text(const char *pattern, va_list arguments)
{
    char *text = text_vnew(pattern, arguments);
    char *safe = escaped(text, false);

    free(text);
    return safe;
}

void out_escaped(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *safe = safe_text(pattern, arguments);

    va_end(arguments);
    out_print("%s", safe);
    free(safe);
}

static bool is_on_screen(void)
{
    static _Thread_local int known; /* 1 for yes, -1 for no */

    if (known == 0)
        known = isatty(STDOUT_FILENO) ? 1 : -1;
    return known > 0;
}

static bool wants_colour(void)
{
    if (!is_on_screen())
        return false;
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");

    return (refusal == NULL || refusal[0] == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

void out_coloured(enum colour colour, const char *text)
{
    if (wants_colour())
        out_print("\033[%dm%s\033[0m", (int)colour, text);
    else
        out_print("%s", text);
}

static FILE *ready_stderr(void)
{
    progress_hide();
    fflush(stdout);
    return stderr;
}

bool complain(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *safe = safe_text(pattern, arguments);

    va_end(arguments);
    if (!is_silent && holding == NULL)
        fprintf(ready_stderr(), "rfc3779: %s\n", safe);
    else if (!is_silent)
        text_print(&holding->err, "rfc3779: %s\n", safe);
    free(safe);
    return false;
}

void silence_output(void)
{
    is_silent = true;
}

bool wants_progress(void)
{
    return !is_silent && isatty(STDERR_FILENO);
}

void hold_output(struct held_output *held)
{
    holding = held;
}

void release_output(struct held_output *held)
{
    if (held->out.size > 0 && is_on_screen())
        progress_hide();
    if (held->out.size > 0)
        fwrite(held->out.data, 1, held->out.size, stdout);
    if (held->err.size > 0)
        fwrite(held->err.data, 1, held->err.size, ready_stderr());
    free(held->out.data);
    free(held->err.data);
}
