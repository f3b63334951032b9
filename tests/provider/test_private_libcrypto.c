/* This program is linked with a static libcrypto, so the module gets a second copy. */
#include "support/suite.h"

#include <openssl/err.h>
#include <openssl/provider.h>

START_TEST(refuses_to_load)
{
    const char *text = "";

    ck_assert_ptr_null(OSSL_PROVIDER_load(NULL, getenv("RFC3779_MODULE")));
    ERR_peek_error_data(&text, NULL);
    ck_assert_str_eq(text, "rfc3779 cannot enforce anything in a private copy of libcrypto");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, refuses_to_load);
}
