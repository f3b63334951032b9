/* Verifying one certificate, and gathering every reason why it fails. */
#ifndef CLI_CHAINS_INQUIRY_H
#define CLI_CHAINS_INQUIRY_H

#include <rfc3779/rfc3779.h>

struct trust {
    X509_STORE *store;
    STACK_OF(X509) *anchors, *untrusted;
    unsigned policy;
    rfc3779_set *required; /* or NULL */
};

struct problem {
    int depth;
    char *message;
    bool is_excess;
};

struct inquiry {
    STACK_OF(X509) *chain; /* as far as it could be built */
    rfc3779_path *path;    /* NULL unless it reaches an anchor */
    rfc3779_set *missing;  /* what the leaf lacks of the required; NULL if not asked or not known */
    struct problem *problems;
    size_t problem_count;
    bool unanchored;
};

/* `nearby` are certificates from the same file, which may be issuers. */
void inquiry_run(struct inquiry *inquiry, const struct trust *trust, X509 *leaf,
                 STACK_OF(X509) *nearby);
void inquiry_clear(struct inquiry *inquiry);

static inline bool inquiry_passed(const struct inquiry *inquiry)
{
    return inquiry->problem_count == 0;
}

#endif
