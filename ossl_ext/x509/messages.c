#include "x509/messages.h"

#include <openssl/err.h>

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

const char *subject_of(char out[SUBJECT_SIZE], const X509 *cert)
{
    const int most = SUBJECT_SIZE - sizeof "...";
    BIO *bio = BIO_new(BIO_s_mem());
    char *name = NULL;
    long size = 0;

    if (bio != NULL && X509_NAME_print_ex(bio, X509_get_subject_name(cert), 0, XN_FLAG_RFC2253) > 0)
        size = BIO_get_mem_data(bio, &name);
    snprintf(out, SUBJECT_SIZE, "%.*s%s", size > most ? most : (int)size, size > 0 ? name : "",
             size > most ? "..." : "");
    BIO_free(bio);
    return out;
}

static int library;

static void load_strings(void)
{
    /* OpenSSL keeps these, and writes the library's number into them. */
    static ERR_STRING_DATA name[] = {{0, LIBRARY_NAME}, {0, NULL}};
    static ERR_STRING_DATA reasons[] = {
        {RFC3779_ERR_MEMORY, "out of memory"},
        {RFC3779_ERR_ARGUMENT, "bad argument or setting"},
        {RFC3779_ERR_LIMIT, "limit exceeded"},
        {RFC3779_ERR_SYNTAX, "bad resource syntax"},
        {RFC3779_ERR_ENCODING, "invalid resource extension"},
        {RFC3779_ERR_LAPSE, "resource extension not canonical"},
        {RFC3779_ERR_PROFILE, "forbidden by the profile"},
        {RFC3779_ERR_INHERIT, "nothing to inherit"},
        {RFC3779_ERR_EXCESS, "resources in excess"},
        {RFC3779_ERR_UNVERIFIED, "no verified chain"},
        {RFC3779_ERR_SYSTEM, "system failure"},
        {RFC3779_ERR_CONSTRAINT, "resources ruled out by constraints"},
        {RFC3779_ERR_PEER, "client address not held"},
        {0, NULL},
    };

    library = ERR_get_next_error_library();
    name[0].error = ERR_PACK(library, 0, 0);
    ERR_load_strings(library, name);
    ERR_load_strings(library, reasons);
}

void queue_error(const rfc3779_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, load_strings);
    ERR_raise(library, (int)rfc3779_error_code(error));
    /* ERR_raise_data() would drop a message of more than 1024 bytes. */
    ERR_add_error_data(1, rfc3779_error_message(error));
}

void queue_and_free(rfc3779_error *error)
{
    queue_error(error);
    rfc3779_error_free(error);
}

void print_line(const char *lead, const char *text)
{
    struct iovec parts[] = {{LINE_START, strlen(LINE_START)},
                            {(void *)lead, strlen(lead)},
                            {(void *)text, strlen(text)},
                            {"\n", 1}};

    /* There is nowhere to say that it failed. */
    (void)!writev(STDERR_FILENO, parts, sizeof parts / sizeof *parts);
}
