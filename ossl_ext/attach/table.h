/*
 * Our data on OpenSSL's objects, found by the object's address.
 *
 * ex_data slots will not do. Setting one takes no lock, and their indices are handed out by library
 * context, so ours could be libssl's in a thread with another default context.
 */
#ifndef ATTACH_TABLE_H
#define ATTACH_TABLE_H

enum table {
    TABLE_CERTS,
    TABLE_STORES,
    TABLE_CONTEXTS,
    TABLES
};

/* The first member of whatever is stored, so that storing cannot fail. */
struct table_entry {
    const void *owner;
    struct table_entry *next;
};

/* The entry stays valid only while nobody can replace it. */
void *table_get(enum table table, const void *owner);

/* Calls `use` with the entry, if there is one, while nobody can replace it. */
void table_use(enum table table, const void *owner, void (*use)(const void *entry, void *arg),
               void *arg);

/* Stores `entry`, or NULL for none, and returns the one before it for the caller to release. */
void *table_swap(enum table table, const void *owner, struct table_entry *entry);

#endif
