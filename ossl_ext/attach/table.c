#include "attach/table.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* Each shard has its own lock and cache line, so threads seldom wait for each other. */
enum {
    SHARDS = 32,
    CACHE_LINE = 64
};

struct shard {
    _Alignas(CACHE_LINE) pthread_mutex_t lock;
    struct table_entry **buckets;
    size_t bucket_count;
    atomic_size_t entry_count;       /* written under the lock, also read without */
    struct table_entry *only_bucket; /* until more are needed */
};

static struct shard shards[TABLES][SHARDS];

static void initialise(void)
{
    for (int table = 0; table < TABLES; table++) {
        for (struct shard *shard = shards[table]; shard < shards[table] + SHARDS; shard++) {
            pthread_mutex_init(&shard->lock, NULL);
            shard->buckets = &shard->only_bucket;
            shard->bucket_count = 1;
        }
    }
}

static size_t hash(const void *owner)
{
    return (size_t)((uint64_t)(uintptr_t)owner * UINT64_C(0x9e3779b97f4a7c15) >> 32);
}

static struct shard *shard_of(enum table table, const void *owner)
{
    return &shards[table][hash(owner) % SHARDS];
}

/* Most objects have no entry, and most shards none at all. Those need no lock. */
static bool lock_unless_empty(struct shard *shard)
{
    if (shard->entry_count == 0)
        return false;
    pthread_mutex_lock(&shard->lock);
    return true;
}

/* The link that points to the owner's entry, or the one at the end of its bucket. */
static struct table_entry **locate(struct shard *shard, const void *owner)
{
    struct table_entry **link = &shard->buckets[hash(owner) / SHARDS & (shard->bucket_count - 1)];

    while (*link != NULL && (*link)->owner != owner)
        link = &(*link)->next;
    return link;
}

/* Short of memory the shard stays as it is, which is only slower. */
static void grow(struct shard *shard)
{
    struct table_entry **old = shard->buckets;
    size_t old_count = shard->bucket_count;
    struct table_entry **buckets = calloc(4 * old_count, sizeof(struct table_entry *));

    if (buckets == NULL)
        return;
    shard->buckets = buckets;
    shard->bucket_count = 4 * old_count;
    for (size_t i = 0; i < old_count; i++) {
        while (old[i] != NULL) {
            struct table_entry *entry = old[i];

            old[i] = entry->next;
            entry->next = NULL;
            *locate(shard, entry->owner) = entry;
        }
    }
    if (old != &shard->only_bucket)
        free(old);
}

void *table_get(enum table table, const void *owner)
{
    struct shard *shard = shard_of(table, owner);

    if (!lock_unless_empty(shard))
        return NULL;
    struct table_entry *entry = *locate(shard, owner);

    pthread_mutex_unlock(&shard->lock);
    return entry;
}

void table_use(enum table table, const void *owner, void (*use)(const void *entry, void *arg),
               void *arg)
{
    struct shard *shard = shard_of(table, owner);

    if (!lock_unless_empty(shard))
        return;
    const struct table_entry *entry = *locate(shard, owner);

    if (entry != NULL)
        use(entry, arg);
    pthread_mutex_unlock(&shard->lock);
}

void *table_swap(enum table table, const void *owner, struct table_entry *entry)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    struct shard *shard = shard_of(table, owner);

    if (entry == NULL && shard->entry_count == 0)
        return NULL;
    pthread_once(&once, initialise);
    pthread_mutex_lock(&shard->lock);
    struct table_entry **link = locate(shard, owner);
    struct table_entry *before = *link;

    if (before != NULL)
        *link = before->next;
    if (entry != NULL) {
        *entry = (struct table_entry){owner, *link};
        *link = entry;
    }
    shard->entry_count = shard->entry_count + (entry != NULL) - (before != NULL);
    if (shard->entry_count > 4 * shard->bucket_count)
        grow(shard);
    pthread_mutex_unlock(&shard->lock);
    return before;
}
