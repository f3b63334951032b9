#include "support/verifying.h"

/* RFC 3779's appendices B and C as whole extensions, the second as erratum 6792 corrects it. */
static const struct {
    int nid;
    const char *text, *hex;
} appendices[] = {
    {NID_sbgp_ipAddrBlock,
     "IPv4-SAFI:1:10.0.32/20, IPv4-SAFI:1:10.0.64/24, IPv4-SAFI:1:10.1/16, IPv4-SAFI:1:10.2.48/20, "
     "IPv4-SAFI:1:10.2.64/24, IPv4-SAFI:1:10.3/16, IPv6:inherit",
     "304606082b060105050701070101ff04373035302b040300010130240304040a00200304000a00400303000a0130"
     "0c0304040a02300304000a02400303000a033006040200020500"},
    {NID_sbgp_ipAddrBlock,
     "2001:0:2/48, IPv4-SAFI:1:10/8, IPv4-SAFI:1:172.16/12, IPv4-SAFI:2:inherit",
     "303d06082b060105050701070101ff042e302c3010040300010130090302000a030304ac103007040300010205003"
     "00f040200023009030700200100000002"},
    {NID_sbgp_autonomousSysNum, "135, 3000-3999, 5001, RDI:inherit",
     "302b06082b060105050701080101ff041c301aa014301202020087300802020bb802020f9f02021389a1020500"},
};

START_TEST(writes_and_reads_the_appendices)
{
    rfc3779_set *set = set_of(appendices[_i].text);
    X509_EXTENSION *extension = rfc3779_set_to_extension(set, appendices[_i].nid, NULL);
    unsigned char *der = NULL;
    int size = i2d_X509_EXTENSION(extension, &der);
    char *hex = to_hex(der, (size_t)size);
    char *text = rfc3779_set_to_text(set, NULL);

    ck_assert_str_eq(hex, appendices[_i].hex);
    assert_set_and_free(rfc3779_set_from_extension(extension, RFC3779_STRICT, NULL), text);
    free(text);
    free(hex);
    OPENSSL_free(der);
    X509_EXTENSION_free(extension);
    rfc3779_set_free(set);
}
END_TEST

static const struct {
    const char *spec;
    unsigned flags;
    rfc3779_code code;
    const char *expected;
} certs[] = {
    {"10/8, AS:inherit", RFC3779_RPKI, RFC3779_OK, "IPv4:10.0.0.0/8, AS:inherit"},
    {"-", RFC3779_STRICT, RFC3779_OK, ""},
    {"noncritical AS1", RFC3779_STRICT, RFC3779_OK, "AS:1"},
    {"v2 10/8, AS1", 0, RFC3779_OK, ""},
    {"v2 10/8, AS1", RFC3779_RECONSIDERED, RFC3779_OK, "IPv4:10.0.0.0/8, AS:1"},
    {"-", RFC3779_RPKI, RFC3779_ERR_PROFILE, "neither an IP nor an AS extension"},
    {"noncritical AS1", RFC3779_RPKI, RFC3779_ERR_PROFILE, "must be (RFC 6487 4.8.11)"},
    {"noncritical 10/8", RFC3779_RPKI, RFC3779_ERR_PROFILE, "must be (RFC 6487 4.8.10)"},
    {"as=3004a0020500 AS1", 0, RFC3779_ERR_ENCODING, "more than once"},
    {"as=3004a0020500 v2 10/8", RFC3779_RECONSIDERED, RFC3779_ERR_ENCODING, "are mixed"},
    {"as= 10/8", 0, RFC3779_ERR_ENCODING, "the AS extension is not a SEQUENCE"},
    {"AS1", 0x80, RFC3779_ERR_ARGUMENT, "unknown flags"},
};

START_TEST(reads_certificates)
{
    X509 *cert = pki_cert("a", certs[_i].spec, NULL);
    rfc3779_error *error = NULL;
    rfc3779_set *set = rfc3779_set_from_cert(cert, certs[_i].flags, &error);

    X509_free(cert);
    if (certs[_i].code == RFC3779_OK)
        assert_set_and_free(set, certs[_i].expected);
    else
        assert_error(error, certs[_i].code, certs[_i].expected);
}
END_TEST

START_TEST(reads_requests)
{
    X509 *cert = pki_cert("a", "10/8, AS1", NULL);
    X509_REQ *request = X509_REQ_new();
    X509_REQ *broken = X509_REQ_new();
    rfc3779_error *error = NULL;

    assert_set_and_free(rfc3779_set_from_request(request, 0, NULL), "");
    NEED(X509_REQ_add_extensions(request, X509_get0_extensions(cert)));
    assert_set_and_free(rfc3779_set_from_request(request, 0, NULL), "IPv4:10.0.0.0/8, AS:1");
    NEED(X509_REQ_add1_attr_by_NID(broken, NID_ext_req, V_ASN1_SEQUENCE,
                                   (const unsigned char *)"\x30\x02\x05\x00", 4));
    ck_assert(rfc3779_set_from_request(broken, 0, &error) == NULL);
    assert_error(error, RFC3779_ERR_SYSTEM, "request's extensions");
    X509_REQ_free(request);
    X509_REQ_free(broken);
    X509_free(cert);
}
END_TEST

START_TEST(refuses_other_extensions_and_null)
{
    X509_EXTENSION *other = pki_extension(NID_info_access, false, "3000");
    rfc3779_set *set = set_of("AS1");
    rfc3779_error *error = NULL;

    ck_assert(!rfc3779_set_from_extension(other, 0, &error));
    assert_error(error, RFC3779_ERR_ARGUMENT, "not id-pe 7");
    ck_assert(!rfc3779_set_to_extension(set, NID_info_access, NULL));
    ck_assert(!rfc3779_set_to_extension(set, NID_sbgp_ipAddrBlock, NULL));
    ck_assert(!rfc3779_set_from_extension(NULL, 0, NULL) && !rfc3779_set_from_cert(NULL, 0, NULL));
    ck_assert(!rfc3779_set_from_request(NULL, 0, NULL) && !rfc3779_store_enforce(NULL, 0, NULL));
    ck_assert(!rfc3779_set_from_store_ctx(NULL, NULL) && !rfc3779_verify_cb(1, NULL));
    ck_assert(!rfc3779_lint(NULL, 0, NULL, NULL, NULL, NULL) && !rfc3779_store_ctx_fault(NULL));
    X509_EXTENSION_free(other);
    rfc3779_set_free(set);
}
END_TEST

static void note_rule(const rfc3779_error *finding, void *rules)
{
    stpcpy(stpcpy(strchr(rules, '\0'), rfc3779_error_rule(finding)), ";");
}

static const struct {
    const char *spec;
    unsigned flags;
    const char *rules, *meaning;
} linted[] = {
    {"10/8", 0, "", "IPv4:10.0.0.0/8"},
    {"noncritical ip=3010300e0402000130080302048f0302000a as=300fa00d300b3006020105020105020106", 0,
     "RFC 3779 2.2.2;RFC 3779 2.2.3.8;RFC 3779 2.2.3.6;RFC 3779 3.2.2;RFC 3779 3.2.3.5;"
     "RFC 3779 3.2.3.4;",
     "IPv4:10.0.0.0/8, IPv4:128.0.0.0/4, AS:5-6"},
    {"as=300ca00a30083006020109020105 10/8", 0, "RFC 3779 3.2.3.8;", NULL},
    {"as=300ba0020500a0053003020105", 0, "RFC 3779 3.2.3.1;", NULL},
    {"as=3004a0020500 AS1", 0, "RFC 5280 4.2;", NULL},
    {"-", RFC3779_RPKI, "RFC 6487 4.8.10;", ""},
    {"AFI-3-SAFI:1:::/0, RDI:1", RFC3779_RPKI, "RFC 6487 4.8.10;RFC 6487 4.8.10;RFC 6487 4.8.11;",
     "AFI-3-SAFI:1:::/0, RDI:1"},
};

START_TEST(lints)
{
    X509 *cert = pki_cert("a", linted[_i].spec, NULL);
    char rules[256] = "";
    rfc3779_set *meaning;

    ck_assert(rfc3779_lint(X509_get0_extensions(cert), linted[_i].flags, note_rule, rules, &meaning,
                           NULL));
    ck_assert_str_eq(rules, linted[_i].rules);
    if (linted[_i].meaning != NULL)
        assert_set_and_free(meaning, linted[_i].meaning);
    else
        ck_assert(meaning == NULL);
    X509_free(cert);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, writes_and_reads_the_appendices, appendices);
    ADD_EACH(tests, reads_certificates, certs);
    tcase_add_test(tests, reads_requests);
    tcase_add_test(tests, refuses_other_extensions_and_null);
    ADD_EACH(tests, lints, linted);
}
