#include "x509/extensions.h"

#include "core/error.h"
#include "core/set.h"
#include "x509/compat.h"

#include <stdio.h>

const struct extension_type extension_types[EXTENSION_TYPES] = {
    {NID_sbgp_ipAddrBlock, 7, RFC3779_IP, false},
    {NID_sbgp_autonomousSysNum, 8, RFC3779_AS, false},
    {NID_sbgp_ipAddrBlockv2, 28, RFC3779_IP, true},
    {NID_sbgp_autonomousSysNumv2, 29, RFC3779_AS, true},
};

/*
 * This compares the OID's octets, because OBJ_obj2nid() takes a global lock for every OID that it
 * does not know.
 */
const struct extension_type *type_of_extension(X509_EXTENSION *extension, unsigned flags)
{
    static const unsigned char id_pe[] = {0x2b, 6, 1, 5, 5, 7, 1};
    const ASN1_OBJECT *object = X509_EXTENSION_get_object(extension);

    if (OBJ_length(object) != sizeof id_pe + 1)
        return NULL;
    const unsigned char *oid = OBJ_get0_data(object);

    for (size_t i = 0; i < EXTENSION_TYPES; i++) {
        const struct extension_type *type = &extension_types[i];

        if (oid[sizeof id_pe] == type->arc && memcmp(oid, id_pe, sizeof id_pe) == 0)
            return !type->reconsidered || (flags & RFC3779_RECONSIDERED) ? type : NULL;
    }
    return NULL;
}

const struct extension_type *type_of_nid(int nid)
{
    for (size_t i = 0; i < EXTENSION_TYPES; i++)
        if (extension_types[i].nid == nid)
            return &extension_types[i];
    return NULL;
}

struct extension_value value_of_extension(X509_EXTENSION *extension, rfc3779_kind kind)
{
    const ASN1_OCTET_STRING *value = X509_EXTENSION_get_data(extension);

    return (struct extension_value){kind, ASN1_STRING_get0_data(value), string_size(value)};
}

struct resource_extensions find_extensions(const STACK_OF(X509_EXTENSION) *extensions,
                                           unsigned flags)
{
    struct resource_extensions found = {0};

    for (int i = sk_X509_EXTENSION_num(extensions); i > 0; i--) {
        X509_EXTENSION *extension = sk_X509_EXTENSION_value(extensions, i - 1);
        const struct extension_type *type = type_of_extension(extension, flags);

        if (type == NULL)
            continue;
        found.repeated |= found.by_kind[type->kind - RFC3779_IP] != NULL;
        found.by_kind[type->kind - RFC3779_IP] = extension;
        *(type->reconsidered ? &found.reconsidered : &found.original) = true;
    }
    return found;
}

bool cert_has_resources(const X509 *cert)
{
    const STACK_OF(X509_EXTENSION) *extensions = X509_get0_extensions(cert);

    for (int i = sk_X509_EXTENSION_num(extensions); i > 0; i--)
        if (type_of_extension(sk_X509_EXTENSION_value(extensions, i - 1), RFC3779_RECONSIDERED))
            return true;
    return false;
}

bool chain_has_resources(const STACK_OF(X509) *chain)
{
    for (int i = 0; i < sk_X509_num(chain); i++)
        if (cert_has_resources(sk_X509_value(chain, i)))
            return true;
    return false;
}

rfc3779_error *presence_finding(const struct resource_extensions *found, unsigned flags)
{
    if (found->original && found->reconsidered)
        return error_new(RFC3779_ERR_ENCODING, "RFC 8360 4.2.2",
                         "the OIDs of RFC 3779 and of RFC 8360 are mixed");
    if (found->repeated)
        return error_new(RFC3779_ERR_ENCODING, "RFC 5280 4.2",
                         "a resource extension appears more than once");
    if (!found_any(found) && (flags & RFC3779_RPKI))
        return error_new(RFC3779_ERR_PROFILE, "RFC 6487 4.8.10",
                         "there is neither an IP nor an AS extension, and the RPKI requires one");
    return NULL;
}

rfc3779_error *criticality_finding(X509_EXTENSION *extension, rfc3779_kind kind, unsigned flags)
{
    bool is_ip = kind == RFC3779_IP;
    const char *name = is_ip ? "the IP extension" : "the AS extension";
    rfc3779_error *finding;

    if (X509_EXTENSION_get_critical(extension))
        return NULL;
    if (flags & RFC3779_RPKI)
        finding = error_new(RFC3779_ERR_PROFILE, is_ip ? "RFC 6487 4.8.10" : "RFC 6487 4.8.11",
                            "%s is not critical, and in the RPKI it must be", name);
    else
        finding = error_new(RFC3779_ERR_ADVICE, is_ip ? "RFC 3779 2.2.2" : "RFC 3779 3.2.2",
                            "%s is not critical, and should be", name);
    if (!error_is_no_memory(finding))
        snprintf(finding->entry, sizeof finding->entry, "%s", name);
    return finding;
}

bool check_found(const struct resource_extensions *found, unsigned flags, rfc3779_error **error)
{
    rfc3779_error *fault = presence_finding(found, flags);

    for (int i = 0; i < KINDS && fault == NULL && (flags & RFC3779_RPKI); i++)
        if (found->by_kind[i] != NULL)
            fault = criticality_finding(found->by_kind[i], kind_at(i), flags);
    return fault == NULL || fail_with(error, fault);
}

static rfc3779_set *decode_kind(const struct resource_extensions *found, rfc3779_kind kind,
                                unsigned flags, rfc3779_error **error)
{
    X509_EXTENSION *extension = found->by_kind[kind - RFC3779_IP];

    if (extension == NULL)
        return set_empty();
    struct extension_value value = value_of_extension(extension, kind);

    return rfc3779_set_from_der(kind, value.der, value.size, flags, error);
}

rfc3779_set *decode_found(const struct resource_extensions *found, unsigned flags,
                          rfc3779_error **error)
{
    rfc3779_set *addresses = decode_kind(found, RFC3779_IP, flags, error);
    rfc3779_set *numbers = addresses != NULL ? decode_kind(found, RFC3779_AS, flags, error) : NULL;

    if (numbers == set_empty())
        return addresses;
    rfc3779_set *both = numbers != NULL ? rfc3779_set_union(addresses, numbers, error) : NULL;

    rfc3779_set_free(addresses);
    rfc3779_set_free(numbers);
    return both;
}
