#include "cli/verify/memo.h"

#include <stdatomic.h>
#include <stddef.h>

static struct memo *find_from(struct memo *memo, const void *key)
{
    while (memo != NULL && memo->key != key)
        memo = memo->next;
    return memo;
}

void *memos_find(const struct memos *memos, const void *key)
{
    return find_from(((struct memos *)memos)->first, key);
}

/* Keeping a result changes no answer, so its owner may be constant. */
void *memos_keep(const struct memos *memos, struct memo *result)
{
    struct memo *_Atomic *first = &((struct memos *)memos)->first;

    result->next = NULL;
    while (!atomic_compare_exchange_weak(first, &result->next, result)) {
        struct memo *earlier = find_from(result->next, result->key);

        if (earlier != NULL) {
            result->release(result);
            return earlier;
        }
    }
    return result;
}

void memos_clear(struct memos *memos)
{
    for (struct memo *memo = memos->first, *next; memo != NULL; memo = next) {
        next = memo->next;
        memo->release(memo);
    }
}
