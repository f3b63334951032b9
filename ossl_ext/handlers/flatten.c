#include "handlers/flatten.h"

#include "core/der.h"
#include "x509/compat.h"

#include <openssl/asn1t.h>
#include <openssl/x509v3.h>

#include <string.h>

#ifndef OPENSSL_NO_RFC3779

/* ASN1_item_i2d() visits each address five times, and so costs as much as OpenSSL's printing. */

static void write_string(struct buffer *out, unsigned char tag, const ASN1_STRING *string)
{
    size_t element = der_open(out, tag);

    if (tag == TAG_BIT_STRING)
        buffer_append(out, &(unsigned char){unused_bits(string)}, 1);
    if (string_size(string) > 0)
        buffer_append(out, ASN1_STRING_get0_data(string), string_size(string));
    der_close(out, element);
}

static void write_entry(struct buffer *out, const IPAddressOrRange *entry)
{
    if (entry->type == IPAddressOrRange_addressPrefix) {
        write_string(out, TAG_BIT_STRING, entry->u.addressPrefix);
        return;
    }
    size_t range = der_open(out, TAG_SEQUENCE);

    write_string(out, TAG_BIT_STRING, entry->u.addressRange->min);
    write_string(out, TAG_BIT_STRING, entry->u.addressRange->max);
    der_close(out, range);
}

static void write_family(struct buffer *out, const IPAddressFamily *family)
{
    const IPAddressChoice *choice = family->ipAddressChoice;
    bool inherit = choice->type == IPAddressChoice_inherit;
    int count = inherit ? 0 : sk_IPAddressOrRange_num(choice->u.addressesOrRanges);
    size_t member = der_open(out, TAG_SEQUENCE);

    write_string(out, TAG_OCTET_STRING, family->addressFamily);
    size_t list = der_open(out, inherit ? TAG_NULL : TAG_SEQUENCE);

    for (int i = 0; i < count; i++)
        write_entry(out, sk_IPAddressOrRange_value(choice->u.addressesOrRanges, i));
    der_close(out, list);
    der_close(out, member);
}

static void write_blocks(struct buffer *out, const IPAddrBlocks *blocks)
{
    size_t whole = der_open(out, TAG_SEQUENCE);

    for (int i = 0; i < sk_IPAddressFamily_num(blocks); i++)
        write_family(out, sk_IPAddressFamily_value(blocks, i));
    der_close(out, whole);
}

#endif

void flatten(struct buffer *out, const void *structure, const ASN1_ITEM *item)
{
#ifndef OPENSSL_NO_RFC3779
    /* By name, as a reference to OpenSSL's item would keep us from loading where it has none. */
    if (item->sname != NULL && strcmp(item->sname, "IPAddrBlocks") == 0) {
        write_blocks(out, structure);
        return;
    }
#endif
    unsigned char *der = NULL;
    int size = ASN1_item_i2d(structure, &der, item);

    if (size > 0)
        buffer_append(out, der, (size_t)size);
    else
        out->failed = true;
    OPENSSL_free(der);
}
