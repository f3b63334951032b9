/*
 * Getting a "no" from OpenSSL that can be believed. It says "not found" and "not signed" also when
 * an allocation has failed, and a key that is missed for that reason would go unconstrained.
 */
#ifndef ENFORCE_ANSWER_H
#define ENFORCE_ANSWER_H

#include <stdbool.h>

enum answer {
    ANSWER_NO,
    ANSWER_YES,
    ANSWER_MAYBE, /* never from answer_to() */
    ANSWER_NO_MEMORY
};

/* Calls `question` until the answer is certain. errno and the error queue stay as they were. */
enum answer answer_to(bool (*question)(void *subject), void *subject);

/*
 * Returns false if allocations fail now and then. Without errno, that can spoil each try of a long
 * question. This is too slow for each verification, so it is for answers that will be kept.
 */
bool memory_is_steady(void);

#endif
