#include "handlers/methods.h"

#include "core/error.h"
#include "core/parse.h"
#include "core/settings.h"
#include "handlers/flatten.h"
#include "handlers/issuance.h"
#include "x509/compat.h"
#include "x509/extensions.h"
#include "x509/messages.h"

#include <rfc3779/x509.h>

#include <stdlib.h>

/* Without an ASN1_ITEM the "structure" is an OCTET STRING with the DER, sound or not. */
static void *raw_new(void)
{
    return ASN1_OCTET_STRING_new();
}

static void raw_free(void *raw)
{
    ASN1_OCTET_STRING_free(raw);
}

static void *raw_d2i(void *reuse, const unsigned char **in, long size)
{
    ASN1_OCTET_STRING *raw = raw_new();

    (void)reuse;
    if (raw == NULL || size < 0 || size > INT_MAX || !ASN1_OCTET_STRING_set(raw, *in, (int)size)) {
        raw_free(raw);
        return NULL;
    }
    if (size > 0)
        *in += size;
    return raw;
}

static int raw_i2d(const void *raw, unsigned char **out)
{
    int size = (int)string_size(raw);

    if (out == NULL || size == 0)
        return size;
    if (*out != NULL)
        *out = mempcpy(*out, ASN1_STRING_get0_data(raw), (size_t)size);
    else
        *out = OPENSSL_memdup(ASN1_STRING_get0_data(raw), (size_t)size);
    return *out != NULL ? size : -1;
}

X509V3_EXT_METHOD method_for(int nid, ASN1_ITEM_EXP *item)
{
    X509V3_EXT_METHOD method = {
        .ext_nid = nid, .it = item, .v2i = method_create, .i2r = method_print};

    if (item == NULL) {
        method.ext_new = raw_new;
        method.ext_free = raw_free;
        method.d2i = raw_d2i;
        method.i2d = raw_i2d;
    }
    return method;
}

/* A program's alias has our handlers under its own NID; then the ASN1_ITEM tells the kind. */
static bool kind_of(const X509V3_EXT_METHOD *method, rfc3779_kind *kind, rfc3779_error **error)
{
    const struct extension_type *type = type_of_nid(method->ext_nid);

    for (size_t i = 0; type == NULL && method->it != NULL && i < EXTENSION_TYPES; i++) {
        const X509V3_EXT_METHOD *known = X509V3_EXT_get_nid(extension_types[i].nid);

        if (known != NULL && known->it == method->it)
            type = &extension_types[i];
    }
    if (type == NULL)
        return FAIL(error, RFC3779_ERR_ARGUMENT, "the handlers were aliased to an unknown OID");
    *kind = type->kind;
    return true;
}

/*
 * OpenSSL has cut an inline item at its first colon, even in 2001:db8::/32, so it is joined again.
 * In a section the name is a label, or a mere number for an item without one.
 */
static bool parse_conf_value(struct parser *parser, const CONF_VALUE *value, struct buffer *item,
                             rfc3779_error **error)
{
    const char *name = value->name != NULL ? value->name : "";
    bool in_section = value->section != NULL;
    bool numbered = in_section && name[strspn(name, "0123456789")] == '\0';

    item->size = 0;
    buffer_puts(item, numbered ? "" : name);
    if (value->value != NULL) {
        buffer_puts(item, numbered ? "" : ":");
        buffer_puts(item, value->value);
    }
    if (item->failed)
        return fail_memory(error);
    parser->needs_label = in_section && !numbered;
    return parse_item(parser, (struct span){item->data, item->data + item->size}, 0, error);
}

static rfc3779_set *parse_conf_values(rfc3779_kind kind, const STACK_OF(CONF_VALUE) *values,
                                      rfc3779_error **error)
{
    struct parser parser = {.only = kind};
    struct buffer item = {0};
    bool ok = true;

    for (int i = 0; ok && i < sk_CONF_VALUE_num(values); i++)
        ok = parse_conf_value(&parser, sk_CONF_VALUE_value(values, i), &item, error);
    free(item.data);
    if (ok)
        return builder_finish(&parser.builder, error);
    builder_discard(&parser.builder);
    return NULL;
}

static void *to_structure(const X509V3_EXT_METHOD *method, const rfc3779_set *set,
                          rfc3779_kind kind, rfc3779_error **error)
{
    size_t size;
    unsigned char *der = rfc3779_set_to_der(set, kind, &size, error);
    const unsigned char *at = der;

    if (der == NULL)
        return NULL;
    void *structure = method->it != NULL
                          ? (void *)ASN1_item_d2i(NULL, &at, (long)size, ASN1_ITEM_ptr(method->it))
                          : raw_d2i(NULL, &at, (long)size);

    free(der);
    if (structure == NULL)
        fail_memory(error);
    return structure;
}

void *method_create(const X509V3_EXT_METHOD *method, X509V3_CTX *ctx, STACK_OF(CONF_VALUE) *values)
{
    unsigned settings = settings_get();
    rfc3779_error *error = NULL;
    rfc3779_set *set = NULL;
    void *structure = NULL;
    rfc3779_kind kind = RFC3779_IP;

    if (settings & MISCONFIGURED)
        error = settings_failure();
    else if (kind_of(method, &kind, &error))
        set = parse_conf_values(kind, values, &error);
    if (set != NULL && ((settings & RFC3779_NO_ISSUER_CHECK) || issuance_check(ctx, set, &error)))
        structure = to_structure(method, set, kind, &error);
    rfc3779_set_free(set);
    if (structure == NULL)
        queue_and_free(error);
    return structure;
}

static char *list_structure(const X509V3_EXT_METHOD *method, const void *structure, size_t indent,
                            rfc3779_error **error)
{
    struct buffer der = {0};
    rfc3779_kind kind;
    char *text = NULL;

    if (!kind_of(method, &kind, error))
        return NULL;
    if (method->it != NULL)
        flatten(&der, structure, ASN1_ITEM_ptr(method->it));
    else if (string_size(structure) > 0)
        buffer_append(&der, ASN1_STRING_get0_data(structure), string_size(structure));
    if (der.failed)
        fail_memory(error);
    else
        text = decode_listing((struct extension_value){kind, (unsigned char *)der.data, der.size},
                              indent, error);
    free(der.data);
    return text;
}

/* BIO_printf() will not do, as in OpenSSL 4.0.1 it damages a result of exactly 512 bytes. */
static bool print_not_shown(BIO *out, int indent, const rfc3779_error *error)
{
    return BIO_indent(out, indent, indent) && BIO_puts(out, "Not shown: ") > 0 &&
           BIO_puts(out, rfc3779_error_message(error)) > 0 && BIO_puts(out, "\n") > 0;
}

int method_print(const X509V3_EXT_METHOD *method, void *structure, BIO *out, int indent)
{
    rfc3779_error *error = NULL;
    char *text = list_structure(method, structure, indent > 0 ? (size_t)indent : 0, &error);

    if (text == NULL) {
        /* Returning 0 would make OpenSSL print the raw bytes. */
        bool has_said_why = print_not_shown(out, indent, error);

        queue_and_free(error);
        return has_said_why;
    }
    bool written = text[0] == '\0' || BIO_puts(out, text) > 0;

    free(text);
    return written;
}
