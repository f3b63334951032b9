/* The worked examples in the body of RFC 3779. Its appendices are in x509/test_convert.c. */
#include "support/suite.h"

#include <stdio.h>

/* `entries` is the content of addressesOrRanges. */
static void wrap(char out[256], int afi, const char *entries)
{
    size_t size = strlen(entries) / 2;

    snprintf(out, 256, "30%02zx30%02zx0402000%d30%02zx%s", size + 8, size + 6, afi, size, entries);
}

static const struct {
    int afi;
    const char *text, *entries;
} examples[] = {
    /* 2.1.1 */
    {1, "10.5.0.4", "0305000a050004"},
    {1, "10.5.0/23", "0304010a0500"},
    {2, "2001:0:200:3:0:0:0:1", "03110020010000020000030000000000000001"},
    {2, "2001:0:200/39", "0306012001000002"},
    /* 2.1.2 */
    {1, "0/0", "030100"},
    {1, "10.64/12", "0303040a40"},
    {1, "10.64.0/20", "0304040a4000"},
    /* 2.2.3.6 */
    {1, "10.64.0.0/16, 10.32.0.0/12", "0303040a200303000a40"},
    /* 2.2.3.8 and 2.2.3.9 */
    {1, "128.0.0.0-143.255.255.255", "03020480"},
    {1, "129.64.0.0-143.255.255.255", "3009030306814003020480"},
    /*
     * 2.1.2 spells out both ends of two ranges that 2.2.3.7 then requires to be prefixes. Each end
     * is checked in a range whose other end is moved.
     */
    {1, "10.5.0.0-10.5.2.255", "300b0303000a050304000a0502"},
    {1, "10.4.255.255-10.5.1.255", "300d0305000a04ffff0304010a0500"},
    {2, "2001:0:200::-2001:0:4ff:ffff:ffff:ffff:ffff:ffff", "301003060120010000020306002001000004"},
    {2, "2001:0:100::-2001:0:3ff:ffff:ffff:ffff:ffff:ffff", "301003060020010000010306022001000000"},
};

START_TEST(encodes_and_decodes)
{
    char expected[256];

    wrap(expected, examples[_i].afi, examples[_i].entries);
    rfc3779_set *written = set_of(examples[_i].text);
    rfc3779_set *read = set_from_hex(RFC3779_IP, expected, RFC3779_STRICT, NULL);
    char *hex = hex_of(written, RFC3779_IP);

    ck_assert_str_eq(hex, expected);
    ck_assert(rfc3779_set_contains(written, read) && rfc3779_set_contains(read, written));
    free(hex);
    rfc3779_set_free(written);
    rfc3779_set_free(read);
}
END_TEST

/* 2.1.1 and 2.2.3.8 */
START_TEST(prefixes_are_the_stated_ranges)
{
    assert_set_and_free(set_of("10.5.0.0-10.5.1.255"), "IPv4:10.5.0.0/23");
    assert_set_and_free(set_of("10.64.0.0-10.79.255.255"), "IPv4:10.64.0.0/12");
    assert_set_and_free(set_of("10.64.0.0-10.95.255.255"), "IPv4:10.64.0.0/11");
    assert_set_and_free(set_of("2001:0:200::-2001:0:3ff:ffff:ffff:ffff:ffff:ffff"),
                        "IPv6:2001:0:200::/39");
    assert_set_and_free(set_of("2001:0:2::-2001:0:2:ffff:ffff:ffff:ffff:ffff"),
                        "IPv6:2001:0:2::/48");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, encodes_and_decodes, examples);
    tcase_add_test(tests, prefixes_are_the_stated_ranges);
}
