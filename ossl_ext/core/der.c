#include "core/der.h"

#include <string.h>

enum {
    LONGEST_HEADER = 2 + sizeof(uint32_t)
};

/* Leaves room for the longest header, as the length is not known yet. */
size_t der_open(struct buffer *out, unsigned char tag)
{
    const unsigned char header[LONGEST_HEADER] = {tag};

    buffer_append(out, header, sizeof header);
    return out->size;
}

void der_close(struct buffer *out, size_t content)
{
    if (out->failed)
        return;
    size_t length = out->size - content;
    unsigned char *at = (unsigned char *)out->data + content - LONGEST_HEADER + 1;
    unsigned octets = 0;

    while (length >= LENGTH_LONG_FORM && octets < sizeof(uint32_t) && length >> 8 * octets != 0)
        octets++;
    *at++ = (unsigned char)(octets == 0 ? length : LENGTH_LONG_FORM | octets);
    while (octets > 0)
        *at++ = (unsigned char)(length >> 8 * --octets);
    memmove(at, out->data + content, length);
    buffer_commit(out, (char *)at + length);
}
