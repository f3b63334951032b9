#include "core/parse.h"
#include "support/suite.h"

static rfc3779_set *parse_for(rfc3779_kind kind, const char *text, rfc3779_error **error)
{
    struct parser parser = {.only = kind};

    for (const char *end; *text != '\0'; text = end + (*end == ',')) {
        end = strchrnul(text, ',');
        if (!parse_item(&parser, span_trim((struct span){text, end}), 0, error)) {
            builder_discard(&parser.builder);
            return NULL;
        }
    }
    return builder_finish(&parser.builder, error);
}

START_TEST(config_case)
{
    struct row row;
    rfc3779_error *error = NULL;

    read_row("config.tsv", _i, &row);
    rfc3779_set *set = parse_for(kind_named(row.column[1]), row.column[2], &error);

    if (strcmp(row.column[3], "error") == 0) {
        ck_assert_msg(set == NULL, "%s was accepted", row.column[0]);
        assert_error(error, RFC3779_ERR_SYNTAX, row.column[4]);
        return;
    }
    char *hex = hex_of(set, kind_named(row.column[1]));

    ck_assert_str_eq(hex, row.column[3]);
    free(hex);
    rfc3779_set_free(set);
}
END_TEST

static const struct {
    const char *text, *canonical;
} accepted[] = {
    {"", ""},
    {" ,\n\r\n", ""},
    {"AS1\n10/8\r\n::1", "IPv4:10.0.0.0/8, IPv6:::1/128, AS:1"},
    {"as1.0 - AS1.1, rdi : 7", "AS:65536-65537, RDI:7"},
    {"10.0.0.0 / 8", "IPv4:10.0.0.0/8"},
    {"IPv4-SAFI:010:10/8, ipv6-safi.x: 0 : inherit", "IPv4-SAFI:8:10.0.0.0/8, IPv6-SAFI:0:inherit"},
    {"AFI-3:102:100::/24, afi-65535-safi:255:inherit, AFI-0:::/0",
     "AFI-0:::/0, AFI-3:102:100::/24, AFI-65535-SAFI:255:inherit"},
    {"AFI-1:10/8", "IPv4:10.0.0.0/8"},
    {"IPv4:inherit, IPv4:INHERIT", "IPv4:inherit"},
    {"abcd:ef01::/32", "IPv6:abcd:ef01::/32"},
    {"1:0:0:2:0:0:0:3", "IPv6:1:0:0:2::3/128"},
    {"1:0:0:2:0:0:3:4", "IPv6:1::2:0:0:3:4/128"},
    {"1:2:3:4:5:6:7::", "IPv6:1:2:3:4:5:6:7:0/128"},
    {"1:2:3:4:5:6:1.2.3.4", "IPv6:1:2:3:4:5:6:102:304/128"},
};

START_TEST(accepts)
{
    assert_set_and_free(set_of(accepted[_i].text), accepted[_i].canonical);
    assert_set_and_free(set_of(accepted[_i].canonical), accepted[_i].canonical);
}
END_TEST

static const struct {
    const char *text, *says;
    long offset;
} refused[] = {
    {"10/8, 10.1.2.3/16", "\"10.1.2.3/16\" has host bits set; did you mean 10.1.0.0/16?", 6},
    {"10.5", "could be part of an address", 0},
    {"inherit", "needs a label", 0},
    {"AS1,AS:inherit", "\"AS:inherit\" cannot be mixed", 4},
    {"AS:inherited", "unexpected text", 0},
    {"1.2.3.4.5", "not an IPv4 address", 0},
    {"1.2.3.4-5", "not a whole IPv4", 0},
    {"1.2.3.4 x", "unexpected text", 0},
    {"10.0.0.0/8/8", "unexpected text", 0},
    {"1:2:3", "not a whole IPv6", 0},
    {"1:2:3:4:5:6:7:8:9", "not an IPv6", 0},
    {"1:2:3:4::5:6:7:8", "not an IPv6", 0},
    {"1::2::3", "unexpected text", 0},
    {"12345::", "not an IPv6", 0},
    {"1:", "not an IPv6", 0},
    {":1", "not an IPv6", 0},
    {"::1.2.3", "not an IPv6", 0},
    {"1:1.2.3.4/48", "not an IPv6", 0},
    {"IPv6:1.2.3.4::", "not an IPv6", 0},
    {"2001:db8/48", "too few fields", 0},
    {"AFI-65536:::/0", "unknown label", 0},
    {"IPv4-SAFI:08:10/8", "needs a SAFI", 0},
    {"AS-SAFI:1:5", "unknown label", 0},
    {"AS65536.0", "asdot half", 0},
    {"AS1.2.3", "not an AS number", 0},
    {"AS1-", "not an AS number", 0},
    {"\033[31m\xff", "\"\\x1b[31m\\xff\"", 0},
};

START_TEST(refuses)
{
    rfc3779_error *error = NULL;

    ck_assert(rfc3779_set_from_text(refused[_i].text, &error) == NULL);
    ck_assert_int_eq(rfc3779_error_offset(error), refused[_i].offset);
    assert_error(error, RFC3779_ERR_SYNTAX, refused[_i].says);
}
END_TEST

START_TEST(cuts_a_long_item_short_in_the_message)
{
    char text[5000] = "";
    rfc3779_error *error = NULL;

    memset(text, '9', sizeof text - 1);
    ck_assert(rfc3779_set_from_text(text, &error) == NULL);
    assert_error(error, RFC3779_ERR_SYNTAX, "999...\" has a number above 4294967295");
}
END_TEST

START_TEST(lists_as_openssl_does)
{
    rfc3779_set *set =
        set_of("10/8, 192.0.2.1-192.0.2.9, IPv4-SAFI:2:inherit, ::/128, 2001:db8:0:0:1::/80, "
               "3::1-3::ff, IPv6-SAFI:9:4::/16, AFI-3:102::/23, AFI-3:8000::-bfef:"
               "ffff:ffff:ffff:ffff:ffff:ffff:ffff, AS7, AS9-4294967295, RDI:inherit");
    char *listing = rfc3779_set_to_listing(set, NULL);

    ck_assert_str_eq(listing, "IPv4:\n  10.0.0.0/8\n  192.0.2.1-192.0.2.9\n"
                              "IPv4 (Multicast): inherit\n"
                              "IPv6:\n  ::/128\n  3:0:0:0:0:0:0:1-3:0:0:0:0:0:0:ff\n"
                              "  2001:db8:0:0:1::/80\n"
                              "IPv6 (Unknown SAFI 9):\n  4::/16\n"
                              "Unknown AFI 3:\n  01:02:00[1]/23\n  80[7]-bf:e0[4]\n"
                              "Autonomous System Numbers:\n  7\n  9-4294967295\n"
                              "Routing Domain Identifiers:\n  inherit\n");
    free(listing);
    rfc3779_set_free(set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, config_case, 0, count_rows("config.tsv"));
    ADD_EACH(tests, accepts, accepted);
    ADD_EACH(tests, refuses, refused);
    tcase_add_test(tests, cuts_a_long_item_short_in_the_message);
    tcase_add_test(tests, lists_as_openssl_does);
}
