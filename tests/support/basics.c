#include "support/basics.h"

#include <stdio.h>
#include <string.h>

void need_failed(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
    abort();
}

rfc3779_set *set_of(const char *text)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = rfc3779_set_from_text(text, &error);

    if (set == NULL)
        need_failed(rfc3779_error_message(error), __FILE__, __LINE__);
    return set;
}

unsigned char *from_hex(const char *hex, size_t *size)
{
    *size = strlen(hex) / 2;
    unsigned char *bytes = malloc(*size > 0 ? *size : 1);

    NEED(bytes != NULL);
    for (size_t i = 0; i < *size; i++)
        bytes[i] = (unsigned char)strtoul((char[]){hex[2 * i], hex[2 * i + 1], '\0'}, NULL, 16);
    return bytes;
}

char *to_hex(const unsigned char *bytes, size_t size)
{
    char *hex = calloc(size + 1, 2);

    NEED(hex != NULL);
    for (size_t i = 0; i < size; i++)
        snprintf(hex + 2 * i, 3, "%02x", bytes[i]);
    return hex;
}
