#include "enforce/answer.h"

#include <openssl/crypto.h>
#include <openssl/err.h>

#include <errno.h>

enum {
    DENIALS_NEEDED = 2,
    MOST_TRIES = 5,
    PROBES_IF_SUSPECT = 1024, /* about as many allocations as a question makes */
    PROBES_IF_KEPT = 256,     /* more allocations than two checks of a signature make */
    AMPLE_BYTES = 64 * 1024   /* ample for checking a signature, and too little for glibc to map */
};

/* Makes that many allocations, of sizes up to AMPLE_BYTES. */
static bool has_ample_memory(size_t probes)
{
    for (size_t i = 1; i <= probes; i++) {
        void *block = OPENSSL_malloc(AMPLE_BYTES / probes * i);

        if (block == NULL)
            return false;
        OPENSSL_free(block);
    }
    return true;
}

/*
 * errno proves nothing either way. glibc leaves ENOMEM when brk() fails and mmap() succeeds, and a
 * program's own allocator may fail without it. So a "no" must come twice, with memory to spare. One
 * that comes with ENOMEM does not count, unless allocations that succeed leave that too.
 */
static enum answer ask_repeatedly(bool (*question)(void *subject), void *subject)
{
    int denials = 0;

    for (int tries = 0; tries < MOST_TRIES && denials < DENIALS_NEEDED; tries++) {
        errno = 0;
        if (question(subject))
            return ANSWER_YES;
        bool is_suspect = errno == ENOMEM;

        errno = 0;
        if (!has_ample_memory(is_suspect ? PROBES_IF_SUSPECT : 1))
            return ANSWER_NO_MEMORY;
        denials += !is_suspect || errno == ENOMEM;
    }
    return denials == DENIALS_NEEDED ? ANSWER_NO : ANSWER_NO_MEMORY;
}

bool memory_is_steady(void)
{
    int programs_errno = errno;

    ERR_set_mark();
    bool is_steady = has_ample_memory(PROBES_IF_KEPT);

    ERR_pop_to_mark();
    errno = programs_errno;
    return is_steady;
}

enum answer answer_to(bool (*question)(void *subject), void *subject)
{
    int programs_errno = errno;

    ERR_set_mark();
    enum answer answer = ask_repeatedly(question, subject);

    ERR_pop_to_mark();
    errno = programs_errno;
    return answer;
}
