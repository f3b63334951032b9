#include "cli/objects/load.h"

#include "cli/base/file.h"
#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/objects/der.h"
#include "cli/objects/pem.h"

#include <errno.h>
#include <string.h>

static enum content read_content(struct document *document, struct bytes bytes)
{
    enum content content = CONTENT_UNKNOWN;

    if (looks_like_der(bytes))
        return der_read(document, bytes, false);
    char *text = text_from_bytes(bytes.data, bytes.size);

    if (text != NULL)
        content = pem_read(document, text);
    if (content == CONTENT_UNKNOWN)
        document->text = text;
    else
        free(text);
    return content;
}

void document_load(struct document *document, const char *path)
{
    struct bytes bytes;
    int error = read_file(path, &bytes);

    *document = (struct document){.issuers = must(sk_X509_new_null())};
    if (error == EFBIG) {
        document->too_large = true;
        document->problem = format("is larger than the limit of %d bytes", RFC3779_MAX_TEXT);
    } else if (error != 0) {
        document->content = CONTENT_DAMAGED;
        document->problem = format("%s", strerror(error));
    } else {
        document->content = read_content(document, bytes);
    }
    if (document->content != CONTENT_OBJECTS && document->problem == NULL)
        document->problem = format(
            "%s", bytes.size == 0 ? "is empty" : "holds no certificate, request or CMS signer");
    free(bytes.data);
}
