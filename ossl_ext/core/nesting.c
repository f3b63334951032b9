#include "core/nesting.h"

#include "core/error.h"
#include "core/format.h"
#include "core/safi.h"
#include "core/set.h"

#include <stdlib.h>

enum {
    MOST_NAMED = 20
};

static const char *path_rule(family_id family)
{
    return family_kind(family) == RFC3779_IP ? "RFC 3779 2.3" : "RFC 3779 3.3";
}

rfc3779_error *resources_error(rfc3779_code code, const char *rule, const char *lead,
                               const rfc3779_set *excess, const char *remark)
{
    struct buffer buffer = {0};

    format_set(&buffer, excess, MOST_NAMED);
    char *named = buffer_finish(&buffer, NULL);

    if (named == NULL)
        return error_no_memory();
    rfc3779_error *error = error_new(code, rule, "%s: %s%s", lead, named, remark);

    free(named);
    if (!error_is_no_memory(error))
        error->excess = set_share(excess);
    return error;
}

rfc3779_error *excess_error(const char *lead, const rfc3779_set *excess, const rfc3779_set *issuer)
{
    char remark[SAFI_REMARK_SIZE];

    return resources_error(RFC3779_ERR_EXCESS, path_rule(excess->families[0].id), lead, excess,
                           safi_remark(remark, issuer, excess));
}

/* Returns the first family that is inherited from nothing, as an error, or NULL. */
static rfc3779_error *inherits_nothing(const rfc3779_set *claimed, const rfc3779_set *issuer,
                                       const char *why)
{
    char label[LABEL_SIZE];

    for (size_t i = 0; claimed->inherits && i < claimed->count; i++) {
        const struct family *family = &claimed->families[i];

        if (family->list == NULL && set_find(issuer, family->id) == NULL)
            return error_new(RFC3779_ERR_INHERIT, path_rule(family->id), "inherits %s, %s",
                             family_label(label, family->id), why);
    }
    return NULL;
}

static bool cut_to_issuer(struct cert_resources *link, const rfc3779_set *claimed,
                          const rfc3779_set *issuer)
{
    rfc3779_set *resolved = rfc3779_set_resolve(claimed, issuer, NULL);

    if (resolved == NULL || rfc3779_set_contains(issuer, resolved)) {
        link->held = resolved;
        return resolved != NULL;
    }
    link->excess = rfc3779_set_difference(resolved, issuer, NULL);
    link->held = rfc3779_set_intersection(resolved, issuer, NULL);
    rfc3779_set_free(resolved);
    return link->excess != NULL && link->held != NULL;
}

static bool follow_in_full(struct cert_resources *link, const rfc3779_set *claimed,
                           const rfc3779_set *issuer, unsigned flags)
{
    if (issuer == NULL) {
        link->held = rfc3779_set_resolve(claimed, set_empty(), NULL);
        link->fault = inherits_nothing(claimed, set_empty(), "but a trust anchor has no issuer");
    } else if (!cut_to_issuer(link, claimed, issuer)) {
        return false;
    } else if (link->excess->count > 0 && !(flags & RFC3779_RECONSIDERED)) {
        link->fault = excess_error("claims more than its issuer holds", link->excess, issuer);
    } else if (flags & RFC3779_STRICT) {
        link->fault = inherits_nothing(claimed, issuer, "which its issuer does not hold");
    }
    return link->held != NULL && !error_is_no_memory(link->fault);
}

bool cert_resources_follow(struct cert_resources *link, rfc3779_set *claimed,
                           const rfc3779_set *issuer, unsigned flags)
{
    *link = (struct cert_resources){claimed, set_empty(), NULL};
    if (issuer != NULL ? rfc3779_set_contains(issuer, claimed) : !claimed->inherits)
        return true; /* it holds just what it claims */
    link->held = NULL;
    bool ok = follow_in_full(link, claimed, issuer, flags);

    rfc3779_set_free(claimed);
    return ok;
}

void cert_resources_clear(struct cert_resources *link)
{
    rfc3779_set_free(link->held);
    if (link->excess != set_empty() || link->fault != NULL) {
        rfc3779_set_free(link->excess);
        rfc3779_error_free(link->fault);
    }
}
