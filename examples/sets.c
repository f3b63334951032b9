/* Builds a set from binary values, takes a prefix out of it, and prints the rest as prefixes. */
#include <rfc3779/rfc3779.h>

#include <stdio.h>

static rfc3779_set *allocation(rfc3779_error **error)
{
    static const unsigned char first[4] = {192, 0, 2, 0};
    static const unsigned char last[4] = {192, 0, 2, 199};
    static const unsigned char network[16] = {0x20, 0x01, 0x0d, 0xb8};
    rfc3779_builder *builder = rfc3779_builder_new();

    /* A failure sticks, so one check is enough. */
    rfc3779_builder_add_range(builder, first, last, sizeof first);
    rfc3779_builder_add_prefix(builder, network, sizeof network, 32);
    rfc3779_builder_add_as(builder, 64496, 64511);
    rfc3779_set *set = rfc3779_set_from_builder(builder, error);

    rfc3779_builder_free(builder);
    return set;
}

static void print_prefixes(const rfc3779_set *set)
{
    rfc3779_entry entry;
    rfc3779_entry prefix;

    for (size_t i = 0; rfc3779_set_get(set, i, &entry); i++) {
        if (entry.kind == RFC3779_AS)
            printf("%s %s\n", entry.label, entry.text);
        for (size_t j = 0; rfc3779_entry_prefix(&entry, j, &prefix); j++)
            printf("%s %s\n", prefix.label, prefix.text);
    }
}

int main(void)
{
    rfc3779_error *error = NULL;
    rfc3779_set *all = allocation(&error);
    rfc3779_set *used = all ? rfc3779_set_from_text("192.0.2.0/26", &error) : NULL;
    rfc3779_set *rest = used ? rfc3779_set_difference(all, used, &error) : NULL;
    int status = rest == NULL;

    if (rest != NULL)
        print_prefixes(rest);
    else
        fprintf(stderr, "%s\n", rfc3779_error_message(error));
    rfc3779_set_free(rest);
    rfc3779_set_free(used);
    rfc3779_set_free(all);
    rfc3779_error_free(error);
    return status;
}
