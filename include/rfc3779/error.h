/*
 * Errors
 */
#ifndef RFC3779_ERROR_H
#define RFC3779_ERROR_H

#include <rfc3779/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * What went wrong. On OpenSSL's error queue, these are the reason codes of the library "rfc3779".
 */
typedef enum rfc3779_code {
    RFC3779_OK = 0,
    RFC3779_ERR_MEMORY = 1,      /* an allocation failed */
    RFC3779_ERR_ARGUMENT = 2,    /* an invalid argument, flag or setting */
    RFC3779_ERR_LIMIT = 3,       /* too many entries or bytes */
    RFC3779_ERR_SYNTAX = 4,      /* text that is not a list of resources */
    RFC3779_ERR_ENCODING = 5,    /* an extension that breaks DER or the RFC */
    RFC3779_ERR_LAPSE = 6,       /* a small encoding mistake with a clear meaning */
    RFC3779_ERR_PROFILE = 7,     /* forbidden under RFC3779_RPKI */
    RFC3779_ERR_ADVICE = 8,      /* an unmet SHOULD; only from rfc3779_lint() */
    RFC3779_ERR_INHERIT = 9,     /* "inherit" with nothing to inherit from */
    RFC3779_ERR_EXCESS = 10,     /* more than the issuer holds */
    RFC3779_ERR_UNVERIFIED = 11, /* there is no verified chain */
    RFC3779_ERR_SYSTEM = 12,     /* a call to OpenSSL or the system failed */
    RFC3779_ERR_CONSTRAINT = 13, /* forbidden by a constraints file */
    RFC3779_ERR_PEER = 14        /* the client's address is not held, or not known */
} rfc3779_code;

/* Returns the error's code, or RFC3779_OK for NULL. */
rfc3779_code rfc3779_error_code(const rfc3779_error *error);

/* Returns a message for people, in printable ASCII. The result is not NULL, even if `error` is. */
const char *rfc3779_error_message(const rfc3779_error *error);

/*
 * Returns the depth of the faulty certificate, or -1 if there is none. The end entity has depth 0.
 */
int rfc3779_error_depth(const rfc3779_error *error);

/*
 * Returns the offset of the faulty item in the text that was given to rfc3779_set_from_text(), or
 * -1 for other errors.
 */
long rfc3779_error_offset(const rfc3779_error *error);

/* Returns the rule that was broken, such as "RFC 3779 2.2.3.6", or NULL. */
const char *rfc3779_error_rule(const rfc3779_error *error);

/* Returns the part of the extension at fault, such as "IPv4 entry 2 (10.0.0.0/8)", or NULL. */
const char *rfc3779_error_entry(const rfc3779_error *error);

/*
 * Returns the whole set in excess if the code is RFC3779_ERR_EXCESS or RFC3779_ERR_CONSTRAINT.
 * Otherwise it returns NULL.
 */
const rfc3779_set *rfc3779_error_excess(const rfc3779_error *error);

/* Frees an error. */
void rfc3779_error_free(rfc3779_error *error);

#ifdef __cplusplus
}
#endif

#endif
