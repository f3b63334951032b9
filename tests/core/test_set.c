#include "support/suite.h"

#include <arpa/inet.h>
#include <sys/un.h>

typedef rfc3779_set *operation(const rfc3779_set *, const rfc3779_set *, rfc3779_error **);

static const struct {
    operation *apply;
    const char *a, *b, *result; /* NULL for an error */
} operations[] = {
    {rfc3779_set_union, "10/8, AS:inherit", "::/0, 11/8", "IPv4:10.0.0.0/7, IPv6:::/0, AS:inherit"},
    {rfc3779_set_union, "AS:inherit", "AS:inherit", "AS:inherit"},
    {rfc3779_set_union, "10/8, AS:inherit", "AS1", NULL},
    {rfc3779_set_intersection, "10/8, AS:inherit, RDI:1", "10.1/16, AS:inherit",
     "IPv4:10.1.0.0/16, AS:inherit"},
    {rfc3779_set_intersection, "IPv4-SAFI:1:10/8", "10/8", ""},
    {rfc3779_set_intersection, "AS1", "AS:inherit", NULL},
    {rfc3779_set_difference, "IPv4:inherit, AS:inherit, RDI:1-3", "AS:inherit, RDI:2, ::/0",
     "IPv4:inherit, RDI:1, RDI:3"},
    {rfc3779_set_difference, "AS1", "AS:inherit", NULL},
    {rfc3779_set_resolve, "IPv4:inherit, IPv6:inherit, AS1", "10/8, AS2", "IPv4:10.0.0.0/8, AS:1"},
    {rfc3779_set_resolve, "IPv4:inherit", "IPv4:inherit", "IPv4:inherit"},
    {rfc3779_set_resolve, "AS1", "", "AS:1"},
};

START_TEST(combines_families)
{
    rfc3779_set *a = set_of(operations[_i].a);
    rfc3779_set *b = set_of(operations[_i].b);
    rfc3779_error *error = NULL;
    rfc3779_set *result = operations[_i].apply(a, b, &error);

    rfc3779_set_free(a);
    rfc3779_set_free(b);
    if (operations[_i].result != NULL)
        assert_set_and_free(result, operations[_i].result);
    else
        assert_error(error, RFC3779_ERR_INHERIT, "inherits AS");
}
END_TEST

START_TEST(inherit_neither_holds_nor_is_held)
{
    rfc3779_set *inherit = set_of("AS:inherit");
    rfc3779_set *all = set_of("AS0-4294967295");
    rfc3779_set *none = set_of("");

    ck_assert(!rfc3779_set_contains(inherit, all) && !rfc3779_set_contains(all, inherit));
    ck_assert(!rfc3779_set_contains(inherit, inherit) && !rfc3779_set_holds_as(inherit, 1));
    ck_assert(rfc3779_set_contains(inherit, none) && !rfc3779_set_contains(none, all));
    rfc3779_set_free(inherit);
    rfc3779_set_free(all);
    rfc3779_set_free(none);
}
END_TEST

static bool holds(const rfc3779_set *set, const char *address)
{
    struct sockaddr_in ipv4 = {.sin_family = AF_INET};
    struct sockaddr_in6 ipv6 = {.sin6_family = AF_INET6};

    if (inet_pton(AF_INET, address, &ipv4.sin_addr) == 1)
        return rfc3779_set_holds_address(set, (struct sockaddr *)&ipv4);
    NEED(inet_pton(AF_INET6, address, &ipv6.sin6_addr) == 1);
    return rfc3779_set_holds_address(set, (struct sockaddr *)&ipv6);
}

START_TEST(answers_what_it_holds)
{
    rfc3779_set *set = set_of("192.0.2.0/24, 2001:db8::/32, IPv4-SAFI:1:10/8, AS5-7, RDI:9");
    struct sockaddr_un local = {.sun_family = AF_UNIX};
    const unsigned char network[] = {192, 0, 2, 0};

    ck_assert(holds(set, "192.0.2.0") && holds(set, "192.0.2.255") && holds(set, "2001:db8::1"));
    ck_assert(!holds(set, "192.0.3.0") && !holds(set, "192.0.1.255") && !holds(set, "2001:db9::"));
    ck_assert(holds(set, "::ffff:192.0.2.1") && !holds(set, "c000:201::") &&
              !holds(set, "10.0.0.1"));
    ck_assert(!rfc3779_set_holds_address(set, (struct sockaddr *)&local));
    ck_assert(rfc3779_set_holds_prefix(set, network, 4, 24));
    ck_assert(!rfc3779_set_holds_prefix(set, network, 4, 23));
    ck_assert(!rfc3779_set_holds_prefix(set, network, 4, 33));
    ck_assert(!rfc3779_set_holds_prefix(set, network, 3, 24));
    ck_assert(!rfc3779_set_holds_prefix(set, (unsigned char[]){192, 0, 2, 1}, 4, 24));
    ck_assert(rfc3779_set_holds_as(set, 5) && rfc3779_set_holds_as(set, 7));
    ck_assert(!rfc3779_set_holds_as(set, 8) && !rfc3779_set_holds_as(set, 9));
    rfc3779_set_free(set);
}
END_TEST

START_TEST(iterates)
{
    rfc3779_set *set = set_of("RDI:3-4, IPv6-SAFI:2:inherit, 192.0.2.1-192.0.2.2, 10/8");
    rfc3779_entry entry;

    ck_assert_int_eq((int)rfc3779_set_count(set), 4);
    ck_assert(rfc3779_set_get(set, 0, &entry) && entry.afi == 1 && entry.safi == -1);
    ck_assert(entry.prefix_length == 8 && memcmp(entry.max, "\x0a\xff\xff\xff\0", 5) == 0);
    ck_assert(rfc3779_set_get(set, 1, &entry) && entry.prefix_length == -1);
    ck_assert_str_eq(entry.text, "192.0.2.1-192.0.2.2");
    ck_assert(rfc3779_set_get(set, 2, &entry) && entry.inherit && entry.afi == 2 &&
              entry.safi == 2);
    ck_assert_str_eq(entry.label, "IPv6-SAFI:2");
    ck_assert(rfc3779_set_get(set, 3, &entry) && entry.kind == RFC3779_AS && entry.rdi);
    ck_assert(entry.min_number == 3 && entry.max_number == 4 && entry.afi == 0 && entry.safi == -1);
    ck_assert(!rfc3779_set_get(set, 4, &entry));
    rfc3779_set_free(set);
}
END_TEST

START_TEST(refuses_bad_arguments)
{
    rfc3779_set *set = set_of("AS1");
    rfc3779_error *error = NULL;
    size_t size;

    ck_assert(!rfc3779_set_from_text(NULL, NULL) && !rfc3779_set_to_text(NULL, NULL));
    ck_assert(!rfc3779_set_to_listing(NULL, NULL) && !rfc3779_set_resolve(set, NULL, NULL));
    ck_assert(!rfc3779_set_from_der(RFC3779_IP, NULL, 1, 0, NULL));
    ck_assert(!rfc3779_set_contains(NULL, set) && !rfc3779_set_holds_as(NULL, 1));
    ck_assert(!rfc3779_set_holds_address(set, NULL) && !rfc3779_set_get(set, 0, NULL));
    ck_assert(!rfc3779_set_union(set, NULL, &error));
    assert_error(error, RFC3779_ERR_ARGUMENT, "second set is NULL");
    ck_assert(!set_from_hex(RFC3779_IP, "3000", 0x40, &error));
    assert_error(error, RFC3779_ERR_ARGUMENT, "unknown flags 0x40");
    ck_assert(!rfc3779_set_to_der(set, (rfc3779_kind)0, &size, &error));
    assert_error(error, RFC3779_ERR_ARGUMENT, "kind");
    ck_assert(!rfc3779_set_to_der(set, RFC3779_IP, &size, &error));
    assert_error(error, RFC3779_ERR_ARGUMENT, "no IP addresses");
    ck_assert(rfc3779_error_depth(NULL) == -1 && !rfc3779_error_excess(NULL));
    assert_error(NULL, RFC3779_OK, "no error");
    rfc3779_set_free(set);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_EACH(tests, combines_families, operations);
    tcase_add_test(tests, inherit_neither_holds_nor_is_held);
    tcase_add_test(tests, answers_what_it_holds);
    tcase_add_test(tests, iterates);
    tcase_add_test(tests, refuses_bad_arguments);
}
