#include "support/folder.h"

#include "support/pki.h"

#include <openssl/pem.h>

#include <ftw.h>
#include <string.h>

static char folder[] = P_tmpdir "/rfc3779-XXXXXX";

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_one, 2, FTW_DEPTH | FTW_PHYS);
}

void folder_write(const char *name, const void *bytes, size_t size)
{
    char path[sizeof folder + 64];

    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "w");

    NEED(file != NULL && (size == 0 || fwrite(bytes, size, 1, file) == 1) && fclose(file) == 0);
    NEED(bytes != NULL || remove(path) == 0);
}

const char *folder_with(const char *rules)
{
    X509 *anchor = pki_cert("anchor", "-", NULL);
    BIO *pem = BIO_new(BIO_s_mem());
    char *text;

    NEED(strstr(folder, "XXXXXX") == NULL ||
         (mkdtemp(folder) != NULL && atexit(remove_folder) == 0));
    NEED(PEM_write_bio_X509(pem, anchor));
    size_t size = (size_t)BIO_get_mem_data(pem, &text);

    folder_write("ta.pem", text, size);
    folder_write("ta.constraints", rules, strlen(rules));
    BIO_free(pem);
    X509_free(anchor);
    return folder;
}
