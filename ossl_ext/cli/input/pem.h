/* PEM blocks, wherever they stand in a text and however they are indented. */
#ifndef CLI_INPUT_PEM_H
#define CLI_INPUT_PEM_H

#include "cli/input/document.h"

/* As der_read(), for a text from text_from_bytes(). */
enum content pem_read(struct document *document, const char *text);

#endif
