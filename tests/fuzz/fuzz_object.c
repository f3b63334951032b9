/* The command's readers of files, of anchors' keys and of signed objects' contents. */
#include "cli/objects/load.h"
#include "fuzz/fuzz.h"
#include "x509/key_file.h"

#include <openssl/err.h>

#include <sys/mman.h>
#include <unistd.h>

static void check_statement(const struct statement *statement)
{
    NEED(statement->speaks_for == NULL || (statement->fault == NULL && statement->detail != NULL));
    if (statement->speaks_for != NULL) {
        NEED(rfc3779_set_contains(statement->speaks_for, statement->speaks_for));
        check_round_trips(statement->speaks_for);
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

    NEED(found == (key.bits != NULL));
    public_key_clear(&key);
    close(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static statement_fn *const readers[] = {read_roa, read_aspa, read_checklist, read_geofeed};
    struct bytes bytes = {(unsigned char *)data, size};
    struct document document;

    for (int i = 0; i < COUNT(readers); i++) {
        struct statement statement = {0};

        readers[i](bytes, &statement);
        NEED(statement.speaks_for != NULL || statement.fault != NULL);
        check_statement(&statement);
        statement_clear(&statement);
    }
    check_key_file(bytes);
    document_read(&document, bytes);
    NEED((document.content == CONTENT_OBJECTS) == (document.problem == NULL));
    for (size_t i = 0; i < document.count; i++)
        if (document.objects[i].signed_object != NULL)
            check_statement(&document.objects[i].signed_object->statement);
    document_clear(&document);
    ERR_clear_error();
    return 0;
}
