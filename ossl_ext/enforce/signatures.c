#include "enforce/signatures.h"

#include "x509/compat.h"
#include "x509/library_context.h"

#include <openssl/err.h>

#include <stdlib.h>

/* The candidates are the key of `issuer`, or else the keys of `ring`. */
struct inquiry {
    X509 *cert, *issuer;
    const struct key_ring *ring;
    struct library_context context;
    int kind_of_key, digest; /* the NIDs that the signature's algorithm stands for */
    bool has_guessed;

    /* This is the candidate that is being tried. */
    const ASN1_STRING *key_info;
    const X509_ALGOR *key_algorithm;
    EVP_PKEY *key; /* NULL if this OpenSSL cannot read it */
};

static bool key_has_signed(void *subject)
{
    const struct inquiry *inquiry = subject;

    return inquiry->key != NULL && X509_verify(inquiry->cert, inquiry->key) > 0;
}

static bool key_is_a(const struct inquiry *inquiry, int kind)
{
    if (inquiry->key != NULL)
        return EVP_PKEY_is_a(inquiry->key, OBJ_nid2sn(kind));
    return OBJ_obj2nid(inquiry->key_algorithm->algorithm) ==
           (kind == NID_sm2 ? NID_X9_62_id_ecPublicKey : kind);
}

/* This tells keys apart even if the signature's algorithm is unknown. */
static bool key_suits_size(const struct inquiry *inquiry)
{
    const ASN1_BIT_STRING *signature;
    size_t most = (size_t)EVP_PKEY_get_size(inquiry->key);

    X509_get0_signature(&signature, NULL, inquiry->cert);
    return string_size(signature) > most / 2 && string_size(signature) <= most;
}

static bool key_suits_signature(void *subject)
{
    const struct inquiry *inquiry = subject;
    int kind = inquiry->kind_of_key;

    return (inquiry->key == NULL || key_suits_size(inquiry)) &&
           (kind == NID_undef || key_is_a(inquiry, kind) ||
            (kind == NID_rsassaPss && key_is_a(inquiry, NID_rsaEncryption)));
}

/* X509_verify() is negative if it cannot check, except where a provider lacks or bans the digest.
 */
static bool signature_can_be_checked(void *subject)
{
    const struct inquiry *inquiry = subject;
    const char *digest = inquiry->digest != NID_undef ? OBJ_nid2sn(inquiry->digest) : NULL;
    EVP_MD_CTX *ctx = EVP_MD_CTX_new();
    bool can_start = ctx != NULL && inquiry->key != NULL &&
                     EVP_DigestVerifyInit_ex(ctx, NULL, digest, inquiry->context.libctx,
                                             inquiry->context.properties, inquiry->key, NULL) > 0;

    EVP_MD_CTX_free(ctx);
    return can_start && X509_verify(inquiry->cert, inquiry->key) >= 0;
}

static enum answer try_key(struct inquiry *inquiry)
{
    enum answer answer = answer_to(key_has_signed, inquiry);

    if (answer != ANSWER_NO || (answer = answer_to(key_suits_signature, inquiry)) != ANSWER_YES)
        return answer;
    answer = answer_to(signature_can_be_checked, inquiry);
    return answer == ANSWER_YES ? ANSWER_NO : answer == ANSWER_NO ? ANSWER_MAYBE : answer;
}

static bool key_decodes(void *subject)
{
    struct inquiry *inquiry = subject;
    const unsigned char *der = ASN1_STRING_get0_data(inquiry->key_info);

    inquiry->key = d2i_PUBKEY_ex(NULL, &der, (long)string_size(inquiry->key_info),
                                 inquiry->context.libctx, inquiry->context.properties);
    return inquiry->key != NULL;
}

static enum answer try_key_of_ring(struct inquiry *inquiry, size_t number)
{
    inquiry->key_info = inquiry->ring->members[number].key.info;
    inquiry->key_algorithm = inquiry->ring->members[number].key.algorithm;
    if (answer_to(key_decodes, inquiry) == ANSWER_NO_MEMORY)
        return ANSWER_NO_MEMORY;
    enum answer answer = try_key(inquiry);

    EVP_PKEY_free(inquiry->key);
    return answer;
}

static enum answer try_key_of_issuer(struct inquiry *inquiry)
{
    X509_ALGOR *algorithm = NULL;

    ERR_set_mark();
    inquiry->key = X509_get0_pubkey(inquiry->issuer);
    ERR_pop_to_mark();
    X509_PUBKEY_get0_param(NULL, NULL, NULL, &algorithm, X509_get_X509_PUBKEY(inquiry->issuer));
    inquiry->key_algorithm = algorithm;
    return try_key(inquiry);
}

/* Returns false if memory runs out. */
static bool try_candidates(struct inquiry *inquiry, key_marks *signers)
{
    inquiry->context = library_context_of(inquiry->cert);
    OBJ_find_sigid_algs(X509_get_signature_nid(inquiry->cert), &inquiry->digest,
                        &inquiry->kind_of_key);
    for (size_t i = 0; i < (inquiry->ring != NULL ? inquiry->ring->count : 1); i++) {
        enum answer answer =
            inquiry->ring != NULL ? try_key_of_ring(inquiry, i) : try_key_of_issuer(inquiry);

        if (answer == ANSWER_NO_MEMORY)
            return false;
        if (answer != ANSWER_NO)
            marks_add(signers, i);
        inquiry->has_guessed |= answer == ANSWER_MAYBE;
    }
    return true;
}

/* Returns false if there are no digests. The answer is then not cached. */
static bool digest_question(const struct inquiry *inquiry, struct signature_question *question)
{
    X509 *issuer = inquiry->issuer;

    ERR_set_mark();
    bool ok = X509_digest(inquiry->cert, EVP_sha256(), question->cert, NULL) &&
              (issuer == NULL || X509_digest(issuer, EVP_sha256(), question->issuer, NULL));

    ERR_pop_to_mark();
    return ok;
}

/*
 * `signers` starts empty. A guess is not cached, since another library context, or this one later,
 * may have the algorithm. Returns false if memory runs out.
 */
static bool find_signers(struct signature_cache *cache, struct inquiry *inquiry, key_marks *signers,
                         size_t words)
{
    struct signature_question question = {0};
    bool has_digests = digest_question(inquiry, &question);

    if (has_digests && signature_cache_get(cache, &question, signers, words))
        return true;
    if (!try_candidates(inquiry, signers) || !memory_is_steady())
        return false;
    if (has_digests && !inquiry->has_guessed)
        signature_cache_put(cache, &question, signers, words);
    return true;
}

enum answer signature_is_by(struct signature_cache *cache, X509 *cert, X509 *issuer)
{
    struct inquiry inquiry = {.cert = cert, .issuer = issuer};
    key_marks signers = 0;

    if (!find_signers(cache, &inquiry, &signers, 1))
        return ANSWER_NO_MEMORY;
    return signers == 0 ? ANSWER_NO : inquiry.has_guessed ? ANSWER_MAYBE : ANSWER_YES;
}

bool signature_mark_signers(struct signature_cache *cache, X509 *cert, const struct key_ring *ring,
                            key_marks *marks)
{
    size_t words = marks_words(ring);
    key_marks *signers = calloc(words, sizeof *signers);
    bool ok = signers != NULL &&
              find_signers(cache, &(struct inquiry){.cert = cert, .ring = ring}, signers, words);

    for (size_t i = 0; ok && i < words; i++)
        marks[i] |= signers[i];
    free(signers);
    return ok;
}
