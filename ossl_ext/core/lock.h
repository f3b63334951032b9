/* All of the library's locks, in one place so that fork() can take them and leave none held. */
#ifndef CORE_LOCK_H
#define CORE_LOCK_H

enum {
    SHARDS = 32
};

/* A thread that holds a lock may take only the locks that come later here. */
enum {
    LOCK_INSTALL,
    LOCK_SETTINGS,
    LOCK_LOG,
    LOCK_SIGNATURES,
    LOCK_FIRST_SHARD,
    LOCKS = LOCK_FIRST_SHARD + SHARDS
};

void lock(unsigned which);
void unlock(unsigned which);

#endif
