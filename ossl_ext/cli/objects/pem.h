/* PEM blocks, wherever they stand in a text and however they are indented. */
#ifndef CLI_OBJECTS_PEM_H
#define CLI_OBJECTS_PEM_H

#include "cli/objects/document.h"
#include "core/span.h"

#define PEM_BEGIN "-----BEGIN "

struct pem_block {
    const char *start, *label;
    struct span body; /* This ends with NULL if no END line follows. */
    const char *end;  /* This is after the END line, or else it is the label. */
};

/* Finds the first BEGIN line in the text. Returns false if there is none. */
bool pem_find_block(const char *text, struct pem_block *block);

/* Adds the objects of the PEM blocks, as binary_read() does. `text` comes from text_from_bytes().
 */
enum content pem_read(struct document *document, const char *text);

#endif
