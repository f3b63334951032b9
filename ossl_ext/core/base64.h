#ifndef CORE_BASE64_H
#define CORE_BASE64_H

#include "core/span.h"

/*
 * Decodes padded base64 (RFC 4648 4), and passes over the characters in `ignored`. `out` may be the
 * text itself, and needs no more room. Returns the size, or 0 if the text is not base64.
 */
size_t base64_decode(unsigned char *out, struct span text, const char *ignored);

#endif
