/* Binary values into sets, and ranges out as prefixes. */
#include "support/model.h"
#include "support/suite.h"

#include <rfc3779/builder.h>

#include <stdio.h>

static const unsigned char ten[] = {10, 0, 0, 0};
static const unsigned char ten_nine[] = {10, 0, 0, 9};
static const unsigned char documentation[16] = {0x20, 0x01, 0x0d, 0xb8};

START_TEST(builds_in_any_order)
{
    rfc3779_builder *builder = rfc3779_builder_new();

    ck_assert(rfc3779_builder_add_as(builder, 7, UINT32_MAX));
    ck_assert(rfc3779_builder_add_prefix(builder, documentation, 16, 32));
    ck_assert(rfc3779_builder_add_range(builder, ten, ten_nine, 4));
    ck_assert(rfc3779_builder_add_prefix(builder, ten_nine, 4, 32));
    ck_assert(rfc3779_builder_add_as(builder, 6, 6));
    assert_set_and_free(rfc3779_set_from_builder(builder, NULL),
                        "IPv4:10.0.0.0-10.0.0.9, IPv6:2001:db8::/32, AS:6-4294967295");
    assert_set_and_free(rfc3779_set_from_builder(builder, NULL), "");
    rfc3779_builder_free(builder);
}
END_TEST

static void assert_sticks(rfc3779_builder *builder, bool added, const char *says)
{
    rfc3779_error *error = NULL;

    ck_assert(!added && !rfc3779_builder_add_as(builder, 1, 1));
    ck_assert(rfc3779_set_from_builder(builder, &error) == NULL);
    assert_error(error, builder != NULL ? RFC3779_ERR_ARGUMENT : RFC3779_ERR_MEMORY, says);
}

START_TEST(the_first_failure_sticks)
{
    rfc3779_builder *builder = rfc3779_builder_new();

    ck_assert(rfc3779_builder_add_as(builder, 1, 1));
    assert_sticks(builder, rfc3779_builder_add_prefix(builder, ten_nine, 4, 8),
                  "entry 2 has host bits");
    assert_sticks(builder, rfc3779_builder_add_prefix(builder, ten, 4, 33), "prefix length");
    assert_sticks(builder, rfc3779_builder_add_prefix(builder, ten, 3, 8), "4 or 16 bytes");
    assert_sticks(builder, rfc3779_builder_add_range(builder, ten, NULL, 4), "4 or 16 bytes");
    assert_sticks(builder, rfc3779_builder_add_range(builder, ten_nine, ten, 4), "ends before");
    assert_sticks(builder, rfc3779_builder_add_as(builder, 2, 1), "ends before");
    assert_sticks(NULL, rfc3779_builder_add_prefix(NULL, ten, 4, 8), "out of memory");
    rfc3779_builder_free(builder);
    rfc3779_builder_free(NULL);
}
END_TEST

static const struct {
    const char *entry, *prefixes;
} splits[] = {
    {"10.0.0.1-10.0.0.9", "10.0.0.1/32 10.0.0.2/31 10.0.0.4/30 10.0.0.8/31 "},
    {"0/0", "0.0.0.0/0 "},
    {"64.0.0.0-255.255.255.255", "64.0.0.0/2 128.0.0.0/1 "},
    {"IPv6-SAFI:1:::-::2", "::/127 ::2/128 "},
    {"IPv4:inherit", ""},
    {"AS1-5", ""},
};

START_TEST(splits_a_range)
{
    rfc3779_set *set = set_of(splits[_i].entry);
    rfc3779_entry entry;
    rfc3779_entry prefix;
    char text[512] = "";

    ck_assert(rfc3779_set_get(set, 0, &entry));
    for (size_t i = 0; rfc3779_entry_prefix(&entry, i, &prefix); i++) {
        ck_assert_str_eq(prefix.label, entry.label);
        sprintf(strchr(text, '\0'), "%s ", prefix.text);
    }
    ck_assert_str_eq(text, splits[_i].prefixes);
    rfc3779_set_free(set);
}
END_TEST

START_TEST(prefixes_build_the_same_set)
{
    const struct universe *universe = &universes[_i];
    bool is_plain = strcmp(universe->label, "IPv4") == 0 || strcmp(universe->label, "IPv6") == 0;
    rfc3779_builder *builder = rfc3779_builder_new();
    uint64_t random = 13;

    for (int round = 0; round < 200; round++) {
        uint64_t bits = model_random(&random);
        rfc3779_set *set = model_to_set(is_plain ? universe : &universes[0], bits, NULL);
        rfc3779_entry entry;
        rfc3779_entry prefix;

        for (size_t i = 0; rfc3779_set_get(set, i, &entry); i++)
            for (size_t j = 0; rfc3779_entry_prefix(&entry, j, &prefix); j++)
                ck_assert(rfc3779_builder_add_prefix(builder, prefix.min, prefix.afi == 1 ? 4 : 16,
                                                     (unsigned)prefix.prefix_length));
        rfc3779_set_free(set);
        set = rfc3779_set_from_builder(builder, NULL);
        ck_assert(model_matches(is_plain ? universe : &universes[0], bits, set));
        rfc3779_set_free(set);
    }
    rfc3779_builder_free(builder);
}
END_TEST

START_TEST(lists_what_can_be_read_of_a_faulty_value)
{
    size_t size;
    unsigned char *der = from_hex("3010300e0402000130080302000b0302000a", &size);
    char *text = rfc3779_der_to_listing(RFC3779_IP, der, size, NULL);

    assert_says(text, "IPv4:\n  11.0.0.0/8\n  10.0.0.0/8\nInvalid: IPv4 entry 2");
    ck_assert(rfc3779_der_to_listing(RFC3779_IP, NULL, 1, NULL) == NULL);
    free(text);
    free(der);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, builds_in_any_order);
    tcase_add_test(tests, the_first_failure_sticks);
    ADD_EACH(tests, splits_a_range, splits);
    tcase_add_loop_test(tests, prefixes_build_the_same_set, 0, UNIVERSES);
    tcase_add_test(tests, lists_what_can_be_read_of_a_faulty_value);
}
