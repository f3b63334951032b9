/* Our messages on OpenSSL's error queue and on standard error. */
#ifndef X509_MESSAGES_H
#define X509_MESSAGES_H

#include <openssl/x509.h>
#include <rfc3779/error.h>

/* doctor finds our lines and errors by these. */
#define LIBRARY_NAME "rfc3779"
#define LINE_START LIBRARY_NAME ": "
#define LOAD_FAILED "the provider failed to load: "

enum {
    SUBJECT_SIZE = 260,
    LINE_SIZE = 4096
};

/* The subject as printable ASCII, cut short if it is long. Returns `out`. */
const char *subject_of(char out[SUBJECT_SIZE], const X509 *cert);

/* Puts the error on the thread's error queue, under the library "rfc3779". */
void queue_error(const rfc3779_error *error);

/* Puts the error on the queue as queue_error() does. Takes ownership of `error`. */
void queue_and_free(rfc3779_error *error);

/*
 * Prints one line on standard error, in one write. It is used only for a failed load and for the
 * log.
 */
void print_line(const char *lead, const char *text);

#endif
