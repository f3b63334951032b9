/* The DER tags that RFC 3779's syntax uses. */
#ifndef CORE_DER_H
#define CORE_DER_H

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

#endif
