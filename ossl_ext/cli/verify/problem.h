/* The reasons why an object is invalid. */
#ifndef CLI_VERIFY_PROBLEM_H
#define CLI_VERIFY_PROBLEM_H

#include <openssl/x509.h>

#include <stdbool.h>

enum cause {
    CAUSE_NONE,
    CAUSE_SIGNATURE,
    CAUSE_EXPIRED,
    CAUSE_NOT_YET_VALID,
    CAUSE_REVOKED,
    CAUSE_CRL,
    CAUSE_ORPHAN,
    CAUSE_EXCESS,
    CAUSE_EXTENSION,
    CAUSE_PROFILE,
    CAUSE_CONSTRAINTS,
    CAUSE_CONTENT,
    CAUSE_HOLDS,
    CAUSE_ISSUER,
    CAUSE_OTHER
};

/* On which other paths the same certificate has the same problem. */
enum recurrence {
    ON_THIS_PATH,
    UNDER_THIS_ISSUER,
    UNDER_THESE_NAME_CONSTRAINTS,
    ON_EVERY_PATH
};

struct problem {
    int depth;
    enum cause cause;
    char *text;
    enum recurrence recurs;
    int constrainers_depth; /* of the CA whose name constraints are broken */
    bool is_whole;          /* the text says what it is about, and needs no name of a certificate */
    bool is_excess;         /* the drawing shows it as a set */
};

struct problems {
    struct problem *items;
    size_t count;
};

/* Takes ownership of the text. A repeated problem, or a second revocation, is dropped. */
void problems_add(struct problems *problems, struct problem problem);
void problems_clear(struct problems *problems);

/*
 * Whether the first of two paths explains a failure better. After a bad signature the issuer was a
 * wrong guess. Otherwise the better path is the one that is sound furthest down, so that an old
 * certificate of a CA does not hide what is wrong below its current one.
 */
bool problems_are_lesser(const struct problems *these, const struct problems *those);

/* Returns the cause of the leaf's first problem, or CAUSE_ISSUER if only CAs have problems. */
enum cause problems_cause(const struct problems *problems);

/* Returns its name in the summary and in JSON, or NULL for CAUSE_NONE. */
const char *cause_name(enum cause cause);

/* Returns one sentence that names the certificate. The caller frees the result. */
char *problem_message(const struct problem *problem, const STACK_OF(X509) *chain);

#endif
