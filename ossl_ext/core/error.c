#include "core/error.h"

#include <rfc3779/set.h>

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* OpenSSL prints at most 4096 bytes for one error, its own part included. */
enum {
    MESSAGE_SIZE = 3584
};

rfc3779_error the_no_memory_error = {
    .code = RFC3779_ERR_MEMORY, .depth = -1, .offset = -1, .message = "out of memory"};

rfc3779_error *error_new(rfc3779_code code, const char *rule, const char *format, ...)
{
    char sentence[MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);

    size_t size = strlen(sentence) + (rule != NULL ? strlen(rule) : 0) + sizeof " ()";
    rfc3779_error *error = malloc(sizeof *error + size);

    if (error == NULL)
        return error_no_memory();
    char *message = (char *)(error + 1);

    if (rule != NULL)
        snprintf(message, size, "%s (%s)", sentence, rule);
    else
        snprintf(message, size, "%s", sentence);
    *error =
        (rfc3779_error){.code = code, .depth = -1, .offset = -1, .rule = rule, .message = message};
    return error;
}

rfc3779_error *error_prefix(const char *context, rfc3779_error *cause)
{
    if (error_is_no_memory(cause))
        return cause;
    rfc3779_error *error = error_new(cause->code, NULL, "%s: %s", context, cause->message);

    if (!error_is_no_memory(error)) {
        const char *message = error->message;

        *error = *cause;
        error->message = message;
        cause->excess = NULL;
    }
    rfc3779_error_free(cause);
    return error;
}

void error_store(rfc3779_error **error, rfc3779_error *cause)
{
    if (error != NULL)
        *error = cause;
    else
        rfc3779_error_free(cause);
}

bool require_policy(unsigned flags, rfc3779_error **error)
{
    unsigned unknown = flags & ~(unsigned)(RFC3779_STRICT | RFC3779_RPKI | RFC3779_RECONSIDERED);

    return unknown == 0 || FAIL(error, RFC3779_ERR_ARGUMENT, "unknown flags %#x", unknown);
}

bool require_kind(rfc3779_kind kind, rfc3779_error **error)
{
    return kind == RFC3779_IP || kind == RFC3779_AS ||
           FAIL(error, RFC3779_ERR_ARGUMENT, "the kind is neither RFC3779_IP nor RFC3779_AS");
}

const char *quote(char out[QUOTED_SIZE], const char *text, size_t size)
{
    size_t used = 0;
    size_t i = 0;

    for (; i < size && used < QUOTED_SIZE - sizeof "\\xff..."; i++) {
        unsigned char c = (unsigned char)text[i];

        if (c >= ' ' && c <= '~')
            out[used++] = (char)c;
        else
            used += (size_t)snprintf(out + used, QUOTED_SIZE - used, "\\x%02x", c);
    }
    snprintf(out + used, QUOTED_SIZE - used, "%s", i < size ? "..." : "");
    return out;
}

rfc3779_code rfc3779_error_code(const rfc3779_error *error)
{
    return error != NULL ? error->code : RFC3779_OK;
}

const char *rfc3779_error_message(const rfc3779_error *error)
{
    return error != NULL ? error->message : "no error";
}

int rfc3779_error_depth(const rfc3779_error *error)
{
    return error != NULL ? error->depth : -1;
}

long rfc3779_error_offset(const rfc3779_error *error)
{
    return error != NULL ? error->offset : -1;
}

const char *rfc3779_error_rule(const rfc3779_error *error)
{
    return error != NULL ? error->rule : NULL;
}

const char *rfc3779_error_entry(const rfc3779_error *error)
{
    return error != NULL && error->entry[0] != '\0' ? error->entry : NULL;
}

const rfc3779_set *rfc3779_error_excess(const rfc3779_error *error)
{
    return error != NULL ? error->excess : NULL;
}

void rfc3779_error_free(rfc3779_error *error)
{
    if (error == NULL || error_is_no_memory(error))
        return;
    rfc3779_set_free(error->excess);
    free(error);
}
