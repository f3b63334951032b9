/*
 * Which keys have been found to sign which certificates. It goes by a certificate's digest, so it
 * also serves a program that reads its trust anchors anew for each connection.
 */
#ifndef ENFORCE_SIGNATURE_CACHE_H
#define ENFORCE_SIGNATURE_CACHE_H

#include "enforce/key_ring.h"

#include <openssl/sha.h>

/* All that an answer depends on. It has no padding, so that it can be compared as bytes. */
struct signature_question {
    unsigned char cert[SHA256_DIGEST_LENGTH];
    unsigned char issuer[SHA256_DIGEST_LENGTH]; /* zeros to ask about the keys of the folder */
};

struct signature_cache;

/* Returns NULL if memory runs out. */
struct signature_cache *signature_cache_new(void);
void signature_cache_free(struct signature_cache *cache);

/* Copies the answer, which has `words` words, to `signers`. Returns false if there is none. */
bool signature_cache_get(struct signature_cache *cache, const struct signature_question *question,
                         key_marks *signers, size_t words);

/* If memory runs out, nothing is kept, which is only slower. */
void signature_cache_put(struct signature_cache *cache, const struct signature_question *question,
                         const key_marks *signers, size_t words);

#endif
