/* The keys of a constraints folder, indexed so that a search does not depend on their number. */
#ifndef ENFORCE_KEY_RING_H
#define ENFORCE_KEY_RING_H

#include "x509/key_file.h"

#include <stdint.h>

struct key_ring {
    size_t count;
    size_t window;   /* how many bytes at the start of a key's value decide its bucket */
    unsigned bits;   /* of a bucket's number */
    size_t *buckets; /* the number of each bucket's first key, or `count` */
    struct ring_member {
        struct public_key key;
        size_t next_in_bucket;
    } members[];
};

/* Returns a ring of empty keys, or NULL if memory runs out. Fill them all, and then index it. */
struct key_ring *key_ring_new(size_t count);
void key_ring_index(struct key_ring *ring);
void key_ring_free(struct key_ring *ring);

/* A choice among a ring's keys is an array of words, with one mark for each key. */
typedef uint64_t key_marks;

enum {
    MARKS_IN_WORD = 64
};

static inline size_t marks_words(const struct key_ring *ring)
{
    return (ring->count + MARKS_IN_WORD - 1) / MARKS_IN_WORD;
}

static inline void marks_add(key_marks *marks, size_t number)
{
    marks[number / MARKS_IN_WORD] |= (key_marks)1 << number % MARKS_IN_WORD;
}

/* Returns the first number from `from` on that is marked, or else the number of keys. */
size_t marks_next(const key_marks *marks, const struct key_ring *ring, size_t from);

/* Marks the keys that the certificate has, however the key and its algorithm are written there. */
void key_ring_mark_key_of(const struct key_ring *ring, const X509 *cert, key_marks *marks);

#endif
