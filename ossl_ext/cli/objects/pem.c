#include "cli/objects/pem.h"

#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/objects/binary.h"
#include "core/base64.h"

#include <string.h>

static const char begin[] = PEM_BEGIN;
static const char end[] = "-----END ";
static const char trusted[] = "TRUSTED CERTIFICATE";
static const char dashes[] = "-----";

bool pem_find_block(const char *text, struct pem_block *block)
{
    const char *start = strstr(text, begin);

    if (start == NULL)
        return false;
    const char *label = start + strlen(begin);
    const char *label_end = strstr(label, dashes);
    const char *end_line = label_end != NULL ? strstr(label_end + strlen(dashes), dashes) : NULL;

    *block = (struct pem_block){start, label, .end = label};
    if (end_line != NULL && strncmp(end_line, end, strlen(end)) == 0) {
        block->body = (struct span){label_end + strlen(dashes), end_line};
        block->end = end_line + strlen(end) + strcspn(end_line + strlen(end), "-\n");
        block->end += strspn(block->end, "-");
    }
    return true;
}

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
static const char *read_block(struct document *document, struct span body, const char *label)
{
    if (body.end == NULL || strchr(body.at, '-') != body.end)
        return "has no END line";
    unsigned char *der = or_exit(malloc(span_size(body) + 1));
    struct bytes bytes = {der, base64_decode(der, body, BASE64_SPACING)};
    bool is_known =
        bytes.size > 0 && binary_read(document, bytes, label == trusted) != CONTENT_UNKNOWN;

    free(der);
    if (bytes.size == 0)
        return "is not base64";
    return is_known ? NULL : "is damaged";
}

/* Whether the text ends within the BEGIN or END line of a block. */
static bool ends_in_frame(const char *text, unsigned blocks)
{
    const char *last = strrchr(text, '\n') != NULL ? strrchr(text, '\n') + 1 : text;

    if (strncmp(last, begin, strlen(begin)) == 0 || strncmp(last, end, strlen(end)) == 0)
        return strstr(last + strlen(dashes), dashes) == NULL;
    return last[0] != '\0' && strncmp(last, begin, strlen(last)) == 0 &&
           (blocks > 0 || last == text);
}

static unsigned count_known(const char *text, const char *frame)
{
    unsigned count = 0;

    while ((text = strstr(text, frame)) != NULL)
        count += known_label(text += strlen(frame)) != NULL;
    return count;
}

/* The blocks after a damaged one are read too, and the first problem is kept. */
enum content pem_read(struct document *document, const char *text)
{
    char *first_problem = NULL;
    unsigned blocks = 0;

    for (struct pem_block block = {.label = text}; pem_find_block(block.label, &block);) {
        const char *label = known_label(block.label);
        const char *problem = label != NULL ? read_block(document, block.body, label) : NULL;

        blocks++;
        if (problem != NULL)
            document->problem = text_new("PEM block %u (%s) %s", blocks, label, problem);
        if (first_problem == NULL)
            first_problem = document->problem;
        else
            free(document->problem);
        document->problem = NULL;
    }
    if (first_problem == NULL && ends_in_frame(text, blocks))
        first_problem = text_new("is cut short in a BEGIN or END line");
    if (first_problem == NULL && count_known(text, end) > count_known(text, begin))
        first_problem = text_new("has a PEM block whose BEGIN line is damaged or missing");
    document->problem = first_problem;
    document->may_have_lost_crl = first_problem != NULL;
    if (first_problem != NULL)
        return CONTENT_DAMAGED;
    if (document->count > 0)
        return CONTENT_OBJECTS;
    return blocks > 0 ? CONTENT_OTHER : CONTENT_UNKNOWN;
}
