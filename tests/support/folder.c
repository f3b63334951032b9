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

void folder_write_cert(const char *name, X509 *cert)
{
    BIO *pem = BIO_new(BIO_s_mem());
    char *text;

    NEED(PEM_write_bio_X509(pem, cert));
    size_t size = (size_t)BIO_get_mem_data(pem, &text);

    folder_write(name, text, size);
    BIO_free(pem);
}

const char *folder_with(const char *rules)
{
    X509 *anchor = pki_cert("anchor", "-", NULL);

    NEED(strstr(folder, "XXXXXX") == NULL ||
         (mkdtemp(folder) != NULL && atexit(remove_folder) == 0));
    folder_write_cert("ta.pem", anchor);
    folder_write("ta.constraints", rules, strlen(rules));
    X509_free(anchor);
    return folder;
}

void folder_add_strangers(int count)
{
    static const char rules[] = "deny 0.0.0.0/0";
    char name[48];

    for (int i = 0; i < count; i++) {
        EVP_PKEY *key = pki_new_key();
        X509 *cert = pki_rekey(pki_cert("stranger", "-", NULL), key, key);

        snprintf(name, sizeof name, "stranger%d.pem", i);
        folder_write_cert(name, cert);
        snprintf(name, sizeof name, "stranger%d.constraints", i);
        folder_write(name, rules, strlen(rules));
        X509_free(cert);
        EVP_PKEY_free(key);
    }
}
