#include "enforce/key_ring.h"

#include "x509/compat.h"

#include <stdlib.h>
#include <string.h>

/* Each byte of a certificate's key costs a look into a bucket, so nearly all should be empty. */
enum {
    BUCKETS_FOR_A_KEY = 32
};

struct key_ring *key_ring_new(size_t count)
{
    struct key_ring *ring = calloc(1, sizeof *ring + count * sizeof *ring->members);

    if (ring == NULL)
        return NULL;
    ring->count = count;
    for (ring->bits = 1; ((size_t)1 << ring->bits) / BUCKETS_FOR_A_KEY < count;)
        ring->bits++;
    ring->buckets = calloc((size_t)1 << ring->bits, sizeof *ring->buckets);
    if (ring->buckets != NULL)
        return ring;
    free(ring);
    return NULL;
}

static size_t *bucket_of(const struct key_ring *ring, const unsigned char *bytes)
{
    uint64_t start = 0;

    /* The compiler makes one load of the usual size. */
    if (ring->window == sizeof start)
        memcpy(&start, bytes, sizeof start);
    else
        memcpy(&start, bytes, ring->window);
    return &ring->buckets[start * UINT64_C(0x9e3779b97f4a7c15) >> (64 - ring->bits)];
}

void key_ring_index(struct key_ring *ring)
{
    ring->window = sizeof(uint64_t);
    for (size_t i = 0; i < ring->count; i++)
        if (string_size(ring->members[i].key.value) < ring->window)
            ring->window = string_size(ring->members[i].key.value);
    for (size_t i = 0; i < (size_t)1 << ring->bits; i++)
        ring->buckets[i] = ring->count;
    for (size_t i = 0; i < ring->count; i++) {
        size_t *bucket = bucket_of(ring, ASN1_STRING_get0_data(ring->members[i].key.value));

        ring->members[i].next_in_bucket = *bucket;
        *bucket = i;
    }
}

void key_ring_free(struct key_ring *ring)
{
    if (ring == NULL)
        return;
    for (size_t i = 0; i < ring->count; i++)
        public_key_clear(&ring->members[i].key);
    free(ring->buckets);
    free(ring);
}

size_t marks_next(const key_marks *marks, const struct key_ring *ring, size_t from)
{
    for (; from < ring->count; from += MARKS_IN_WORD - from % MARKS_IN_WORD) {
        key_marks rest = marks[from / MARKS_IN_WORD] >> from % MARKS_IN_WORD;

        if (rest != 0)
            return from + (size_t)__builtin_ctzll(rest);
    }
    return ring->count;
}

static bool starts_with(const unsigned char *bytes, size_t size, const ASN1_STRING *value)
{
    return string_size(value) <= size &&
           memcmp(bytes, ASN1_STRING_get0_data(value), string_size(value)) == 0;
}

/* A key's value counts wherever it stands, as the constrained party chooses what is around it. */
void key_ring_mark_key_of(const struct key_ring *ring, const X509 *cert, key_marks *marks)
{
    const ASN1_BIT_STRING *bits = X509_get0_pubkey_bitstr(cert);

    if (bits == NULL)
        return;
    const unsigned char *at = ASN1_STRING_get0_data(bits);

    for (size_t left = string_size(bits); left >= ring->window; left--, at++)
        for (size_t i = *bucket_of(ring, at); i < ring->count; i = ring->members[i].next_in_bucket)
            if (starts_with(at, left, ring->members[i].key.value))
                marks_add(marks, i);
}
