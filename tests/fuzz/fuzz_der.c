/* The DER reader, in all three of its uses, which must agree. */
#include "core/decode.h"
#include "fuzz/fuzz.h"

static void count_finding(const rfc3779_error *finding, void *count)
{
    check_message(finding);
    ++*(size_t *)count;
}

static void check_strict(struct extension_value value, size_t findings)
{
    rfc3779_set *set =
        rfc3779_set_from_der(value.kind, value.der, value.size, RFC3779_STRICT, NULL);
    size_t size = 0;
    unsigned char *again = rfc3779_set_to_der(set, value.kind, &size, NULL);

    NEED((set != NULL) == (findings == 0));
    NEED(set == NULL || (again && size == value.size && memcmp(again, value.der, size) == 0));
    free(again);
    rfc3779_set_free(set);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (rfc3779_kind kind = RFC3779_IP; kind <= RFC3779_AS; kind++) {
        struct extension_value value = {kind, data, size};
        rfc3779_set *set = rfc3779_set_from_der(kind, data, size, 0, NULL);
        char *listing = decode_listing(value, 2, NULL);
        rfc3779_set *meaning;
        size_t findings = 0;

        NEED(decode_examine(value, 0, count_finding, &findings, &meaning, NULL));
        NEED(listing != NULL && (set == NULL) == (strstr(listing, "Invalid") != NULL));
        NEED(set == NULL || are_equal(set, meaning));
        check_strict(value, findings);
        if (meaning != NULL)
            check_round_trips(meaning);
        rfc3779_set_free(meaning);
        rfc3779_set_free(set);
        free(listing);
    }
    return 0;
}
