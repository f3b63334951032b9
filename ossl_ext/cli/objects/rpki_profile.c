#include "cli/objects/rpki_profile.h"

#include "cli/base/memory.h"

#include <openssl/x509v3.h>

static const struct object_type router = {.name = "BGPsec router",
                                          .rule = "RFC 8209 3.1.3",
                                          .addresses = DEMAND_ABSENT,
                                          .numbers = DEMAND_LISTED};

static bool is_router(const struct object *object)
{
    EXTENDED_KEY_USAGE *usages =
        X509V3_get_d2i(object_extensions(object), NID_ext_key_usage, NULL, NULL);
    bool found = false;

    for (int i = 0; i < sk_ASN1_OBJECT_num(usages); i++)
        found |= OBJ_obj2nid(sk_ASN1_OBJECT_value(usages, i)) == NID_id_kp_bgpsec_router;
    EXTENDED_KEY_USAGE_free(usages);
    return found;
}

bool refuses_lapses(unsigned policy)
{
    return (policy & (RFC3779_STRICT | RFC3779_RPKI)) != 0;
}

bool has_outdated_numbers(const struct object *object)
{
    static const time_t rfc_9582 = 1714521600; /* May 2024 */

    return type_of_object(object) == &roa_type &&
           X509_get_ext_by_NID(object->cert, NID_sbgp_autonomousSysNum, -1) >= 0 &&
           ASN1_TIME_cmp_time_t(X509_get0_notBefore(object->cert), rfc_9582) == -1;
}

struct entry_counts {
    size_t listed, inherited, ranges;
};

static struct entry_counts count_entries(const rfc3779_set *set, rfc3779_kind kind)
{
    struct entry_counts counts = {0};
    rfc3779_entry entry;

    for (size_t i = 0; rfc3779_set_get(set, i, &entry); i++) {
        if (entry.kind != kind)
            continue;
        ++*(entry.inherit ? &counts.inherited : &counts.listed);
        counts.ranges += entry.min_number != entry.max_number;
    }
    return counts;
}

/* Returns the duty that the certificate does not meet, or NULL. */
static const char *unmet(enum demand demand, struct entry_counts claims)
{
    if (demand == DEMAND_ABSENT)
        return claims.listed + claims.inherited > 0 ? "have no" : NULL;
    if (demand == DEMAND_INHERITED)
        return claims.listed > 0 ? "inherit, and not list, its" : NULL;
    if (claims.inherited > 0)
        return "list, and not inherit, its";
    if (demand == DEMAND_ONE_NUMBER)
        return claims.listed != 1 || claims.ranges > 0 ? "list exactly one of the" : NULL;
    return claims.listed == 0 ? "list" : NULL;
}

static const char *unmet_for(const struct object *object, enum demand demand, rfc3779_kind kind,
                             const rfc3779_set *claims)
{
    if (demand == DEMAND_NOTHING || (kind == RFC3779_AS && has_outdated_numbers(object)) ||
        (demand == DEMAND_LISTED_IF_USED &&
         count_entries(object_speaks_for(object), kind).listed == 0))
        return NULL;
    return unmet(demand, count_entries(claims, kind));
}

void each_unmet_demand(const struct object *object, unsigned policy, profile_fault_fn *report,
                       void *arg)
{
    const struct object_type *type =
        object->signed_object == NULL && is_router(object) ? &router : type_of_object(object);
    /* It stays NULL if the extensions are invalid, which is reported elsewhere. */
    rfc3779_set *claims = type->rule != NULL ? valid_claims(object, policy) : NULL;

    for (rfc3779_kind kind = RFC3779_IP; claims != NULL && kind <= RFC3779_AS; kind++) {
        const char *duty =
            unmet_for(object, kind == RFC3779_IP ? type->addresses : type->numbers, kind, claims);

        if (duty == NULL)
            continue;
        char *fault = text_new("the certificate of this %s must %s %s (%s)", type->name, duty,
                               kind == RFC3779_IP ? "IP addresses" : "AS numbers", type->rule);

        report(fault, arg);
        free(fault);
    }
    rfc3779_set_free(claims);
}

void each_profile_fault(const struct object *object, unsigned policy, profile_fault_fn *report,
                        void *arg)
{
    char *lapse = refuses_lapses(policy) ? content_lapse(object->signed_object) : NULL;

    if (lapse != NULL)
        report(lapse, arg);
    free(lapse);
    if (policy & RFC3779_RPKI)
        each_unmet_demand(object, policy, report, arg);
}
