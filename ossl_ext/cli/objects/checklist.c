/* Signed checklists: RFC 9323. The files that one lists are not looked at. */
#include "cli/base/memory.h"
#include "cli/base/sets.h"
#include "cli/objects/object_type.h"
#include "x509/compat.h"

#include <openssl/asn1t.h>

typedef struct {
    ASN1_STRING *numbers, *addresses; /* DER that the extensions could hold */
} resource_block;

typedef struct {
    ASN1_IA5STRING *name;
    ASN1_OCTET_STRING *hash;
} listed_file;

typedef struct {
    ASN1_INTEGER *version;
    resource_block *resources;
    X509_ALGOR *digest;
    OPENSSL_STACK *files;
} checklist;

/* clang-format off */
ASN1_SEQUENCE(resource_block) = {
    ASN1_EXP_OPT(resource_block, numbers, ASN1_SEQUENCE, 0),
    ASN1_EXP_OPT(resource_block, addresses, ASN1_SEQUENCE, 1),
} static_ASN1_SEQUENCE_END(resource_block)

ASN1_SEQUENCE(listed_file) = {
    ASN1_OPT(listed_file, name, ASN1_IA5STRING),
    ASN1_SIMPLE(listed_file, hash, ASN1_OCTET_STRING),
} static_ASN1_SEQUENCE_END(listed_file)

ASN1_SEQUENCE(checklist) = {
    ASN1_EXP_OPT(checklist, version, ASN1_INTEGER, 0),
    ASN1_SIMPLE(checklist, resources, resource_block),
    ASN1_SIMPLE(checklist, digest, X509_ALGOR),
    ASN1_SEQUENCE_OF(checklist, files, listed_file),
} static_ASN1_SEQUENCE_END(checklist)

static const char rule[] = "RFC 9323 4";
/* clang-format on */

/* Like the RPKI's extensions, they have no SAFI, no RDI and no empty list. */
static rfc3779_set *read_kind(const ASN1_STRING *der, rfc3779_kind kind, struct payload *out)
{
    rfc3779_error *error = NULL;

    if (der == NULL)
        return or_exit(rfc3779_set_from_text("", NULL));
    rfc3779_set *set = rfc3779_set_from_der(kind, ASN1_STRING_get0_data(der), string_size(der),
                                            RFC3779_RPKI, &error);

    if (unless_out_of_memory(error) != NULL)
        payload_refuse(out, rule, "has invalid resources: %s", rfc3779_error_message(error));
    else if (inherits(set))
        payload_refuse(out, rule, "has \"inherit\" among its resources");
    rfc3779_error_free(error);
    return set;
}

static void read_checklist(struct bytes content, struct payload *out)
{
    checklist *decoded = payload_decode(content, ASN1_ITEM_rptr(checklist), rule, out);

    if (decoded == NULL)
        return;
    int count = OPENSSL_sk_num(decoded->files);
    rfc3779_set *numbers = read_kind(decoded->resources->numbers, RFC3779_AS, out);
    rfc3779_set *addresses = read_kind(decoded->resources->addresses, RFC3779_IP, out);

    if (!integer_within(decoded->version, 0, 0, NULL))
        payload_refuse(out, rule, "has a version other than 0");
    if (rfc3779_set_count(numbers) + rfc3779_set_count(addresses) == 0)
        payload_refuse(out, rule, "has no resources");
    if (count <= 0)
        payload_refuse(out, rule, "lists no files");
    if (out->fault == NULL)
        out->speaks_for = or_exit(rfc3779_set_union(numbers, addresses, NULL));
    out->detail = text_new("%d file%s", count, count == 1 ? "" : "s");
    rfc3779_set_free(numbers);
    rfc3779_set_free(addresses);
    ASN1_item_free((ASN1_VALUE *)decoded, ASN1_ITEM_rptr(checklist));
}

DEFINE_SIGNED_TYPE(checklist, read_checklist, 48, .name = "checklist", .ending = ".sig",
                   .rule = "RFC 9323 5", .addresses = DEMAND_LISTED_IF_USED,
                   .numbers = DEMAND_LISTED_IF_USED);
