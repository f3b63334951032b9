/* The DER tags that RFC 3779's syntax uses, and writing nested elements. */
#ifndef CORE_DER_H
#define CORE_DER_H

#include "core/buffer.h"

enum {
    TAG_INTEGER = 0x02,
    TAG_BIT_STRING = 0x03,
    TAG_OCTET_STRING = 0x04,
    TAG_NULL = 0x05,
    TAG_SEQUENCE = 0x30,
    TAG_ASNUM = 0xa0,
    TAG_RDI = 0xa1,

    TAG_CONSTRUCTED = 0x20,
    LENGTH_LONG_FORM = 0x80
};

/* What is appended between the two calls is the content. The second takes the first's result. */
size_t der_open(struct buffer *out, unsigned char tag);
void der_close(struct buffer *out, size_t content);

#endif
