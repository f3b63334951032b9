#include "enforce/anchor.h"

#include "enforce/tls.h"
#include "x509/extensions.h"
#include "x509/library_context.h"

#include <openssl/err.h>

/* RFC 6698 2.1.1 and 2.1.2. */
enum {
    USAGE_DANE_TA = 2,
    USAGE_DANE_EE = 3,
    SELECTOR_CERTIFICATE = 0
};

/* What a trusted key has signed about itself is as good as a trusted certificate. */
static bool signs_itself(X509 *cert)
{
    ERR_set_mark();
    bool signs = X509_self_signed(cert, 1) == 1;

    ERR_pop_to_mark();
    return signs;
}

struct tlsa_match {
    uint8_t usage, selector;
    X509 *cert; /* NULL if the record's key has signed the top certificate */
};

/*
 * libssl tells of a match only while the connection's verify result is X509_V_OK. During a
 * verification that is still the result for the previous peer, which SSL_clear() keeps.
 */
static bool find_tlsa_match(SSL *ssl, struct tlsa_match *match)
{
    long result = SSL_get_verify_result(ssl);

    if (result != X509_V_OK)
        SSL_set_verify_result(ssl, X509_V_OK);
    bool found = SSL_get0_dane_tlsa(ssl, &match->usage, &match->selector, NULL, NULL, NULL) >= 0 &&
                 SSL_get0_dane_authority(ssl, &match->cert, NULL) >= 0;

    if (result != X509_V_OK)
        SSL_set_verify_result(ssl, result);
    return found;
}

/* Returns false unless a TLSA record, and no store, is what trusts the chain. */
static bool trusted_by_dane(SSL *ssl, const STACK_OF(X509) *chain, struct anchor *out)
{
    int top = sk_X509_num(chain) - 1;
    struct tlsa_match match = {0};

    if (ssl == NULL || !find_tlsa_match(ssl, &match) || match.usage < USAGE_DANE_TA)
        return false;
    if (match.selector == SELECTOR_CERTIFICATE)
        *out = (struct anchor){top, TRUST_CERTIFICATE};
    else if (match.usage == USAGE_DANE_EE)
        *out = (struct anchor){top, TRUST_NONE};
    else if (match.cert == NULL)
        *out = (struct anchor){top, TRUST_ISSUERS_KEY};
    else
        *out = signs_itself(match.cert) ? (struct anchor){top, TRUST_CERTIFICATE}
                                        : (struct anchor){top - 1, TRUST_ISSUERS_KEY};
    return true;
}

static bool is_in_store(X509_STORE_CTX *ctx, const X509 *cert)
{
    bool found = false;

    ERR_set_mark();
    STACK_OF(X509) *named = X509_STORE_CTX_get_lookup_certs(ctx)(ctx, X509_get_subject_name(cert));

    for (int i = 0; i < sk_X509_num(named); i++)
        found |= X509_cmp(sk_X509_value(named, i), cert) == 0;
    ERR_pop_to_mark();
    sk_X509_pop_free(named, X509_free);
    return found;
}

/* With a partial chain the leaf itself may be trusted. OpenSSL then keeps what the peer sent. */
static bool trusted_by_store(X509_STORE_CTX *ctx, const STACK_OF(X509) *chain, struct anchor *out)
{
    int top = sk_X509_num(chain) - 1;

    *out =
        (struct anchor){is_in_store(ctx, sk_X509_value(chain, top)) ? top : 0, TRUST_CERTIFICATE};
    return out->depth > 0 || is_in_store(ctx, sk_X509_value(chain, 0));
}

static bool was_sent(const X509_STORE_CTX *ctx, const X509 *cert)
{
    const STACK_OF(X509) *sent = X509_STORE_CTX_get0_untrusted(ctx);

    for (int i = 0; i < sk_X509_num(sent); i++)
        if (sk_X509_value(sent, i) == cert)
            return true;
    return false;
}

/*
 * OpenSSL counts the certificates below the first that came from the store. But it counts none if
 * the leaf is trusted, one too few below a DANE-TA match, and all of them if nothing was trusted.
 */
static struct anchor anchor_of_context(X509_STORE_CTX *ctx)
{
    const STACK_OF(X509) *chain = X509_STORE_CTX_get0_chain(ctx);
    int top = sk_X509_num(chain) - 1;
    int untrusted = X509_STORE_CTX_get_num_untrusted(ctx);
    struct anchor anchor = {top, TRUST_CERTIFICATE};
    bool in_doubt = untrusted > top || (untrusted == 0 && top > 0) ||
                    (untrusted == top - 1 && was_sent(ctx, sk_X509_value(chain, top)));

    if (!in_doubt || !chain_has_resources(chain) ||
        trusted_by_dane(tls_connection(ctx), chain, &anchor))
        return anchor;
    if (untrusted > top)
        return (struct anchor){top, TRUST_NONE};
    return trusted_by_store(ctx, chain, &anchor) ? anchor
                                                 : (struct anchor){top - 1, TRUST_ISSUERS_KEY};
}

struct built_chain built_by_context(X509_STORE_CTX *ctx)
{
    return (struct built_chain){X509_STORE_CTX_get0_chain(ctx), anchor_of_context(ctx),
                                X509_STORE_CTX_get0_store(ctx), .ctx = ctx};
}

struct built_chain built_by_connection(SSL *ssl, X509_STORE *store, const STACK_OF(X509) *chain)
{
    X509_STORE_CTX *ctx = lookup_context_new(store, sk_X509_value(chain, 0));
    struct anchor anchor;

    if (!trusted_by_dane(ssl, chain, &anchor) &&
        (ctx == NULL || !trusted_by_store(ctx, chain, &anchor)))
        anchor = (struct anchor){sk_X509_num(chain) - 1, TRUST_NONE};
    X509_STORE_CTX_free(ctx);
    return (struct built_chain){chain, anchor, store, .is_tls_peers = true};
}
