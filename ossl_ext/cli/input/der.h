/* Certificates, requests and CMS objects in binary. */
#ifndef CLI_INPUT_DER_H
#define CLI_INPUT_DER_H

#include "cli/input/document.h"
#include "cli/input/file.h"

bool looks_like_der(struct bytes bytes);

/*
 * Adds the objects to the document, or its problem if they are damaged. With `with_trust`, what
 * follows a certificate is OpenSSL's trust settings for it.
 */
enum content der_read(struct document *document, struct bytes bytes, bool with_trust);

#endif
