#include "x509/key_file.h"

#include "core/base64.h"
#include "x509/compat.h"

#include <openssl/err.h>
#include <openssl/pem.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BYTES = 4 * 1024 * 1024,
    FEWEST_KEY_BYTES = 16,
    KEY_IN_CERTIFICATE = 6 /* of a TBSCertificate with a version (RFC 5280 4.1) */
};

/*
 * Returns the member at `index` of an encoded SEQUENCE if it has that type, or else NULL. Takes
 * ownership of `sequence`, which may be NULL. The caller frees the result.
 */
static ASN1_STRING *into_member(ASN1_STRING *sequence, int index, int type)
{
    const unsigned char *at = sequence != NULL ? ASN1_STRING_get0_data(sequence) : NULL;
    ASN1_SEQUENCE_ANY *members =
        at ? d2i_ASN1_SEQUENCE_ANY(NULL, &at, (long)string_size(sequence)) : NULL;
    const ASN1_TYPE *member = sk_ASN1_TYPE_value(members, index);
    ASN1_STRING *found =
        member != NULL && member->type == type ? ASN1_STRING_dup(member->value.asn1_string) : NULL;

    sk_ASN1_TYPE_pop_free(members, ASN1_TYPE_free);
    ASN1_STRING_free(sequence);
    return found;
}

static ASN1_STRING *string_of(const void *bytes, long size)
{
    ASN1_STRING *string = ASN1_OCTET_STRING_new();

    if (string != NULL && ASN1_OCTET_STRING_set(string, bytes, (int)size))
        return string;
    ASN1_STRING_free(string);
    return NULL;
}

static ASN1_STRING *from_der(const void *der, long size)
{
    return into_member(into_member(string_of(der, size), 0, V_ASN1_SEQUENCE), KEY_IN_CERTIFICATE,
                       V_ASN1_SEQUENCE);
}

/* A file with several certificates is refused, as nothing says which one is meant. */
static ASN1_STRING *from_pem(char *text)
{
    for (char *at = text; (at = strchr(at, '\r')) != NULL; at++)
        if (at[1] != '\n' && at[1] != '\r')
            *at = '\n';
    BIO *in = BIO_new_mem_buf(text, -1);
    ASN1_STRING *info = NULL;
    unsigned char *der;
    long size;

    for (int count = 0;
         in && PEM_bytes_read_bio(&der, &size, NULL, PEM_STRING_X509_TRUSTED, in, NULL, "");
         count++) {
        ASN1_STRING_free(info);
        info = count == 0 ? from_der(der, size) : NULL;
        OPENSSL_free(der);
    }
    BIO_free(in);
    return info;
}

/* RFC 8630 2.2: comments, URIs, an empty line, and base64, in which there is no # or colon. */
static ASN1_STRING *from_tal(char *text)
{
    char *packed = text;
    char *rest = NULL;

    for (char *line = strtok_r(text, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest))
        for (const char *at = strpbrk(line, "#:") == NULL ? line : ""; *at != '\0'; at++)
            if ((unsigned char)*at < 0x80)
                *packed++ = *at;
    /* A closing line of dashes ends the base64, as it does for OpenSSL. */
    while (packed > text && strchr("- \t", packed[-1]) != NULL)
        packed--;
    size_t size = base64_decode((unsigned char *)text, (struct span){text, packed}, " \t");

    return size > 0 ? string_of(text, (long)size) : NULL;
}

/* A point is compressed after 2 or 3, and is x and y after 4, 6 or 7 (SEC 1 2.3.3, X9.62). */
static size_t size_of_x_coordinate(const unsigned char *point, size_t size)
{
    if (size % 2 == 0 || point[0] < 2 || point[0] == 5 || point[0] > 7)
        return 0;
    return point[0] < 4 ? size - 1 : size / 2;
}

/*
 * Returns an RSA key's modulus, an elliptic curve point's x coordinate, or else all of the key. The
 * caller frees the result.
 */
static ASN1_STRING *value_of(const ASN1_STRING *info)
{
    ASN1_STRING *bits = into_member(ASN1_STRING_dup(info), 1, V_ASN1_BIT_STRING);

    if (bits == NULL || string_size(bits) == 0) {
        ASN1_STRING_free(bits);
        return NULL;
    }
    const unsigned char *bytes = ASN1_STRING_get0_data(bits);
    size_t x_size = size_of_x_coordinate(bytes, string_size(bits));
    ASN1_STRING *part = x_size > 0 ? string_of(bytes + 1, (long)x_size)
                                   : into_member(ASN1_STRING_dup(bits), 0, V_ASN1_INTEGER);
    bool is_enough = part != NULL && string_size(part) >= FEWEST_KEY_BYTES;

    ASN1_STRING_free(is_enough ? bits : part);
    return is_enough ? part : bits;
}

/* The caller frees the result. */
static X509_ALGOR *algorithm_of(const ASN1_STRING *info)
{
    ASN1_STRING *der = into_member(ASN1_STRING_dup(info), 0, V_ASN1_SEQUENCE);
    X509_ALGOR *algorithm = der != NULL ? ASN1_item_unpack(der, ASN1_ITEM_rptr(X509_ALGOR)) : NULL;

    ASN1_STRING_free(der);
    return algorithm;
}

static const char *parse(char *bytes, size_t size, struct public_key *key)
{
    bool is_der = size > 1 && bytes[0] == 0x30 && (unsigned char)bytes[1] > 0x80;

    if (!is_der && memchr(bytes, '\0', size) != NULL)
        return "is UTF-16 or not text; save it as UTF-8";
    bytes[size] = '\0';
    ERR_set_mark();
    key->info = is_der                         ? from_der(bytes, (long)size)
                : strstr(bytes, "-----BEGIN ") ? from_pem(bytes)
                                               : from_tal(bytes);
    if (key->info != NULL && (key->algorithm = algorithm_of(key->info)) != NULL)
        key->value = value_of(key->info);
    ERR_pop_to_mark();
    return key->value != NULL ? NULL
                              : "is neither a trust anchor locator with a key nor one certificate";
}

const char *key_file_read(const char *path, struct public_key *key)
{
    FILE *file = fopen(path, "re");

    *key = (struct public_key){0};
    if (file == NULL)
        return strerror(errno);
    char *bytes = malloc(MOST_BYTES + 1);
    size_t size = bytes != NULL ? fread(bytes, 1, MOST_BYTES, file) : 0;
    const char *problem = bytes == NULL || ferror(file) ? strerror(errno)
                          : size == MOST_BYTES          ? "is too large"
                                                        : parse(bytes, size, key);

    free(bytes);
    fclose(file);
    return problem;
}

void public_key_clear(struct public_key *key)
{
    ASN1_STRING_free(key->info);
    ASN1_STRING_free(key->value);
    X509_ALGOR_free(key->algorithm);
}
