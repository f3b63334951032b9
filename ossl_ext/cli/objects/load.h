/* Reading a file, whose kind is recognised by content. */
#ifndef CLI_OBJECTS_LOAD_H
#define CLI_OBJECTS_LOAD_H

#include "cli/objects/document.h"

void document_load(struct document *document, const char *path);

#endif
