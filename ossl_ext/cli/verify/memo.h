/* Results that are worked out on first use, and are then shared by all threads. */
#ifndef CLI_VERIFY_MEMO_H
#define CLI_VERIFY_MEMO_H

/* It starts as zeros. */
struct memos {
    struct memo *_Atomic first;
};

/* Returns NULL if there is no result yet. `key` is what else the result depends on, or NULL. */
void *memos_find(const struct memos *memos, const void *key);

/* Takes ownership of `result`. If another thread was faster, it returns that one's instead. */
void *memos_keep(const struct memos *memos, const void *key, void *result, void (*release)(void *));

void memos_clear(struct memos *memos);

#endif
