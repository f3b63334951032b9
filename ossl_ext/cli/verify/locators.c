#include "cli/verify/locators.h"

#include "cli/base/memory.h"
#include "cli/objects/key_support.h"
#include "x509/compat.h"
#include "x509/key_file.h"

#include <stdlib.h>
#include <string.h>

/* The algorithm and its parameters are part of the key (RFC 8630 2.3). */
static bool has_key_info(X509 *cert, const struct public_key *key)
{
    unsigned char *der = NULL;
    int size = i2d_X509_PUBKEY(X509_get_X509_PUBKEY(cert), &der);
    /* DER says where it ends, so bytes after the locator's key do no harm. */
    bool is_same = size > 0 && (size_t)size <= string_size(key->info) &&
                   memcmp(der, ASN1_STRING_get0_data(key->info), (size_t)size) == 0;

    OPENSSL_free(der);
    return is_same;
}

/*
 * Returns NULL, or why nothing is trusted, which the caller frees. Anybody can put a key into a
 * certificate, so the key must also have signed it (RFC 8630 3).
 */
static char *trust_holders_of(const struct ca_index *cas, const struct public_key *key)
{
    bool found = false;

    for (size_t i = 0; i < cas->all.count; i++) {
        struct ca *ca = cas->all.items[i];

        if (X509_get0_pubkey(ca->cert) == NULL && has_key_info(ca->cert, key))
            return key_fault(X509_get_X509_PUBKEY(ca->cert));
        if (!is_root(ca) || !has_key_info(ca->cert, key) || X509_self_signed(ca->cert, 1) != 1)
            continue;
        found = true;
        /* A copy has none of the trust settings that an untrusted file may have given it. */
        if (ca->anchor == NULL)
            ca->anchor = or_exit(X509_dup(ca->cert));
    }
    return found
               ? NULL
               : text_new("no self-signed CA certificate among the files has its key, and nothing "
                          "is fetched");
}

bool trust_by_key(struct verifier *verifier, const char *path)
{
    struct public_key key;
    const char *unreadable = key_file_read(path, &key);
    char *problem =
        unreadable != NULL ? text_new("%s", unreadable) : trust_holders_of(&verifier->cas, &key);
    bool is_trusted = problem == NULL;

    if (!is_trusted)
        trouble_add(&verifier->trouble, path, problem, ANY_VERDICT);
    public_key_clear(&key);
    free(problem);
    return is_trusted;
}
