#include "enforce/signature_cache.h"

#include "core/lock.h"

#include <stdlib.h>
#include <string.h>

/* The size is limited, because a program that overrides errors lets any peer bring an anchor. */
enum {
    BUCKETS = 1024,
    MOST_IN_BUCKET = 16
};

struct known_signers {
    struct known_signers *older;
    struct signature_question question;
    key_marks signers[];
};

/* LOCK_SIGNATURES guards the buckets. */
struct signature_cache {
    struct known_signers *buckets[BUCKETS];
};

struct signature_cache *signature_cache_new(void)
{
    return calloc(1, sizeof(struct signature_cache));
}

static void free_from(struct known_signers *known)
{
    while (known != NULL) {
        struct known_signers *older = known->older;

        free(known);
        known = older;
    }
}

void signature_cache_free(struct signature_cache *cache)
{
    for (size_t i = 0; cache != NULL && i < BUCKETS; i++)
        free_from(cache->buckets[i]);
    free(cache);
}

static struct known_signers **bucket_of(struct signature_cache *cache,
                                        const struct signature_question *question)
{
    return &cache->buckets[(question->cert[0] << 8 | (question->cert[1] ^ question->issuer[2])) %
                           BUCKETS];
}

bool signature_cache_get(struct signature_cache *cache, const struct signature_question *question,
                         key_marks *signers, size_t words)
{
    lock(LOCK_SIGNATURES);
    const struct known_signers *known = *bucket_of(cache, question);

    while (known != NULL && memcmp(&known->question, question, sizeof *question) != 0)
        known = known->older;
    if (known != NULL)
        memcpy(signers, known->signers, words * sizeof *signers);
    unlock(LOCK_SIGNATURES);
    return known != NULL;
}

void signature_cache_put(struct signature_cache *cache, const struct signature_question *question,
                         const key_marks *signers, size_t words)
{
    struct known_signers **link = bucket_of(cache, question);
    struct known_signers *known = malloc(sizeof *known + words * sizeof *signers);

    if (known == NULL)
        return;
    known->question = *question;
    memcpy(known->signers, signers, words * sizeof *signers);
    lock(LOCK_SIGNATURES);
    known->older = *link;
    *link = known;
    for (int kept = 0; *link != NULL && kept < MOST_IN_BUCKET; kept++)
        link = &(*link)->older;
    free_from(*link);
    *link = NULL;
    unlock(LOCK_SIGNATURES);
}
