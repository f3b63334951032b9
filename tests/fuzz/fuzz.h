/* What the fuzz targets share. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "support/basics.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline bool are_equal(const rfc3779_set *a, const rfc3779_set *b)
{
    char *first = rfc3779_set_to_text(a, NULL);
    char *second = rfc3779_set_to_text(b, NULL);
    bool equal = first != NULL && second != NULL && strcmp(first, second) == 0;

    free(first);
    free(second);
    return equal;
}

/* Any set that was read must survive text, and DER under the strict profile. */
static inline void check_round_trips(const rfc3779_set *set)
{
    char *text = rfc3779_set_to_text(set, NULL);
    rfc3779_set *parts[3] = {set_of(text)};

    for (rfc3779_kind kind = RFC3779_IP; kind <= RFC3779_AS; kind++) {
        size_t size;
        unsigned char *der = rfc3779_set_to_der(set, kind, &size, NULL);

        parts[kind] =
            der ? rfc3779_set_from_der(kind, der, size, RFC3779_STRICT, NULL) : set_of("");
        free(der);
    }
    rfc3779_set *whole = rfc3779_set_union(parts[RFC3779_IP], parts[RFC3779_AS], NULL);

    NEED(are_equal(set, parts[0]) && are_equal(set, whole));
    for (int i = 0; i < 3; i++)
        rfc3779_set_free(parts[i]);
    rfc3779_set_free(whole);
    free(text);
}

static inline void check_message(const rfc3779_error *error)
{
    NEED(error != NULL);
    for (const char *at = rfc3779_error_message(error); *at != '\0'; at++)
        NEED(*at >= ' ' && *at <= '~');
}

#endif
