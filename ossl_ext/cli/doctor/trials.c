#include "cli/doctor/trials.h"

#include "cli/base/memory.h"
#include "cli/doctor/capture.h"
#include "cli/doctor/settings_trials.h"
#include "cli/doctor/test_certs.h"
#include "cli/print/resources.h"
#include "core/settings.h"
#include "provider/keys.h"
#include "x509/messages.h"

#include <openssl/x509v3.h>

#include <string.h>

/* OpenSSL's own check passes the CA's IPv6 prefix, as the leaf has none. Returns the log's flags.
 */
static unsigned try_bad_chain(struct observed *observed, EVP_PKEY *key)
{
    const struct test_cert *chain =
        CHAIN(HOLDING("10/8"), HOLDING("10/8, 2001:db8::/32"), HOLDING("10/8"));
    struct capture capture = capture_start();

    observed->refuses_bad_chain = test_chain_verify(chain, key) == RFC3779_ERR_EXCESS;
    char *written = capture_finish(capture);
    unsigned logs = (strstr(written, LINE_START) == written ? LOG_TO_STDERR : 0U) |
                    (strstr(written, SYSLOG_MARK ": " LINE_START) != NULL ? LOG_TO_SYSLOG : 0U);

    free(written);
    return logs;
}

static unsigned try_profile(EVP_PKEY *key)
{
    rfc3779_code heir = test_chain_verify(CHAIN(HOLDING("AS1"), HOLDING("IPv4:inherit")), key);
    rfc3779_code empty = test_chain_verify(CHAIN(HOLDING("AS1"), HOLDING("")), key);

    return (heir == RFC3779_ERR_INHERIT ? RFC3779_STRICT : 0U) |
           (empty == RFC3779_ERR_PROFILE ? RFC3779_RPKI : 0U);
}

static bool trims_excess(EVP_PKEY *key)
{
    return test_chain_verify(CHAIN(HOLDING("AS1"), {.resources = "AS1-2", .reconsidered = true}),
                             key) == RFC3779_OK;
}

static bool can_create(X509V3_CTX *ctx, const char *value)
{
    X509_EXTENSION *extension = X509V3_EXT_nconf_nid(NULL, ctx, NID_sbgp_ipAddrBlock, value);
    bool created = extension != NULL;

    X509_EXTENSION_free(extension);
    take_our_error();
    return created;
}

/* OpenSSL's handler gives up on this IPv4 address of five octets. Ours prints what is wrong. */
static bool prints_the_fault(void)
{
    X509_EXTENSION *too_long = or_exit(X509V3_EXT_nconf_nid(
        NULL, NULL, NID_sbgp_ipAddrBlock, "DER:3010300e0402000130080306000a00000000"));
    BIO *nowhere = or_exit(BIO_new(BIO_s_null()));
    bool prints = X509V3_EXT_print(nowhere, too_long, 0, 0) > 0;

    BIO_free(nowhere);
    X509_EXTENSION_free(too_long);
    return prints;
}

bool refuses_to_issue(void)
{
    X509 *issuer = or_exit(X509_new());
    rfc3779_set *held = or_exit(rfc3779_set_from_text("10/8", NULL));
    X509V3_CTX ctx = {0};

    succeed_or_exit(add_resources(issuer, held, false));
    X509V3_set_ctx(&ctx, issuer, NULL, NULL, NULL, 0);
    bool refuses = can_create(&ctx, "IPv4:10.0.0.0/9") && !can_create(&ctx, "IPv4:11.0.0.0/8");

    rfc3779_set_free(held);
    X509_free(issuer);
    return refuses;
}

/* Returns the setting's flags that are in effect. A setting without a case does not compile. */
static unsigned try_setting(enum key setting, struct observed *observed, EVP_PKEY *key)
{
    switch (setting) {
    case KEY_REPLACE_BUILTIN:
        observed->creates = can_create(NULL, "10.5/16"); /* OpenSSL's handler does not take that */
        observed->prints = prints_the_fault();
        return observed->creates && observed->prints ? RFC3779_REPLACE_BUILTIN : 0U;
    case KEY_PROFILE:
        return try_profile(key);
    case KEY_ISSUER_CHECK:
        observed->refuses_to_issue = refuses_to_issue();
        return observed->refuses_to_issue ? 0U : RFC3779_NO_ISSUER_CHECK;
    case KEY_RECONSIDERED:
        return trims_excess(key) ? RFC3779_RECONSIDERED : 0U;
    case KEY_PEER_ADDRESS:
        return checks_peer_address(key) ? PEER_ADDRESS : 0U;
    case KEY_LOG:         /* The bad chain shows it. */
    case KEY_CONSTRAINTS: /* Each folder is tried by itself. */
    case KEYS:
        break;
    }
    return 0;
}

struct observed run_trials(EVP_PKEY *key)
{
    struct observed observed = {0};
    unsigned settings = try_bad_chain(&observed, key);
    struct capture capture = capture_start();

    observed.accepts_good_chain =
        test_chain_verify(CHAIN(HOLDING("10/8"), HOLDING("10.1/16")), key) == RFC3779_OK;
    for (enum key setting = 0; setting < KEYS; setting++)
        settings |= try_setting(setting, &observed, key);
    observed.settings = settings;
    free(capture_finish(capture));
    return observed;
}
