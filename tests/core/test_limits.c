#include "core/decode.h"
#include "core/set.h"
#include "support/suite.h"

#include <stdio.h>

/* That many AS numbers, none adjacent, from the highest down. */
static char *numbers(unsigned count, unsigned first)
{
    char *text = calloc(count + 1, sizeof "4294967295,");
    char *end = text;

    NEED(text != NULL);
    while (count-- > 0)
        end += sprintf(end, "%u,", first + 2 * count);
    return text;
}

static rfc3779_set *set_of_numbers(unsigned count, unsigned first)
{
    char *text = numbers(count, first);
    rfc3779_set *set = set_of(text);

    free(text);
    return set;
}

START_TEST(takes_the_most_entries_and_writes_no_more)
{
    rfc3779_set *set = set_of_numbers(RFC3779_MAX_ENTRIES, 10);
    rfc3779_set *one = set_of("AS1");
    rfc3779_set *more = rfc3779_set_union(set, one, NULL);
    rfc3779_error *error = NULL;
    size_t size;
    unsigned char *der = rfc3779_set_to_der(set, RFC3779_AS, &size, NULL);
    rfc3779_set *read = rfc3779_set_from_der(RFC3779_AS, der, size, RFC3779_STRICT, NULL);

    ck_assert_int_eq((int)rfc3779_set_count(read), RFC3779_MAX_ENTRIES);
    ck_assert(rfc3779_set_contains(set, read));
    ck_assert(rfc3779_set_to_der(more, RFC3779_AS, &size, &error) == NULL);
    assert_error(error, RFC3779_ERR_LIMIT, "2000000 entries");
    free(der);
    rfc3779_set_free(set);
    rfc3779_set_free(one);
    rfc3779_set_free(more);
    rfc3779_set_free(read);
}
END_TEST

START_TEST(refuses_text_with_more_entries)
{
    char *text = numbers(RFC3779_MAX_ENTRIES + 1, 0);
    rfc3779_error *error = NULL;

    ck_assert(rfc3779_set_from_text(text, &error) == NULL);
    assert_error(error, RFC3779_ERR_LIMIT, "2000000 entries");
    free(text);
}
END_TEST

static unsigned char *put_header(unsigned char *at, unsigned char tag, size_t size)
{
    const unsigned char header[] = {tag, 0x83, (unsigned char)(size >> 16),
                                    (unsigned char)(size >> 8), (unsigned char)size};

    return mempcpy(at, header, sizeof header);
}

START_TEST(refuses_der_with_more_entries)
{
    size_t size = (RFC3779_MAX_ENTRIES + 1) * (size_t)5;
    unsigned char *der = malloc(size + 15);
    rfc3779_error *error = NULL;

    NEED(der != NULL);
    unsigned char *at =
        put_header(put_header(put_header(der, 0x30, size + 10), 0xa0, size + 5), 0x30, size);

    for (size_t i = 0; i <= RFC3779_MAX_ENTRIES; i++, at += 5) {
        put_header(at, 2, 0x10000 + 2 * i);
        at[1] = 3; /* the "length" is the INTEGER's three octets */
    }
    ck_assert(rfc3779_set_from_der(RFC3779_AS, der, size + 15, 0, &error) == NULL);
    assert_error(error, RFC3779_ERR_LIMIT, "2000000 entries");
    free(der);
}
END_TEST

START_TEST(refuses_too_many_bytes)
{
    char *bytes = malloc(RFC3779_MAX_TEXT + 2);
    rfc3779_error *error = NULL;

    NEED(bytes != NULL);
    memset(bytes, ' ', RFC3779_MAX_TEXT + 1);
    bytes[RFC3779_MAX_TEXT + 1] = '\0';
    ck_assert(rfc3779_set_from_text(bytes, &error) == NULL);
    assert_error(error, RFC3779_ERR_LIMIT, "268435456 bytes");

    struct extension_value value = {RFC3779_IP, (void *)bytes, RFC3779_MAX_DER + 1};
    char *listing = decode_listing(value, 0, NULL);

    assert_says(listing, "67108864 bytes");
    ck_assert(rfc3779_set_from_der(value.kind, value.der, value.size, 0, &error) == NULL);
    assert_error(error, RFC3779_ERR_LIMIT, "67108864 bytes");
    free(listing);
    free(bytes);
}
END_TEST

/* Ranges whose ends both need all 16 octets, at 40 bytes each. */
static rfc3779_set *longest_entries(size_t count)
{
    struct list *list = list_new(count);
    rfc3779_set *set = set_empty();

    for (NEED(list != NULL); list->count < count; list->count++)
        list->items[list->count] = (struct interval){{list->count, 1}, {list->count, 4}};
    set_add_list(&set, FAMILY_IPV6, list);
    return set;
}

START_TEST(writes_a_million_of_the_longest_entries_but_not_too_many_bytes)
{
    rfc3779_set *million = longest_entries(1000000);
    rfc3779_set *too_long = longest_entries(1700000);
    rfc3779_error *error = NULL;
    size_t size;
    unsigned char *der = rfc3779_set_to_der(million, RFC3779_IP, &size, NULL);

    ck_assert(der != NULL && size > 40000000);
    ck_assert(rfc3779_set_to_der(too_long, RFC3779_IP, &size, &error) == NULL);
    assert_error(error, RFC3779_ERR_LIMIT, "67108864 bytes");
    free(der);
    rfc3779_set_free(million);
    rfc3779_set_free(too_long);
}
END_TEST

START_TEST(a_decoded_entry_takes_32_bytes)
{
    rfc3779_set *set = set_of_numbers(1000, 0);
    char *hex = hex_of(set, RFC3779_AS);
    rfc3779_set *read = set_from_hex(RFC3779_AS, hex, 0, NULL);
    const struct list *list = read->families[0].list;

    ck_assert_int_eq((int)(list->capacity * sizeof *list->items), 32000);
    free(hex);
    rfc3779_set_free(set);
    rfc3779_set_free(read);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, takes_the_most_entries_and_writes_no_more);
    tcase_add_test(tests, refuses_text_with_more_entries);
    tcase_add_test(tests, refuses_der_with_more_entries);
    tcase_add_test(tests, refuses_too_many_bytes);
    tcase_add_test(tests, writes_a_million_of_the_longest_entries_but_not_too_many_bytes);
    tcase_add_test(tests, a_decoded_entry_takes_32_bytes);
}
