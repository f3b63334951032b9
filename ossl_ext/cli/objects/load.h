/* Reading a file, whose kind is recognised by content. */
#ifndef CLI_OBJECTS_LOAD_H
#define CLI_OBJECTS_LOAD_H

#include "cli/objects/document.h"

void document_load(struct document *document, const char *path);

/*
 * Loads a file to find its CAs. A signed object without a CA certificate is not decoded, and
 * becomes CONTENT_OTHER.
 */
void document_load_issuers(struct document *document, const char *path);

/* Makes it the document of a file that cannot be read. `error` is from errno or file.h. */
void document_fail(struct document *document, int error);

void document_read(struct document *document, struct bytes bytes);

#endif
