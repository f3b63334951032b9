#include "cli/objects/load.h"

#include "cli/base/file.h"
#include "cli/base/memory.h"
#include "cli/base/text.h"
#include "cli/objects/binary.h"
#include "cli/objects/geofeed.h"
#include "cli/objects/pem.h"

#include <openssl/pkcs12.h>

#include <errno.h>
#include <string.h>

static enum content read_signed_geofeed(struct document *document, struct bytes bytes)
{
    struct bytes content;
    struct bytes signature;
    const char *problem = geofeed_split(bytes, &content, &signature);

    if (problem != NULL) {
        document->problem = text_new("%s", problem);
        return CONTENT_DAMAGED;
    }
    enum content found = binary_read_detached(document, signature, content);

    free(signature.data);
    return found;
}

static enum content read_content(struct document *document, struct bytes bytes)
{
    if (looks_like_der(bytes))
        return binary_read(document, bytes, false);
    char *text = document->text = text_from_bytes(bytes.data, bytes.size);

    if (is_signed_geofeed(bytes))
        return read_signed_geofeed(document, bytes);
    return text != NULL ? pem_read(document, text) : CONTENT_UNKNOWN;
}

static bool is_pkcs12(struct bytes bytes)
{
    const unsigned char *at = bytes.data;
    PKCS12 *bundle = looks_like_der(bytes) ? d2i_PKCS12(NULL, &at, (long)bytes.size) : NULL;
    bool found = bundle != NULL;

    PKCS12_free(bundle);
    return found;
}

static void start(struct document *document)
{
    *document = (struct document){.issuers = or_exit(sk_X509_new_null()),
                                  .crls = or_exit(sk_X509_CRL_new_null())};
}

/* A crash or an unfinished download can leave a file empty, or with zeros at either end. */
static bool is_unfinished(struct bytes bytes)
{
    static const unsigned char zeros[2];

    return bytes.size <= sizeof zeros || memcmp(bytes.data, zeros, sizeof zeros) == 0 ||
           memcmp(bytes.data + bytes.size - sizeof zeros, zeros, sizeof zeros) == 0;
}

void document_read(struct document *document, struct bytes bytes)
{
    start(document);
    document->is_unfinished = is_unfinished(bytes);
    document->content = read_content(document, bytes);
    if (document->content == CONTENT_OBJECTS || document->problem != NULL)
        return;
    if (document->content == CONTENT_UNKNOWN && is_pkcs12(bytes)) {
        document->content = CONTENT_OTHER;
        document->problem = text_new("is a PKCS #12 file, which is not opened; take the "
                                     "certificates out with openssl pkcs12 -nokeys");
    } else {
        document->problem = text_new("%s", bytes.size == 0 ? "is empty"
                                           : sk_X509_CRL_num(document->crls) > 0
                                               ? "is a CRL, and holds no certificate"
                                               : "holds no certificate, request or CMS signer");
    }
}

static bool cannot_hold_issuers(struct bytes bytes)
{
    static const char basic_constraints[] = "\x06\x03\x55\x1d\x13";
    /* A bundle has this content type, and may have CRLs. */
    static const char id_data[] = "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x01";

    return is_whole_signed_data(bytes) &&
           memmem(bytes.data, bytes.size, basic_constraints, strlen(basic_constraints)) == NULL &&
           memmem(bytes.data, bytes.size, id_data, strlen(id_data)) == NULL;
}

void document_fail(struct document *document, int error)
{
    start(document);
    document->too_large = error == EFBIG;
    document->content = error == EFBIG ? CONTENT_UNKNOWN : CONTENT_DAMAGED;
    document->problem = error == EFBIG
                            ? text_new("is larger than the limit of %d bytes", RFC3779_MAX_TEXT)
                            : text_new("%s", file_error_text(error));
}

static void load(struct document *document, const char *path, bool only_issuers)
{
    struct bytes bytes;
    int error = read_file(path, &bytes);

    if (error != 0) {
        document_fail(document, error);
    } else if (only_issuers && cannot_hold_issuers(bytes)) {
        start(document);
        document->content = CONTENT_OTHER;
        document->problem = text_new("holds no CA or CRL");
    } else {
        document_read(document, bytes);
    }
    free(bytes.data);
}

void document_load(struct document *document, const char *path)
{
    load(document, path, false);
}

void document_load_issuers(struct document *document, const char *path)
{
    load(document, path, true);
}
