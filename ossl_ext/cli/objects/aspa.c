/* Autonomous system provider authorizations: draft-ietf-sidrops-aspa-profile. */
#include "cli/base/memory.h"
#include "cli/objects/object_type.h"

#include <openssl/asn1t.h>

typedef struct {
    ASN1_INTEGER *version, *customer;
    STACK_OF(ASN1_INTEGER) *providers;
} aspa;

/* clang-format off */
ASN1_SEQUENCE(aspa) = {
    ASN1_EXP_OPT(aspa, version, ASN1_INTEGER, 0),
    ASN1_SIMPLE(aspa, customer, ASN1_INTEGER),
    ASN1_SEQUENCE_OF(aspa, providers, ASN1_INTEGER),
} static_ASN1_SEQUENCE_END(aspa)

static const char rule[] = "ASPA profile 3";
/* clang-format on */

static void read_providers(const STACK_OF(ASN1_INTEGER) *providers, uint32_t customer,
                           struct payload *out)
{
    int count = sk_ASN1_INTEGER_num(providers);
    struct buffer detail = {0};
    uint32_t before = 0;

    if (count <= 0)
        payload_refuse(out, rule, "has no providers");
    for (int i = 0; i < count && out->fault == NULL; i++) {
        uint32_t provider;

        if (!integer_within(sk_ASN1_INTEGER_value(providers, i), 0, UINT32_MAX, &provider))
            payload_refuse(out, rule, "has a provider that is no AS number");
        else if (provider == customer)
            payload_refuse(out, rule, "names its customer AS%u as a provider", customer);
        else if (provider == 0 && count > 1)
            payload_refuse(out, rule, "has AS0 beside other providers");
        else if (i > 0 && provider <= before)
            payload_refuse(out, rule, "has the provider AS%u twice or out of order", provider);
        text_print(&detail, "%s AS%u", i == 0 ? "providers" : ",", provider);
        before = provider;
    }
    out->detail = text_finish(&detail);
}

static void read_aspa(struct bytes content, struct payload *out)
{
    aspa *decoded = payload_decode(content, ASN1_ITEM_rptr(aspa), rule, out);
    uint32_t customer = 0;

    if (decoded == NULL)
        return;
    rfc3779_builder *builder = or_exit(rfc3779_builder_new());

    if (!integer_within(decoded->version, 1, 1, NULL))
        payload_refuse(out, rule, "has a version other than 1");
    else if (!integer_within(decoded->customer, 1, UINT32_MAX, &customer))
        payload_refuse(out, rule, "has a customer that is no AS number");
    else
        read_providers(decoded->providers, customer, out);
    rfc3779_builder_add_as(builder, customer, customer);
    payload_finish(out, builder, rule);
    ASN1_item_free((ASN1_VALUE *)decoded, ASN1_ITEM_rptr(aspa));
}

DEFINE_SIGNED_TYPE(aspa, read_aspa, 49, .name = "ASPA", .ending = ".asa", .rule = "ASPA profile 4",
                   .addresses = DEMAND_ABSENT, .numbers = DEMAND_ONE_NUMBER);
