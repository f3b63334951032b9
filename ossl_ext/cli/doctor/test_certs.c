#include "cli/doctor/test_certs.h"

#include "cli/base/memory.h"
#include "cli/print/resources.h"
#include "x509/messages.h"

#include <openssl/err.h>
#include <openssl/x509v3.h>

#include <string.h>

enum {
    HOUR = 60 * 60
};

X509 *test_cert_new(struct test_cert spec, const X509 *issuer, EVP_PKEY *signer)
{
    long depth = issuer != NULL ? ASN1_INTEGER_get(X509_get0_serialNumber(issuer)) + 1 : 1;
    char *common_name = text_new("rfc3779 doctor's test %ld", depth);
    X509_NAME *name = or_exit(X509_NAME_new());
    X509 *cert = or_exit(X509_new());
    rfc3779_set *set = or_exit(rfc3779_set_from_text(spec.resources, NULL));
    BASIC_CONSTRAINTS constraints = {.ca = spec.is_ca ? 0xff : 0};

    succeed_or_exit(
        X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC, (void *)common_name, -1, -1, 0) &&
        X509_set_version(cert, X509_VERSION_3) && X509_set_subject_name(cert, name) &&
        X509_set_issuer_name(cert, issuer != NULL ? X509_get_subject_name(issuer) : name) &&
        ASN1_INTEGER_set(X509_get_serialNumber(cert), depth) &&
        X509_gmtime_adj(X509_getm_notBefore(cert), -HOUR) &&
        X509_gmtime_adj(X509_getm_notAfter(cert), HOUR) &&
        X509_set_pubkey(cert, spec.key != NULL ? spec.key : signer) &&
        X509_add1_ext_i2d(cert, NID_basic_constraints, &constraints, 1, X509V3_ADD_DEFAULT) &&
        add_resources(cert, set, spec.reconsidered) && X509_sign(cert, signer, NULL) > 0);
    rfc3779_set_free(set);
    X509_NAME_free(name);
    free(common_name);
    return cert;
}

STACK_OF(X509) *test_chain_new(const struct test_cert *specs, EVP_PKEY *signer)
{
    STACK_OF(X509) *chain = or_exit(sk_X509_new_null());

    for (; specs->resources != NULL; specs++) {
        struct test_cert spec = *specs;

        spec.is_ca = specs[1].resources != NULL;
        succeed_or_exit(
            sk_X509_unshift(chain, test_cert_new(spec, sk_X509_value(chain, 0), signer)));
    }
    return chain;
}

rfc3779_code take_our_error(void)
{
    rfc3779_code first = RFC3779_OK;

    for (unsigned long error; (error = ERR_get_error()) != 0;) {
        const char *library = ERR_lib_error_string(error);

        if (first == RFC3779_OK && library != NULL && strcmp(library, LIBRARY_NAME) == 0)
            first = (rfc3779_code)ERR_GET_REASON(error);
    }
    return first;
}

/* Only the anchor's owner could sign for a real anchor's key. */
static int pass_signatures(int ok, X509_STORE_CTX *ctx)
{
    return ok || X509_STORE_CTX_get_error(ctx) == X509_V_ERR_CERT_SIGNATURE_FAILURE;
}

rfc3779_code test_chain_verify(const struct test_cert *specs, EVP_PKEY *signer)
{
    STACK_OF(X509) *chain = test_chain_new(specs, signer);
    X509_STORE *store = or_exit(X509_STORE_new());
    X509_STORE_CTX *ctx = or_exit(X509_STORE_CTX_new());

    succeed_or_exit(X509_STORE_add_cert(store, sk_X509_value(chain, sk_X509_num(chain) - 1)) &&
                    X509_STORE_CTX_init(ctx, store, sk_X509_value(chain, 0), chain));
    X509_STORE_CTX_set_verify_cb(ctx, pass_signatures);
    bool accepted = X509_verify_cert(ctx) > 0;
    rfc3779_code ours = take_our_error();

    X509_STORE_CTX_free(ctx);
    X509_STORE_free(store);
    sk_X509_pop_free(chain, X509_free);
    if (accepted)
        return RFC3779_OK;
    return ours != RFC3779_OK ? ours : RFC3779_ERR_UNVERIFIED;
}
