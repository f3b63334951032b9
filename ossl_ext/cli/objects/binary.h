/* Certificates, requests and CMS objects in binary. */
#ifndef CLI_OBJECTS_BINARY_H
#define CLI_OBJECTS_BINARY_H

#include "cli/base/file.h"
#include "cli/objects/document.h"

bool looks_like_der(struct bytes bytes);

/* Whether the bytes start as CMS signed data, and end where that does. */
bool is_whole_signed_data(struct bytes bytes);

/*
 * Adds the objects to the document, or its problem if they are damaged. With `with_trust`, what
 * follows a certificate is OpenSSL's trust settings for it.
 */
enum content binary_read(struct document *document, struct bytes bytes, bool with_trust);

/*
 * Adds a detached signature with the content that it signs, as binary_read() does. Takes ownership
 * of `content`.
 */
enum content binary_read_detached(struct document *document, struct bytes signature,
                                  struct bytes content);

#endif
