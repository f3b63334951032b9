#include "bench/inputs.h"

#include "support/random.h"

#include <openssl/pem.h>

#include <string.h>

static const char everything[] = "IPv4:0.0.0.0/0, IPv6:::/0, AS:0-4294967295";

static void put_ipv4(FILE *out, const char *before, uint32_t address)
{
    fprintf(out, "%s%u.%u.%u.%u", before, address >> 24, address >> 16 & 255, address >> 8 & 255,
            address & 255);
}

/* Each entry lies in the first half of a slot of its own, so none merge. */
static void put_ipv4_entries(FILE *out, const struct shape *shape, uint64_t *random)
{
    unsigned slot_bits = 24;

    while ((uint64_t)shape->ipv4 << slot_bits > UINT32_MAX)
        slot_bits--;
    for (uint32_t i = 0; i < shape->ipv4; i++) {
        unsigned host_bits = 8 + random_below(random, slot_bits - 10 < 9 ? slot_bits - 10 : 9);
        uint32_t blocks = 1U << (slot_bits - 1 - host_bits);
        uint32_t first = (i << slot_bits) + (random_below(random, blocks - 2) << host_bits);

        put_ipv4(out, "IPv4:", first);
        if (random_below(random, 100) < shape->range_percent)
            put_ipv4(out, "-", first + (3U << host_bits) - 1);
        else
            fprintf(out, "/%u", 32 - host_bits);
        fputs(", ", out);
    }
}

static char *generate_text(const struct shape *shape, uint64_t *random)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);

    NEED(out != NULL);
    put_ipv4_entries(out, shape, random);
    for (uint32_t i = 0; i < shape->ipv6; i++) {
        fprintf(out, "IPv6:%x:%x:", 0x2800 + (i >> 14), i << 2 & 0xffff);
        if (random_below(random, 100) < 10)
            fprintf(out, "%x::/48, ", random_below(random, 0x10000));
        else
            fputs(":/32, ", out);
    }
    for (uint32_t i = 0; i < shape->as; i++) {
        uint32_t first = 1000 * i + random_below(random, 500);

        fprintf(out, "AS:%u-%u, ", first,
                first + random_below(random, 2) * random_below(random, 400));
    }
    NEED(fclose(out) == 0);
    return text;
}

static char *ip_text_of(X509_EXTENSION *extension)
{
    rfc3779_set *set = rfc3779_set_from_extension(extension, 0, NULL);
    char *text = rfc3779_set_to_text(set, NULL);

    NEED(text != NULL);
    rfc3779_set_free(set);
    return text;
}

static void add_input(struct inputs *inputs, X509 *anchor, const char *resources, uint64_t *random)
{
    struct input *input = &inputs->each[inputs->count++];
    rfc3779_set *set = set_of(resources);
    X509 *ca = pki_cert("ca", resources, anchor);
    rfc3779_entry entry;
    char leaf[sizeof entry.label + sizeof entry.text] = "";

    input->extension = sk_X509_EXTENSION_value(X509_get0_extensions(ca),
                                               X509_get_ext_by_NID(ca, NID_sbgp_ipAddrBlock, -1));
    while (input->extension != NULL && leaf[0] != 'I') {
        NEED(rfc3779_set_get(set, random_below(random, (uint32_t)rfc3779_set_count(set)), &entry));
        snprintf(leaf, sizeof leaf, "%s:%s", entry.label, entry.text);
    }
    input->ip_text = input->extension != NULL ? ip_text_of(input->extension) : NULL;
    input->chain = sk_X509_new_null();
    NEED(sk_X509_push(input->chain, pki_cert("leaf", leaf, ca)) && sk_X509_push(input->chain, ca) &&
         X509_add_cert(input->chain, anchor, X509_ADD_FLAG_UP_REF));
    if (inputs->store == NULL)
        inputs->store = pki_store(input->chain);
    rfc3779_set_free(set);
}

void inputs_generate(struct inputs *inputs, const struct shape *shape)
{
    X509 *anchor = pki_cert("anchor", everything, NULL);
    uint64_t random = 3779;

    *inputs = (struct inputs){.name = shape->name};
    while (inputs->count < shape->count) {
        char *text = generate_text(shape, &random);

        add_input(inputs, anchor, text, &random);
        free(text);
    }
    X509_free(anchor);
}

static void single_input(struct inputs *inputs, const char *name, const char *of_anchor,
                         const char *of_ca)
{
    X509 *anchor = pki_cert("anchor", of_anchor, NULL);
    uint64_t random = 3779;

    *inputs = (struct inputs){.name = name};
    add_input(inputs, anchor, of_ca, &random);
    X509_free(anchor);
}

void inputs_from_file(struct inputs *inputs, const char *path)
{
    FILE *file = fopen(path, "rb");

    NEED(file != NULL);
    X509 *cert = PEM_read_X509(file, NULL, NULL, NULL);

    if (cert == NULL && fseek(file, 0, SEEK_SET) == 0)
        cert = d2i_X509_fp(file, NULL);
    rfc3779_set *set = rfc3779_set_from_cert(cert, 0, NULL);
    char *text = rfc3779_set_to_text(set, NULL);

    NEED(text != NULL && strncmp(text, "IPv", 3) == 0);
    single_input(inputs, path, everything, text);
    free(text);
    rfc3779_set_free(set);
    X509_free(cert);
    fclose(file);
}

void inputs_without_resources(struct inputs *inputs)
{
    single_input(inputs, "no extensions", "", "");
}

void inputs_clear(struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        free(inputs->each[i].ip_text);
        pki_chain_free(inputs->each[i].chain);
    }
    X509_STORE_free(inputs->store);
}

static uint32_t *numbers_in_order(unsigned count, enum order order, uint64_t seed)
{
    uint32_t *numbers = calloc(count, sizeof *numbers);

    NEED(numbers != NULL);
    for (uint32_t i = 0; i < count && order != ALL_EQUAL; i++) {
        uint32_t place = order == SORTED || order == REVERSED ? i : random_below(&seed, i + 1);

        numbers[i] = numbers[place];
        numbers[place] = order == REVERSED ? count - 1 - i : i;
    }
    return numbers;
}

char *prefix_list(unsigned count, enum order order, uint64_t seed)
{
    uint32_t *numbers = numbers_in_order(count, order, seed);
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);

    NEED(out != NULL);
    for (unsigned i = 0; i < count; i++) {
        fputs(i > 0 ? ", " : "", out);
        if (order == THOUSAND_FAMILIES) {
            fprintf(out, "AFI-%u:%x::/16", 3 + numbers[i] % 1000, numbers[i] / 1000 * 2);
        } else {
            put_ipv4(out,
                     "IPv4:", 0x0a000000 + (numbers[i] << (order == SHUFFLED_ADJACENT ? 8 : 9)));
            fputs("/24", out);
        }
    }
    NEED(fclose(out) == 0);
    free(numbers);
    return text;
}
