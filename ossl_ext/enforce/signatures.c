#include "enforce/signatures.h"

#include "x509/compat.h"
#include "x509/library_context.h"

#include <openssl/err.h>

#include <stdlib.h>

enum {
    LACKS_KIND_OF_KEY = 1,
    LACKS_DIGEST = 2
};

/* The candidates are the key of `issuer`, or else the keys of `ring`. */
struct inquiry {
    X509 *cert, *issuer;
    const struct key_ring *ring;
    struct library_context context;
    int kind_of_key, digest; /* the NIDs that the signature's algorithm stands for */
    unsigned lacking;

    /* This is the candidate that is being tried. */
    const ASN1_STRING *key_info;
    EVP_PKEY *key;
};

static bool has_kind_of_key(void *subject)
{
    const struct inquiry *inquiry = subject;
    EVP_KEYMGMT *support = EVP_KEYMGMT_fetch(
        inquiry->context.libctx, OBJ_nid2sn(inquiry->kind_of_key), inquiry->context.properties);
    bool found = support != NULL;

    EVP_KEYMGMT_free(support);
    return found;
}

static bool has_digest(void *subject)
{
    const struct inquiry *inquiry = subject;

    if (inquiry->digest == NID_undef)
        return true;
    EVP_MD *support = EVP_MD_fetch(inquiry->context.libctx, OBJ_nid2sn(inquiry->digest),
                                   inquiry->context.properties);
    bool found = support != NULL;

    EVP_MD_free(support);
    return found;
}

/* Returns false if memory runs out. */
static bool find_what_is_lacking(struct inquiry *inquiry)
{
    OBJ_find_sigid_algs(X509_get_signature_nid(inquiry->cert), &inquiry->digest,
                        &inquiry->kind_of_key);
    enum answer kind_of_key = answer_to(has_kind_of_key, inquiry);
    enum answer digest = answer_to(has_digest, inquiry);

    inquiry->lacking = (kind_of_key == ANSWER_NO ? LACKS_KIND_OF_KEY : 0U) |
                       (digest == ANSWER_NO ? LACKS_DIGEST : 0U);
    return kind_of_key != ANSWER_NO_MEMORY && digest != ANSWER_NO_MEMORY;
}

static bool key_decodes(void *subject)
{
    struct inquiry *inquiry = subject;
    const unsigned char *der = ASN1_STRING_get0_data(inquiry->key_info);

    inquiry->key = d2i_PUBKEY_ex(NULL, &der, (long)string_size(inquiry->key_info),
                                 inquiry->context.libctx, inquiry->context.properties);
    return inquiry->key != NULL;
}

static bool key_has_signed(void *subject)
{
    const struct inquiry *inquiry = subject;

    if (inquiry->lacking & LACKS_DIGEST)
        return EVP_PKEY_is_a(inquiry->key, OBJ_nid2sn(inquiry->kind_of_key));
    return X509_verify(inquiry->cert, inquiry->key) > 0;
}

/* If neither the key nor the signature can be read, the key is taken to have signed. */
static enum answer try_key_of_ring(struct inquiry *inquiry, size_t number)
{
    inquiry->key_info = inquiry->ring->members[number].key.info;
    enum answer answer = answer_to(key_decodes, inquiry);

    if (answer == ANSWER_YES)
        answer = answer_to(key_has_signed, inquiry);
    else if (answer == ANSWER_NO && (inquiry->lacking & LACKS_KIND_OF_KEY))
        answer = ANSWER_YES;
    EVP_PKEY_free(inquiry->key);
    return answer;
}

static bool issuer_has_signed(void *subject)
{
    const struct inquiry *inquiry = subject;
    EVP_PKEY *key = X509_get0_pubkey(inquiry->issuer);

    return key != NULL && X509_verify(inquiry->cert, key) > 0;
}

/* Returns false if memory runs out. */
static bool try_candidates(struct inquiry *inquiry, key_marks *signers)
{
    for (size_t i = 0; i < (inquiry->ring != NULL ? inquiry->ring->count : 1); i++) {
        enum answer answer = inquiry->ring != NULL ? try_key_of_ring(inquiry, i)
                                                   : answer_to(issuer_has_signed, inquiry);

        if (answer == ANSWER_NO_MEMORY)
            return false;
        if (answer == ANSWER_YES)
            marks_add(signers, i);
    }
    return true;
}

/* Returns false if digests do not tell all that the answer depends on. It is then not cached. */
static bool pose(const struct inquiry *inquiry, struct signature_question *question)
{
    X509 *issuer = inquiry->issuer;

    *question = (struct signature_question){.libctx = (uintptr_t)inquiry->context.libctx};
    ERR_set_mark();
    bool ok = X509_digest(inquiry->cert, EVP_sha256(), question->cert, NULL) &&
              (issuer == NULL || (X509_get0_pubkey(issuer) != NULL &&
                                  X509_digest(issuer, EVP_sha256(), question->issuer, NULL)));

    ERR_pop_to_mark();
    return ok;
}

/*
 * `signers` starts empty. An answer that rests on a lacking algorithm is kept apart, since the
 * program may yet load a provider. Returns false if memory runs out.
 */
static bool find_signers(struct signature_cache *cache, struct inquiry inquiry, key_marks *signers,
                         size_t words)
{
    struct signature_question question;

    inquiry.context = library_context_of(inquiry.cert);
    bool is_posed = pose(&inquiry, &question);

    if (is_posed && signature_cache_get(cache, &question, signers, words))
        return true;
    if (!find_what_is_lacking(&inquiry))
        return false;
    question.lacking = inquiry.lacking;
    if (is_posed && signature_cache_get(cache, &question, signers, words))
        return true;
    if (!try_candidates(&inquiry, signers))
        return false;
    if (is_posed)
        signature_cache_put(cache, &question, signers, words);
    return true;
}

enum answer signature_is_by(struct signature_cache *cache, X509 *cert, X509 *issuer)
{
    key_marks signers = 0;

    if (!find_signers(cache, (struct inquiry){.cert = cert, .issuer = issuer}, &signers, 1))
        return ANSWER_NO_MEMORY;
    return signers != 0 ? ANSWER_YES : ANSWER_NO;
}

bool signature_mark_signers(struct signature_cache *cache, X509 *cert, const struct key_ring *ring,
                            key_marks *marks)
{
    size_t words = marks_words(ring);
    key_marks *signers = calloc(words, sizeof *signers);
    bool ok = signers != NULL &&
              find_signers(cache, (struct inquiry){.cert = cert, .ring = ring}, signers, words);

    for (size_t i = 0; ok && i < words; i++)
        marks[i] |= signers[i];
    free(signers);
    return ok;
}
