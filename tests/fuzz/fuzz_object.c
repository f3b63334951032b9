/* The command's readers of files, of anchors' keys and of signed objects' contents. */
#include "cli/objects/load.h"
#include "fuzz/fuzz.h"
#include "x509/key_file.h"

#include <openssl/err.h>

#include <sys/mman.h>
#include <unistd.h>

static void check_payload(const struct payload *payload)
{
    NEED(payload->speaks_for == NULL || (payload->fault == NULL && payload->detail != NULL));
    if (payload->speaks_for != NULL) {
        NEED(rfc3779_set_contains(payload->speaks_for, payload->speaks_for));
        check_round_trips(payload->speaks_for);
    }
}

static void check_key_file(struct bytes bytes)
{
    int file = memfd_create("key", 0);
    char path[32];
    struct public_key key;

    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    NEED(write(file, bytes.data, bytes.size) == (ssize_t)bytes.size);
    bool found = key_file_read(path, &key) == NULL;

    NEED(found == (key.value != NULL));
    public_key_clear(&key);
    close(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bytes bytes = {(unsigned char *)data, size};
    struct document document;

    for (const struct object_type *const *type = object_types; *type != NULL; type++) {
        struct payload payload = {0};

        if ((*type)->read == NULL)
            continue;
        (*type)->read(bytes, &payload);
        NEED(payload.speaks_for != NULL || payload.fault != NULL);
        check_payload(&payload);
        payload_clear(&payload);
    }
    check_key_file(bytes);
    document_read(&document, bytes);
    NEED((document.content == CONTENT_OBJECTS) == (document.problem == NULL));
    for (size_t i = 0; i < document.count; i++)
        if (document.objects[i].signed_object != NULL)
            check_payload(&document.objects[i].signed_object->payload);
    document_clear(&document);
    ERR_clear_error();
    return 0;
}
