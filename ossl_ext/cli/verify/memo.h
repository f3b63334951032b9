/* Results that are worked out on first use, and are then shared by all threads. */
#ifndef CLI_VERIFY_MEMO_H
#define CLI_VERIFY_MEMO_H

/* The first member of a result. */
struct memo {
    const void *key; /* what else it depends on */
    void (*release)(void *result);
    struct memo *next;
};

/* It starts as zeros. */
struct memos {
    struct memo *_Atomic first;
};

/* Returns NULL if there is no result for that key yet. */
void *memos_find(const struct memos *memos, const void *key);

/* Takes ownership of `result`. If another thread was faster, it returns that one's instead. */
void *memos_keep(const struct memos *memos, struct memo *result);

void memos_clear(struct memos *memos);

#endif
