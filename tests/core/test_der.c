#include "core/decode.h"
#include "support/suite.h"

START_TEST(encoding_case)
{
    struct row row;
    rfc3779_error *error = NULL;

    read_row("der.tsv", _i, &row);
    rfc3779_kind kind = kind_named(row.column[1]);
    rfc3779_set *lenient = set_from_hex(kind, row.column[2], 0, NULL);
    rfc3779_set *strict = set_from_hex(kind, row.column[2], RFC3779_STRICT, &error);
    bool is_bad = strcmp(row.column[3], "bad") == 0;

    ck_assert_msg((lenient == NULL) == is_bad, "%s", row.column[0]);
    if (strcmp(row.column[3], "ok") == 0) {
        char *hex = hex_of(strict, kind);

        ck_assert_str_eq(hex, row.column[2]);
        free(hex);
    } else {
        ck_assert(strict == NULL && rfc3779_error_rule(error) && rfc3779_error_entry(error));
        ck_assert(is_bad || rfc3779_error_code(error) == RFC3779_ERR_LAPSE);
    }
    rfc3779_set_free(lenient);
    rfc3779_set_free(strict);
    rfc3779_error_free(error);
}
END_TEST

static const struct {
    rfc3779_kind kind;
    unsigned flags;
    const char *hex, *entry, *rule, *says;
} faults[] = {
    {RFC3779_IP, 0, "3012301004020001300a030400c000020302000a", "IPv4 entry 2 (10.0.0.0/8)",
     "RFC 3779 2.2.3.6", "out of order"},
    {RFC3779_IP, 0, "3011300f0402000130090302000a0303000a01", "IPv4 entry 2 (10.1.0.0/16)",
     "RFC 3779 2.2.3.6", "overlaps"},
    {RFC3779_IP, 0, "3016301404020001300e300c030401c00002030400c00002",
     "IPv4 entry 1 (192.0.2.0/24)", "RFC 3779 2.2.3.7", "must be a prefix"},
    {RFC3779_IP, 0, "3010300e040200013008030600c000020000", "IPv4 entry 1", "RFC 3779 2.2.3.8",
     "more than 32 bits"},
    {RFC3779_IP, 0, "3010300e04020001300830060304000a0001", "IPv4 entry 1", "RFC 3779 2.2.3.9",
     "without both ends"},
    {RFC3779_IP, 0, "301030060402000105003006040200010500", "family IPv4", "RFC 3779 2.2.3.3",
     "appears twice"},
    {RFC3779_IP, 0, "", "the IP extension", "RFC 3779 2.2.3.1", "not a SEQUENCE"},
    {RFC3779_IP, 0, "30020500", "the IP extension", "RFC 3779 2.2.3.1", "not an IPAddressFamily"},
    {RFC3779_IP, 0, "308401", "the IP extension", "X.690 8.1.3", "truncated"},
    {RFC3779_IP, 0, "3089010000000000000000", "the IP extension", "X.690 8.1.3", "truncated"},
    {RFC3779_AS, 0, "300aa0083006020105020106", "AS entry 2 (6)", "RFC 3779 3.2.3.4", "merged"},
    {RFC3779_AS, 0, "3006a10430020500", "RDI entry 1", "RFC 3779 3.2.3.10", "INTEGER"},
    {RFC3779_IP, RFC3779_RPKI, "3009300704030001010500", "family IPv4-SAFI:1", "RFC 6487 4.8.10",
     "SAFI"},
    {RFC3779_IP, RFC3779_RPKI, "30083006040200030500", "family AFI-3", "RFC 6487 4.8.10",
     "neither"},
    {RFC3779_AS, RFC3779_RPKI, "3004a1020500", "family RDI", "RFC 6487 4.8.11", "not allowed"},
    {RFC3779_AS, RFC3779_RPKI, "3000", "the AS extension", "RFC 3779 3.2.3.1", "empty"},
};

START_TEST(names_the_rule_and_the_entry)
{
    rfc3779_error *error = NULL;

    ck_assert(set_from_hex(faults[_i].kind, faults[_i].hex, faults[_i].flags, &error) == NULL);
    ck_assert_str_eq(rfc3779_error_entry(error), faults[_i].entry);
    ck_assert_str_eq(rfc3779_error_rule(error), faults[_i].rule);
    assert_says(rfc3779_error_message(error), faults[_i].says);
    assert_says(rfc3779_error_message(error), faults[_i].rule);
    rfc3779_error_free(error);
}
END_TEST

START_TEST(reads_lapses_by_their_plain_meaning)
{
    assert_set_and_free(
        set_from_hex(RFC3779_IP, "30183016040200013010300e030500c0000201030507c000027f", 0, NULL),
        "IPv4:192.0.2.1-192.0.2.127");
    assert_set_and_free(set_from_hex(RFC3779_IP, "300c300a0402000130040302048f", 0, NULL),
                        "IPv4:128.0.0.0/4");
    assert_set_and_free(set_from_hex(RFC3779_AS, "300ca00a30083006020105020105", 0, NULL), "AS:5");
    assert_set_and_free(set_from_hex(RFC3779_AS, "3000", 0, NULL), "");
}
END_TEST

static const struct {
    const char *hex, *listing;
} listings[] = {
    {"3012301004020001300a030400c000020302000a",
     " IPv4:\n   192.0.2.0/24\n   10.0.0.0/8\n Invalid: IPv4 entry 2 (10.0.0.0/8) is out of order: "
     "it starts below the entry before it (RFC 3779 2.2.3.6)\n"},
    {"3012301004020001300a0302000a030400c0",
     " Invalid: the IP extension is truncated (X.690 8.1.3)\n IPv4:\n   10.0.0.0/8\n"},
    {"3014301204020001300c0306000a000000000302000b",
     " IPv4:\n Invalid: IPv4 entry 1 has an address of more than 32 bits (RFC 3779 2.2.3.8)\n"
     "   11.0.0.0/8\n"},
};

START_TEST(lists_what_can_be_read)
{
    struct extension_value value = {RFC3779_IP, NULL, 0};
    unsigned char *der = from_hex(listings[_i].hex, &value.size);

    value.der = der;
    char *listing = decode_listing(value, 1, NULL);

    ck_assert_str_eq(listing, listings[_i].listing);
    free(listing);
    free(der);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, encoding_case, 0, count_rows("der.tsv"));
    ADD_EACH(tests, names_the_rule_and_the_entry, faults);
    tcase_add_test(tests, reads_lapses_by_their_plain_meaning);
    ADD_EACH(tests, lists_what_can_be_read, listings);
}
