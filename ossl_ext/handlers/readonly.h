/* Writing into libcrypto's read-only data. Only replace-builtin leads here. */
#ifndef HANDLERS_READONLY_H
#define HANDLERS_READONLY_H

#include <rfc3779/error.h>

/* Writes within one page, and leaves that page's protection as it found it. */
bool readonly_write(const void *target, const void *value, size_t size, rfc3779_error **error);

#endif
