#include "support/pki.h"

#include "x509/compat.h"

#include <openssl/conf.h>
#include <openssl/provider.h>

#include <string.h>

enum {
    DAY = 24 * 60 * 60
};

static EVP_PKEY *key;

EVP_PKEY *pki_key(void)
{
    if (key == NULL)
        key = EVP_PKEY_Q_keygen(NULL, NULL, "ED25519");
    NEED(key != NULL);
    return key;
}

void pki_use_rsa(void)
{
    EVP_PKEY_free(key);
    key = EVP_RSA_gen(2048);
}

EVP_PKEY *pki_new_key(void)
{
    EVP_PKEY *made = EVP_PKEY_is_a(pki_key(), "RSA") ? EVP_RSA_gen(2048)
                                                     : EVP_PKEY_Q_keygen(NULL, NULL, "ED25519");

    NEED(made != NULL);
    return made;
}

X509_EXTENSION *pki_extension(int nid, bool critical, const char *hex)
{
    size_t size;
    unsigned char *der = from_hex(hex, &size);
    ASN1_OCTET_STRING *value = ASN1_OCTET_STRING_new();

    NEED(value != NULL && ASN1_OCTET_STRING_set(value, der, (int)size));
    X509_EXTENSION *extension = X509_EXTENSION_create_by_NID(NULL, nid, critical, value);

    NEED(extension != NULL);
    ASN1_OCTET_STRING_free(value);
    free(der);
    return extension;
}

unsigned char *pki_bytes(const X509_EXTENSION *extension, size_t *size)
{
    const ASN1_OCTET_STRING *value = X509_EXTENSION_get_data((X509_EXTENSION *)extension);

    *size = string_size(value);
    return (unsigned char *)ASN1_STRING_get0_data(value);
}

static void attach(X509 *cert, X509_EXTENSION *extension)
{
    NEED(extension != NULL && X509_add_ext(cert, extension, -1));
    X509_EXTENSION_free(extension);
}

struct style {
    bool v2, noncritical;
};

static int nid_for(rfc3779_kind kind, struct style style)
{
    if (kind == RFC3779_IP)
        return style.v2 ? NID_sbgp_ipAddrBlockv2 : NID_sbgp_ipAddrBlock;
    return style.v2 ? NID_sbgp_autonomousSysNumv2 : NID_sbgp_autonomousSysNum;
}

static bool apply_word(X509 *cert, const char *word, struct style *style)
{
    if (strcmp(word, "v2") == 0)
        style->v2 = true;
    else if (strcmp(word, "noncritical") == 0)
        style->noncritical = true;
    else if (strncmp(word, "ip=", 3) == 0 || strncmp(word, "as=", 3) == 0)
        attach(cert, pki_extension(nid_for(word[0] == 'i' ? RFC3779_IP : RFC3779_AS, *style),
                                   !style->noncritical, word + 3));
    else if (strcmp(word, "router") == 0)
        attach(cert, pki_extension(NID_ext_key_usage, false, "300a06082b0601050507031e"));
    else if (strcmp(word, "certsign") == 0)
        attach(cert, pki_extension(NID_key_usage, true, "03020106"));
    else if (strcmp(word, "foreign") == 0)
        attach(cert, pki_extension(NID_sbgp_routerIdentifier, true, "0500"));
    else if (strcmp(word, "expired") == 0)
        NEED(X509_gmtime_adj(X509_getm_notAfter(cert), -DAY / 2));
    else
        return strcmp(word, "-") == 0;
    return true;
}

static void attach_resources(X509 *cert, const char *text, struct style style)
{
    rfc3779_set *set = set_of(text);

    for (rfc3779_kind kind = RFC3779_IP; kind <= RFC3779_AS; kind++) {
        X509_EXTENSION *extension = rfc3779_set_to_extension(set, nid_for(kind, style), NULL);

        if (extension != NULL) {
            X509_EXTENSION_set_critical(extension, !style.noncritical);
            attach(cert, extension);
        }
    }
    rfc3779_set_free(set);
}

static void apply_spec(X509 *cert, const char *spec)
{
    struct style style = {0};

    for (bool is_word = true; is_word;) {
        spec += strspn(spec, " ");
        char *word = strndup(spec, strcspn(spec, " "));

        NEED(word != NULL);
        is_word = apply_word(cert, word, &style);
        spec += is_word ? strlen(word) : 0;
        free(word);
    }
    attach_resources(cert, spec, style);
}

static void sign_with(X509 *cert, EVP_PKEY *signer)
{
    NEED(X509_sign(cert, signer, EVP_PKEY_is_a(signer, "ED25519") ? NULL : EVP_sha256()) > 0);
}

void pki_sign(X509 *cert)
{
    sign_with(cert, pki_key());
}

X509 *pki_cert(const char *name, const char *spec, const X509 *issuer)
{
    X509 *cert = X509_new();
    X509_NAME *subject = X509_NAME_new();

    NEED(cert != NULL && subject != NULL);
    NEED(X509_NAME_add_entry_by_txt(subject, "CN", MBSTRING_UTF8, (const void *)name, -1, -1, 0));
    NEED(X509_set_version(cert, X509_VERSION_3) && X509_set_subject_name(cert, subject) &&
         X509_set_issuer_name(cert, issuer != NULL ? X509_get_subject_name(issuer) : subject) &&
         ASN1_INTEGER_set(X509_get_serialNumber(cert), name[0]) &&
         X509_gmtime_adj(X509_getm_notBefore(cert), -DAY) &&
         X509_gmtime_adj(X509_getm_notAfter(cert), DAY) && X509_set_pubkey(cert, pki_key()));
    spec += strspn(spec, " ");
    bool is_ca = strncmp(spec, "ee ", 3) != 0;

    attach(cert, pki_extension(NID_basic_constraints, true, is_ca ? "30030101ff" : "3000"));
    apply_spec(cert, is_ca ? spec : spec + 3);
    pki_sign(cert);

    /* As if read from a file: OpenSSL then keeps the encoding instead of making it again. */
    X509 *parsed = X509_dup(cert);

    NEED(parsed != NULL);
    X509_NAME_free(subject);
    X509_free(cert);
    return parsed;
}

X509 *pki_rekey(X509 *cert, EVP_PKEY *own, EVP_PKEY *signer)
{
    NEED(X509_set_pubkey(cert, own));
    sign_with(cert, signer);
    X509 *parsed = X509_dup(cert);

    NEED(parsed != NULL);
    X509_free(cert);
    return parsed;
}

X509 *pki_forge(X509 *cert)
{
    EVP_PKEY *strangers = EVP_PKEY_Q_keygen(NULL, NULL, "ED25519");

    NEED(X509_sign(cert, strangers, NULL) > 0);
    X509 *parsed = X509_dup(cert);

    EVP_PKEY_free(strangers);
    X509_free(cert);
    return parsed;
}

STACK_OF(X509) *pki_chain(const char *specs)
{
    STACK_OF(X509) *chain = sk_X509_new_null();
    char *copy = strdup(specs);
    char *rest = copy;
    char name[] = "a";

    NEED(chain != NULL && copy != NULL);
    for (const char *spec; (spec = strsep(&rest, "|")) != NULL; name[0]++)
        NEED(sk_X509_unshift(chain, pki_cert(name, spec, sk_X509_value(chain, 0))));
    free(copy);
    return chain;
}

STACK_OF(X509) *pki_chain_with_own_keys(const char *specs)
{
    STACK_OF(X509) *chain = pki_chain(specs);
    EVP_PKEY *above = NULL;

    for (int depth = sk_X509_num(chain) - 2; depth >= 0; depth--) {
        EVP_PKEY *own = pki_new_key();

        sk_X509_set(chain, depth,
                    pki_rekey(sk_X509_value(chain, depth), own, above != NULL ? above : pki_key()));
        EVP_PKEY_free(above);
        above = own;
    }
    EVP_PKEY_free(above);
    return chain;
}

void pki_chain_free(STACK_OF(X509) *chain)
{
    sk_X509_pop_free(chain, X509_free);
}

X509_STORE *pki_store(STACK_OF(X509) *chain)
{
    X509_STORE *store = X509_STORE_new();

    NEED(store != NULL && X509_STORE_add_cert(store, sk_X509_value(chain, sk_X509_num(chain) - 1)));
    return store;
}

X509_STORE_CTX *pki_context(X509_STORE *store, STACK_OF(X509) *chain)
{
    X509_STORE_CTX *ctx = X509_STORE_CTX_new();

    NEED(ctx != NULL && X509_STORE_CTX_init(ctx, store, sk_X509_value(chain, 0), chain));
    return ctx;
}

OSSL_PROVIDER *pki_load_provider(OSSL_LIB_CTX *libctx, const char *settings)
{
    return pki_load_provider_as("rfc3779", libctx, settings);
}

OSSL_PROVIDER *pki_load_provider_as(const char *name, OSSL_LIB_CTX *libctx, const char *settings)
{
    NEED(getenv("RFC3779_MODULE") != NULL);
    OPENSSL_load_builtin_modules();
    BIO *text = BIO_new(BIO_s_mem());
    CONF *conf = NCONF_new_ex(libctx, NULL);

    /* Without `activate` the section only lends its settings to the load that follows. */
    BIO_printf(text,
               "openssl_conf = init\n[init]\nproviders = all\n[all]\n%s = own\n"
               "[own]\nmodule = %s\n%s\n",
               name, getenv("RFC3779_MODULE"), settings);
    NEED(NCONF_load_bio(conf, text, NULL) > 0 && CONF_modules_load(conf, NULL, 0) > 0);
    NCONF_free(conf);
    BIO_free(text);
    return OSSL_PROVIDER_try_load(libctx, name, 1);
}
