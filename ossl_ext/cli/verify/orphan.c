#include "cli/verify/orphan.h"

#include "cli/base/memory.h"
#include "cli/objects/document.h"
#include "cli/objects/key_support.h"
#include "x509/compat.h"

#include <openssl/x509v3.h>

#include <string.h>

static bool is_in(const STACK_OF(X509) *chain, const X509 *cert)
{
    for (int i = 0; i < sk_X509_num(chain); i++)
        if (X509_cmp(sk_X509_value(chain, i), cert) == 0)
            return true;
    return false;
}

/* OpenSSL links no certificate whose key or extension it cannot read, and does not say so. */
static bool is_unreadable(X509 *cert)
{
    return X509_get0_pubkey(cert) == NULL || (X509_get_extension_flags(cert) & EXFLAG_INVALID);
}

struct candidates {
    const struct ca *anchored, *unanchored,
        *unreadable; /* the first of each that is not in the chain */
    bool in_chain, are_too_many;
};

/* It goes by key identifiers alone, so as to name an issuer that libcrypto refuses otherwise. */
static struct candidates candidates_for(const struct verifier *verifier,
                                        const STACK_OF(X509) *chain, X509 *cert)
{
    const struct issuers *named = ca_index_issuers_of(&verifier->cas, cert);
    struct candidates found = {.are_too_many = has_too_many_keys(named)};

    for (size_t i = 0; !found.are_too_many && found.anchored == NULL && i < named->cas.count; i++) {
        const struct ca *each = named->cas.items[i];

        if ((found.unanchored != NULL && each->height == NO_PATH) ||
            !key_ids_agree(X509_get0_subject_key_id(each->cert), X509_get0_authority_key_id(cert)))
            continue;
        if (is_in(chain, each->cert))
            found.in_chain = true;
        else if (is_unreadable(each->cert))
            found.unreadable = found.unreadable != NULL ? found.unreadable : each;
        else
            *(each->height != NO_PATH ? &found.anchored : &found.unanchored) = each;
    }
    return found;
}

static char *issuer_text(X509 *cert)
{
    const ASN1_OCTET_STRING *id = X509_get0_authority_key_id(cert);
    char *name = name_text(X509_get_issuer_name(cert));
    char *hex = id != NULL ? i2s_ASN1_OCTET_STRING(NULL, id) : NULL;
    char *text =
        text_new("\"%s\"%s%s", name, hex != NULL ? " with the key " : "", hex != NULL ? hex : "");

    OPENSSL_free(hex);
    free(name);
    return text;
}

/* Returns "; look for it at URI" (RFC 5280 4.2.2.1), or an empty text. */
static char *issuers_location(const X509 *cert)
{
    AUTHORITY_INFO_ACCESS *places = X509_get_ext_d2i(cert, NID_info_access, NULL, NULL);
    struct buffer text = {0};

    for (int i = 0; i < sk_ACCESS_DESCRIPTION_num(places); i++) {
        const ACCESS_DESCRIPTION *place = sk_ACCESS_DESCRIPTION_value(places, i);
        const ASN1_IA5STRING *uri = place->location->d.uniformResourceIdentifier;

        if (OBJ_obj2nid(place->method) == NID_ad_ca_issuers && place->location->type == GEN_URI &&
            string_size(uri) > 0 && memchr(ASN1_STRING_get0_data(uri), 0, string_size(uri)) == NULL)
            text_print(&text, "%s %.*s", text.size == 0 ? "; look for it at" : " or",
                       (int)string_size(uri), ASN1_STRING_get0_data(uri));
    }
    AUTHORITY_INFO_ACCESS_free(places);
    return text_finish(&text);
}

static char *refusal_of(X509 *issuer, X509 *cert, const char *issuers_text)
{
    int error = X509_check_issued(issuer, cert);

    return text_new("OpenSSL does not take %s for its issuer%s%s", issuers_text,
                    error != X509_V_OK ? ": " : "",
                    error != X509_V_OK ? X509_verify_cert_error_string(error) : "");
}

static char *reason_for(const struct verifier *verifier, X509 *top, struct candidates candidates,
                        int depth)
{
    const struct ca *known = ca_index_find(&verifier->cas, top);
    char *issuer = issuer_text(top);
    char *location = issuers_location(top);
    char *reason;

    if (X509_self_signed(top, 0) == 1)
        reason = text_new("self-signed certificate that is not a trust anchor");
    else if (depth > MOST_INTERMEDIATES ||
             (candidates.anchored && candidates.anchored->height >= MOST_INTERMEDIATES))
        reason = text_new("certificate chain too long");
    else if (candidates.are_too_many)
        reason = text_new("its issuer %s could be any of more than %d keys, which is the limit",
                          issuer, MOST_KEYS);
    else if (candidates.anchored != NULL)
        reason = refusal_of(candidates.anchored->cert, top, issuer);
    else if (candidates.in_chain)
        reason = text_new("its issuer %s closes a loop that reaches no trust anchor", issuer);
    else
        reason = text_new(
            "unable to get local issuer certificate: %s is missing%s%s", issuer, location,
            known != NULL && known->is_trusted ? "; or end the chain here with -partial_chain"
                                               : "");
    free(location);
    free(issuer);
    return reason;
}

static bool note_if_unreadable(struct verdict *verdict, int depth)
{
    X509 *cert = sk_X509_value(verdict->chain, depth);
    char *fault = key_fault(X509_get_X509_PUBKEY(cert));
    rfc3779_error *error = NULL;

    if (fault != NULL) {
        problems_add(&verdict->problems, (struct problem){depth, CAUSE_OTHER, .text = fault});
        return true;
    }
    if (!is_unreadable(cert))
        return false;
    rfc3779_set_free(rfc3779_set_from_cert(cert, 0, &error));
    unless_out_of_memory(error);
    problems_add(
        &verdict->problems,
        (struct problem){
            depth, CAUSE_EXTENSION,
            .text = text_new("%s", error != NULL ? rfc3779_error_message(error)
                                                 : "has an extension that OpenSSL finds invalid")});
    rfc3779_error_free(error);
    return true;
}

void explain_orphan(struct verdict *verdict, const struct verifier *verifier, X509 *cert,
                    X509 *issuer)
{
    *verdict = (struct verdict){.chain = or_exit(sk_X509_new_reserve(NULL, MOST_ON_PATH + 1)),
                                .claims = claims_of_cert(verifier, cert)};
    sk_X509_push(verdict->chain, cert);
    if (issuer != NULL)
        sk_X509_push(verdict->chain, cert = issuer);
    for (int depth = sk_X509_num(verdict->chain) - 1; !note_if_unreadable(verdict, depth);
         depth++) {
        struct candidates next = candidates_for(verifier, verdict->chain, cert);
        const struct ca *above = next.unanchored != NULL ? next.unanchored : next.unreadable;

        if (next.anchored != NULL || above == NULL || depth > MOST_INTERMEDIATES ||
            X509_self_signed(cert, 0) == 1) {
            problems_add(&verdict->problems,
                         (struct problem){depth, CAUSE_ORPHAN,
                                          .text = reason_for(verifier, cert, next, depth)});
            return;
        }
        sk_X509_push(verdict->chain, cert = above->cert);
    }
}
