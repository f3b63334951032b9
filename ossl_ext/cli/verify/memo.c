#include "cli/verify/memo.h"

#include "cli/base/memory.h"

#include <stdatomic.h>

struct memo {
    const void *key;
    void *result;
    void (*release)(void *result);
    struct memo *next;
};

static void *find_from(const struct memo *memo, const void *key)
{
    while (memo != NULL && memo->key != key)
        memo = memo->next;
    return memo != NULL ? memo->result : NULL;
}

void *memos_find(const struct memos *memos, const void *key)
{
    return find_from(((struct memos *)memos)->first, key);
}

/* Keeping a result changes no answer, so its owner may be constant. */
void *memos_keep(const struct memos *memos, const void *key, void *result, void (*release)(void *))
{
    struct memo *memo = or_exit(malloc(sizeof *memo));

    *memo = (struct memo){key, result, release, NULL};
    while (!atomic_compare_exchange_weak(&((struct memos *)memos)->first, &memo->next, memo)) {
        void *earlier = find_from(memo->next, key);

        if (earlier != NULL) {
            release(result);
            free(memo);
            return earlier;
        }
    }
    return result;
}

void memos_clear(struct memos *memos)
{
    for (struct memo *memo = memos->first, *next; memo != NULL; memo = next) {
        next = memo->next;
        memo->release(memo->result);
        free(memo);
    }
}
