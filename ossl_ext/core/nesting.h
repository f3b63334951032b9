/* The path rule (RFC 3779 2.3 and 3.3, RFC 8360 4.2.4.4), for one certificate. */
#ifndef CORE_NESTING_H
#define CORE_NESTING_H

#include <rfc3779/set.h>

struct cert_resources {
    rfc3779_set *held, *excess;
    rfc3779_error *fault;
};

/*
 * Fills `link` from what a certificate claims, and what its issuer validly holds, which is NULL for
 * a trust anchor. Takes ownership of `claimed`. Returns false if memory runs out. The link must be
 * cleared in any case.
 */
bool cert_resources_follow(struct cert_resources *link, rfc3779_set *claimed,
                           const rfc3779_set *issuer, unsigned flags);
void cert_resources_clear(struct cert_resources *link);

/*
 * The errors for resources in excess. `lead` introduces the first 20 and a count of the rest, and
 * `remark` follows them. `issuer` is what the issuer holds, or NULL.
 */
rfc3779_error *excess_error(const char *lead, const rfc3779_set *excess, const rfc3779_set *issuer);
rfc3779_error *resources_error(rfc3779_code code, const char *rule, const char *lead,
                               const rfc3779_set *excess, const char *remark);

#endif
