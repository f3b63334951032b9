#include "cli/objects/pem.h"

#include "cli/base/base64.h"
#include "cli/base/memory.h"
#include "cli/objects/der.h"

#include <string.h>

static const char begin[] = "-----BEGIN ";
static const char trusted[] = "TRUSTED CERTIFICATE";
static const char dashes[] = "-----";

static const char *known_label(const char *at)
{
    static const char *const labels[] = {"CERTIFICATE",
                                         "X509 CERTIFICATE",
                                         trusted,
                                         "CERTIFICATE REQUEST",
                                         "NEW CERTIFICATE REQUEST",
                                         "CMS",
                                         "PKCS7",
                                         "X509 CRL"};

    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++) {
        size_t size = strlen(labels[i]);

        if (strncmp(at, labels[i], size) == 0 && strncmp(at + size, dashes, strlen(dashes)) == 0)
            return labels[i];
    }
    return NULL;
}

/* Returns NULL, or what is wrong with the block. */
static const char *read_block(struct document *document, const char *body, const char *label)
{
    size_t size = strcspn(body, "-");

    if (strncmp(body + size, "-----END ", strlen("-----END ")) != 0)
        return "has no END line";
    struct bytes bytes = from_base64(body, size, "");

    if (bytes.data == NULL)
        return "is not base64";
    enum content content = der_read(document, bytes, label == trusted);

    free(bytes.data);
    return content == CONTENT_UNKNOWN ? "is damaged" : NULL;
}

enum content pem_read(struct document *document, const char *text)
{
    unsigned blocks = 0;

    for (const char *at = text; (at = strstr(at, begin)) != NULL;) {
        at += strlen(begin);
        blocks++;
        const char *label = known_label(at);
        const char *problem =
            label ? read_block(document, at + strlen(label) + strlen(dashes), label) : NULL;

        if (problem != NULL)
            document->problem = format("PEM block %u (%s) %s", blocks, label, problem);
        if (document->problem != NULL)
            return CONTENT_DAMAGED;
    }
    if (document->count > 0)
        return CONTENT_OBJECTS;
    return blocks > 0 ? CONTENT_OTHER : CONTENT_UNKNOWN;
}
