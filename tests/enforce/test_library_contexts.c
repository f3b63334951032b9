/* Under another default library context OpenSSL does not tell us when objects come and go. */
#include "support/verifying.h"
#include "x509/compat.h"

static OSSL_LIB_CTX *other;

static void leave_ours(void)
{
    other = OSSL_LIB_CTX_new();
    OSSL_LIB_CTX_set0_default(other);
}

static void return_to_ours(void)
{
    OSSL_LIB_CTX_set0_default(OSSL_LIB_CTX_get0_global_default());
    OSSL_LIB_CTX_free(other);
}

/* The allocator usually gives the next store the same address. */
START_TEST(a_policy_goes_with_its_store)
{
    STACK_OF(X509) *chain = pki_chain("- | -");

    for (int round = 0; round < 8; round++) {
        X509_STORE *store = pki_store(chain);

        ck_assert(verify_in(pki_context(store, chain)).valid);
        NEED(rfc3779_store_enforce(store, RFC3779_RPKI, NULL));
        assert_says(verify_in(pki_context(store, chain)).queue, "RFC 6487");
        leave_ours();
        X509_STORE_free(store);
        return_to_ours();
    }
    pki_chain_free(chain);
}
END_TEST

START_TEST(a_fault_goes_with_its_verification)
{
    STACK_OF(X509) *chain = pki_chain(SNEAKY_CHAIN);
    X509_STORE *store = pki_store(chain);

    NEED(rfc3779_store_enforce(store, 0, NULL));
    X509_STORE_CTX *ctx = pki_context(store, chain);

    ck_assert(X509_verify_cert(ctx) == 0 && rfc3779_store_ctx_fault(ctx) != NULL);
    leave_ours();
    NEED(X509_STORE_CTX_init(ctx, store, sk_X509_value(chain, 2), NULL));
    return_to_ours();
    ck_assert_ptr_null(rfc3779_store_ctx_fault(ctx));
    ck_assert(verify_in(ctx).valid);
    X509_STORE_free(store);
    pki_chain_free(chain);
}
END_TEST

static int own_check_issued(X509_STORE_CTX *ctx, CONST_SINCE_4 X509 *cert,
                            CONST_SINCE_4 X509 *issuer)
{
    (void)ctx;
    return X509_check_issued(issuer, cert) == X509_V_OK;
}

START_TEST(a_policy_holds_with_a_trusted_stack)
{
    STACK_OF(X509) *chain =
        pki_chain("noncritical 10/8 | noncritical 10/8, ::/0 | noncritical 10/8");
    STACK_OF(X509) *trusted = sk_X509_new_null();
    X509_STORE *store = X509_STORE_new();

    NEED(rfc3779_store_enforce(store, 0, NULL) && sk_X509_push(trusted, sk_X509_value(chain, 2)));
    if (_i == 1)
        X509_STORE_set_check_issued(store, own_check_issued);
    leave_ours();
    X509_STORE_CTX *ctx = pki_context(store, chain);

    X509_STORE_CTX_set0_trusted_stack(ctx, trusted);
    struct result result = verify_in(ctx);

    assert_refused(&result, X509_V_ERR_UNNESTED_RESOURCE, 1, "IPv6:::/0");
    X509_STORE_free(store);
    sk_X509_free(trusted);
    pki_chain_free(chain);
    return_to_ours(); /* only now, as the keys have been used there */
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_policy_goes_with_its_store);
    tcase_add_test(tests, a_fault_goes_with_its_verification);
    tcase_add_loop_test(tests, a_policy_holds_with_a_trusted_stack, 0, 2);
}
