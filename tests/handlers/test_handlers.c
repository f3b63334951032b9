#include "support/verifying.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static char queue[4096];

static bool handled_by_us(int nid)
{
    const X509V3_EXT_METHOD *method = X509V3_EXT_get_nid(nid);
    Dl_info place;

    return method != NULL && dladdr((void *)method->i2r, &place) &&
           strstr(place.dli_fname, "librfc3779") != NULL;
}

static X509_EXTENSION *create(X509V3_CTX *ctx, int nid, const char *value)
{
    X509_EXTENSION *extension = X509V3_EXT_nconf_nid(NULL, ctx, nid, value);

    drain_queue(queue, sizeof queue);
    return extension;
}

static void assert_prints_and_free(X509_EXTENSION *extension, const char *expected)
{
    BIO *out = BIO_new(BIO_s_mem());
    char text[512] = "";

    ck_assert_msg(extension != NULL, "%s", queue);
    ck_assert(X509V3_EXT_print(out, extension, 0, 1) > 0);
    BIO_read(out, text, sizeof text - 1);
    ck_assert_str_eq(text, expected);
    BIO_free(out);
    X509_EXTENSION_free(extension);
}

START_TEST(builtin_handlers_stay_unless_asked)
{
    ck_assert(rfc3779_register_handlers(0, NULL));
    ck_assert(handled_by_us(NID_sbgp_ipAddrBlock) == !HAS_BUILTIN);
    ck_assert(handled_by_us(NID_sbgp_ipAddrBlockv2) && handled_by_us(NID_sbgp_autonomousSysNumv2));
    ck_assert(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    ck_assert(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    ck_assert(handled_by_us(NID_sbgp_ipAddrBlock) && handled_by_us(NID_sbgp_autonomousSysNum));
    ck_assert(rfc3779_register_handlers(0, NULL));
    ck_assert(handled_by_us(NID_sbgp_autonomousSysNum) == !HAS_BUILTIN);
    ck_assert(!rfc3779_register_handlers(RFC3779_STRICT, NULL));
}
END_TEST

static const int ip_nids[] = {NID_sbgp_ipAddrBlock, NID_sbgp_ipAddrBlockv2};
static const int as_nids[] = {NID_sbgp_autonomousSysNum, NID_sbgp_autonomousSysNumv2};

START_TEST(creates_and_prints)
{
    NEED(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    assert_prints_and_free(
        create(NULL, ip_nids[_i], "2001:db8::/32, 10.5/16, ipv4-safi:1:inherit"),
        " IPv4:\n   10.5.0.0/16\n IPv4 (Unicast): inherit\n IPv6:\n   2001:db8::/32\n");
    assert_prints_and_free(create(NULL, as_nids[_i], "1.10, AS5"),
                           " Autonomous System Numbers:\n   5\n   65546\n");
    assert_prints_and_free(pki_extension(as_nids[_i], true, "300ca00a30083006020105020105"),
                           " Autonomous System Numbers:\n   5-5\n");
    assert_prints_and_free(pki_extension(ip_nids[_i], true, "3000"), "");
    assert_prints_and_free(
        pki_extension(ip_nids[_i], true, "300b3009040200013003030103"),
        " IPv4:\n Invalid: IPv4 entry 1 has an impossible count of unused bits (X.690 8.6.2)\n");
    assert_prints_and_free(pki_extension(as_nids[_i], true, "3007a00530030201ff"),
                           " Autonomous System Numbers:\n"
                           " Invalid: AS entry 1 has a negative number (RFC 3779 1.1)\n");
    ck_assert(create(NULL, ip_nids[_i], "IPv4:10.0.0.1/8") == NULL);
    assert_says(queue, "\"IPv4:10.0.0.1/8\" has host bits set; did you mean 10.0.0.0/8?");
}
END_TEST

START_TEST(the_decoded_structure_encodes_back)
{
    X509_EXTENSION *extension = pki_extension(as_nids[_i], true, "3007a0053003020107");

    NEED(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    const X509V3_EXT_METHOD *method = X509V3_EXT_get_nid(as_nids[_i]);
    void *structure = X509V3_EXT_d2i(extension);
    X509_EXTENSION *again = X509V3_EXT_i2d(as_nids[_i], 1, structure);

    ck_assert((method->it != NULL) == HAS_BUILTIN && handled_by_us(as_nids[_i]));
    if (method->it != NULL)
        ASN1_item_free(structure, ASN1_ITEM_ptr(method->it));
    else
        method->ext_free(structure);
    X509_EXTENSION_free(extension);
    assert_prints_and_free(again, " Autonomous System Numbers:\n   7\n");
}
END_TEST

START_TEST(an_alias_works_or_is_refused)
{
    NEED(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    NEED(X509V3_EXT_add_alias(NID_sbgp_routerIdentifier, NID_sbgp_autonomousSysNum));
    X509_EXTENSION *extension = create(NULL, NID_sbgp_routerIdentifier, "as7");

    if (HAS_BUILTIN)
        assert_prints_and_free(extension, " Autonomous System Numbers:\n   7\n");
    else
        assert_says(queue, "aliased to an unknown OID");
}
END_TEST

static const struct {
    const char *issuer, *value, *refusal;
} issuances[] = {
    {"10/8", "10.1/16", NULL},
    {"10/8", "10/7, IPv6:2001:db8::/32",
     "issuer \"CN=ca\": does not hold: IPv4:11.0.0.0/8, IPv6:2001:db8::/32"},
    {"IPv4:inherit", "11/8", NULL},
    {"IPv4:inherit, 2001:db8::/32", "11/8, 2001:db9::/32", "hold: IPv6:2001:db9::/32 ("},
    {"AS1", "IPv4:inherit", NULL},
    {"-", "10/8", "hold: IPv4:10.0.0.0/8"},
    {"IPv4-SAFI:1:10/8", "10.1/16", "10.1.0.0/16; IPv4-SAFI:1 does not count as IPv4, because"},
    {"v2 10/8", "10/8", NULL},
    {"ip=30083006040200013000", "10/8", "issuer \"CN=ca\": family IPv4 has an empty list"},
};

static bool issues(X509 *issuer, X509 *subject, const char *value)
{
    X509V3_CTX ctx;

    X509V3_set_ctx(&ctx, issuer, subject, NULL, NULL, 0);
    X509_EXTENSION *extension = create(&ctx, NID_sbgp_ipAddrBlock, value);

    X509_EXTENSION_free(extension);
    return extension != NULL;
}

START_TEST(checks_the_issuer)
{
    X509 *issuer = pki_cert("ca", issuances[_i].issuer, NULL);
    X509 *subject = X509_new();

    NEED(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    ck_assert(issues(issuer, subject, issuances[_i].value) == (issuances[_i].refusal == NULL));
    if (issuances[_i].refusal != NULL)
        assert_says(queue, issuances[_i].refusal);
    ck_assert(issues(issuer, issuer, issuances[_i].value));
    NEED(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN | RFC3779_NO_ISSUER_CHECK, NULL));
    ck_assert(issues(issuer, subject, issuances[_i].value));
    X509_free(issuer);
    X509_free(subject);
}
END_TEST

/* The kernel refuses to read into a page that cannot be written. */
static bool is_writable(const void *address)
{
    int ends[2];

    NEED(pipe(ends) == 0 && write(ends[1], address, 1) == 1);
    bool writable = read(ends[0], (void *)address, 1) == 1;

    close(ends[0]);
    close(ends[1]);
    return writable;
}

static void need_builtin(void)
{
    if (!HAS_BUILTIN)
        skip_test("needs an OpenSSL with RFC 3779 code");
}

START_TEST(leaves_the_page_protected_as_it_was)
{
    need_builtin();
    const X509V3_EXT_METHOD *record = X509V3_EXT_get_nid(NID_sbgp_ipAddrBlock);
    size_t page = (size_t)sysconf(_SC_PAGESIZE);

    if (_i == 1) /* as in a libcrypto without RELRO */
        NEED(mprotect((char *)&record->v2i - (uintptr_t)&record->v2i % page, page,
                      PROT_READ | PROT_WRITE) == 0);
    bool before = is_writable(&record->v2i);

    ck_assert(rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, NULL));
    ck_assert(handled_by_us(NID_sbgp_ipAddrBlock) && is_writable(&record->v2i) == before);
}
END_TEST

START_TEST(says_so_if_it_cannot_replace)
{
    need_builtin();
    rfc3779_error *error = NULL;
    struct rlimit files;

    NEED(getrlimit(RLIMIT_NOFILE, &files) == 0);
    NEED(setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, files.rlim_max}) == 0);
    bool registered = rfc3779_register_handlers(RFC3779_REPLACE_BUILTIN, &error);

    NEED(setrlimit(RLIMIT_NOFILE, &files) == 0);
    ck_assert(!registered && !handled_by_us(NID_sbgp_ipAddrBlock));
    assert_error(error, RFC3779_ERR_SYSTEM, "replace-builtin: cannot find libcrypto");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, builtin_handlers_stay_unless_asked);
    ADD_EACH(tests, creates_and_prints, ip_nids);
    ADD_EACH(tests, the_decoded_structure_encodes_back, as_nids);
    tcase_add_test(tests, an_alias_works_or_is_refused);
    ADD_EACH(tests, checks_the_issuer, issuances);
    tcase_add_loop_test(tests, leaves_the_page_protected_as_it_was, 0, 2);
    tcase_add_test(tests, says_so_if_it_cannot_replace);
}
