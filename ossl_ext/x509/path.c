#include "x509/path.h"

#include "core/error.h"
#include "core/set.h"
#include "x509/cache.h"
#include "x509/messages.h"

#include <openssl/x509v3.h>

#include <stdio.h>
#include <stdlib.h>

/* RFC 8360 4.2.6: a router's key is valid for all of its AS numbers or for none. */
static rfc3779_error *router_fault(const X509 *cert, const rfc3779_set *excess)
{
    int critical;
    bool is_router = false;

    if (set_find(excess, FAMILY_AS) == NULL)
        return NULL;
    EXTENDED_KEY_USAGE *usages = X509_get_ext_d2i(cert, NID_ext_key_usage, &critical, NULL);

    for (int i = 0; i < sk_ASN1_OBJECT_num(usages); i++)
        is_router |= OBJ_obj2nid(sk_ASN1_OBJECT_value(usages, i)) == NID_id_kp_bgpsec_router;
    bool unreadable = usages == NULL && critical != -1;

    EXTENDED_KEY_USAGE_free(usages);
    if (!is_router && !unreadable)
        return NULL;
    return excess_error("claims more than its issuer holds, which a BGPsec router may not", excess,
                        NULL);
}

/* Returns the fault with the certificate's name and depth. Takes ownership of `fault`. */
static rfc3779_error *place_fault(rfc3779_error *fault, const X509 *cert, int depth)
{
    char subject[SUBJECT_SIZE];
    char context[SUBJECT_SIZE + 48];

    snprintf(context, sizeof context, "certificate \"%s\" at depth %d", subject_of(subject, cert),
             depth);
    fault = error_prefix(context, fault);
    if (!error_is_no_memory(fault))
        fault->depth = depth;
    return fault;
}

/* Returns false if memory runs out. */
static bool follow(rfc3779_path *path, int depth, const X509 *cert, struct anchor anchor,
                   unsigned flags)
{
    struct cert_resources *link = &path->links[depth];
    bool below_key = depth == anchor.depth && anchor.trust == TRUST_ISSUERS_KEY;
    const rfc3779_set *issuer = depth < anchor.depth ? link[1].held
                                : below_key          ? set_empty()
                                                     : NULL;
    struct resource_extensions found = find_extensions(X509_get0_extensions(cert), flags);
    rfc3779_set *claimed = NULL;
    bool ok = true;

    path->has_extensions |= found_any(&found);
    if (!found_any(&found) && !(flags & RFC3779_RPKI))
        return true;
    if (check_found(&found, flags, &link->fault))
        claimed = cache_decode(cert, &found, flags, &link->fault);
    path->is_beyond_builtin |= below_key || anchor.depth < path->length - 1 || found.reconsidered ||
                               (claimed != NULL && claimed->has_unknown_afi);
    if (claimed != NULL)
        ok = cert_resources_follow(link, claimed, issuer,
                                   found.reconsidered ? flags
                                                      : flags & ~(unsigned)RFC3779_RECONSIDERED);
    if (ok && link->fault == NULL && found.reconsidered)
        link->fault = router_fault(cert, link->excess);
    if (ok && link->fault != NULL && below_key)
        link->fault = error_prefix("only its issuer's key is trusted, not a certificate with "
                                   "resources (in DANE, use selector 0)",
                                   link->fault);
    if (ok && link->fault != NULL)
        link->fault = place_fault(link->fault, cert, depth);
    path->has_faults |= link->fault != NULL;
    return ok && !error_is_no_memory(link->fault);
}

/* This avoids calloc(), which in glibc does not use the thread's cache of small blocks. */
static rfc3779_path *path_allocate(int length)
{
    rfc3779_path *path = malloc(sizeof *path + (size_t)length * sizeof(struct cert_resources));

    if (path == NULL)
        return NULL;
    *path = (rfc3779_path){.length = length};
    for (int depth = 0; depth < length; depth++)
        path->links[depth] = (struct cert_resources){set_empty(), set_empty(), NULL};
    return path;
}

bool require_chain(const STACK_OF(X509) *chain, rfc3779_error **error)
{
    return sk_X509_num(chain) > 0 ||
           FAIL(error, RFC3779_ERR_UNVERIFIED,
                "there is no chain: the peer sent no certificate, or its TLS session was resumed");
}

rfc3779_path *path_follow(const STACK_OF(X509) *chain, struct anchor anchor, unsigned flags,
                          rfc3779_error **error)
{
    if (!require_policy(flags, error) || !require_chain(chain, error))
        return NULL;
    rfc3779_path *path = path_allocate(sk_X509_num(chain));
    bool ok = path != NULL || fail_memory(error);

    for (int depth = anchor.depth; ok && depth >= 0; depth--) {
        const X509 *cert = sk_X509_value(chain, depth);

        ok = require(cert, "certificate", error) &&
             (follow(path, depth, cert, anchor, flags) || fail_memory(error));
    }
    if (ok)
        return path;
    rfc3779_path_free(path);
    return NULL;
}

rfc3779_path *rfc3779_path_new(const STACK_OF(X509) *chain, unsigned flags, rfc3779_error **error)
{
    return path_follow(chain, anchor_at_top(chain), flags, error);
}

void rfc3779_path_free(rfc3779_path *path)
{
    for (int depth = 0; path != NULL && depth < path->length; depth++)
        cert_resources_clear(&path->links[depth]);
    if (path != NULL && path->has_faults)
        rfc3779_error_free(path->second_fault);
    free(path);
}

static const struct cert_resources *link_at(const rfc3779_path *path, int depth)
{
    static const struct cert_resources outside;

    return path != NULL && depth >= 0 && depth < path->length ? &path->links[depth] : &outside;
}

const rfc3779_set *rfc3779_path_held(const rfc3779_path *path, int depth)
{
    return link_at(path, depth)->held;
}

const rfc3779_set *rfc3779_path_excess(const rfc3779_path *path, int depth)
{
    return link_at(path, depth)->excess;
}

const rfc3779_error *rfc3779_path_fault(const rfc3779_path *path, int depth)
{
    return link_at(path, depth)->fault;
}

bool path_blame_leaf(rfc3779_path *path, const STACK_OF(X509) *chain, rfc3779_error *fault)
{
    if (fault == NULL)
        return true;
    fault = place_fault(fault, sk_X509_value(chain, 0), 0);
    *(path->links[0].fault == NULL ? &path->links[0].fault : &path->second_fault) = fault;
    path->has_faults = true;
    return !error_is_no_memory(fault);
}

rfc3779_error *path_take_fault(rfc3779_path *path, int top, int bottom)
{
    for (int depth = top; path->has_faults && depth >= bottom; depth--) {
        rfc3779_error *fault = link_at(path, depth)->fault;

        if (fault != NULL) {
            path->links[depth].fault = depth == 0 ? path->second_fault : NULL;
            if (depth == 0)
                path->second_fault = NULL;
            return fault;
        }
    }
    return NULL;
}
