#include "cli/print/resources.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/pieces.h"

#include <stdlib.h>
#include <string.h>

bool next_family(const rfc3779_set *set, struct family_run *run)
{
    size_t inside = run->start += run->count;
    size_t outside = rfc3779_set_count(set);
    rfc3779_entry entry;

    if (!rfc3779_set_get(set, run->start, &run->first))
        return false;
    while (outside - inside > 1) {
        size_t middle = inside + (outside - inside) / 2;

        if (rfc3779_set_get(set, middle, &entry) && strcmp(entry.label, run->first.label) == 0)
            inside = middle;
        else
            outside = middle;
    }
    run->count = outside - run->start;
    return true;
}

void put_entries(const rfc3779_set *set, const struct family_run *run, size_t most)
{
    rfc3779_entry entry;

    for (size_t i = 0; i < run->count && i < most; i++)
        if (rfc3779_set_get(set, run->start + i, &entry))
            out_print("%s%s", i > 0 ? ", " : "", entry.text);
    if (run->count > most)
        out_print(" and %zu more", run->count - most);
}

char *set_summary(const rfc3779_set *set, size_t most)
{
    struct buffer text = {0};
    struct pieces pieces = pieces_of(set);
    size_t count = count_pieces(pieces);
    rfc3779_entry entry;

    for (size_t i = 0; i < most && next_piece(&pieces, &entry); i++)
        text_print(&text, "%s%s:%s", i > 0 ? ", " : "", entry.label, entry.text);
    if (count > most)
        text_print(&text, " and %zu more", count - most);
    if (rfc3779_set_count(set) == 0)
        text_print(&text, "nothing");
    return text_finish(&text);
}

rfc3779_set *listed_part(const rfc3779_set *set)
{
    rfc3779_set *nothing = or_exit(rfc3779_set_from_text("", NULL));
    rfc3779_set *listed = or_exit(rfc3779_set_resolve(set, nothing, NULL));

    rfc3779_set_free(nothing);
    return listed;
}

rfc3779_set *unmapped(const rfc3779_set *set)
{
    static const unsigned char mapped[12] = {[10] = 0xff, 0xff};
    rfc3779_builder *builders[2] = {rfc3779_builder_new(), rfc3779_builder_new()};
    rfc3779_entry entry;

    for (size_t i = 0; rfc3779_set_get(set, i, &entry); i++) {
        if (strcmp(entry.label, "IPv6") == 0 && memcmp(entry.min, mapped, sizeof mapped) == 0 &&
            memcmp(entry.max, mapped, sizeof mapped) == 0) {
            rfc3779_builder_add_range(builders[0], entry.min, entry.max, 16);
            rfc3779_builder_add_range(builders[1], entry.min + sizeof mapped,
                                      entry.max + sizeof mapped, 4);
        }
    }
    rfc3779_set *as_ipv6 = or_exit(rfc3779_set_from_builder(builders[0], NULL));
    rfc3779_set *as_ipv4 = or_exit(rfc3779_set_from_builder(builders[1], NULL));
    rfc3779_set *rest = or_exit(rfc3779_set_difference(set, as_ipv6, NULL));
    rfc3779_set *whole = or_exit(rfc3779_set_union(rest, as_ipv4, NULL));

    rfc3779_set_free(rest);
    rfc3779_set_free(as_ipv4);
    rfc3779_set_free(as_ipv6);
    rfc3779_builder_free(builders[0]);
    rfc3779_builder_free(builders[1]);
    return whole;
}

static int nid_of(rfc3779_kind kind, bool reconsidered)
{
    if (kind == RFC3779_IP)
        return reconsidered ? NID_sbgp_ipAddrBlockv2 : NID_sbgp_ipAddrBlock;
    return reconsidered ? NID_sbgp_autonomousSysNumv2 : NID_sbgp_autonomousSysNum;
}

rfc3779_kind kind_of_extension(X509_EXTENSION *extension)
{
    int nid = OBJ_obj2nid(X509_EXTENSION_get_object(extension));

    for (rfc3779_kind kind = RFC3779_IP; kind <= RFC3779_AS; kind++)
        if (nid == nid_of(kind, false) || nid == nid_of(kind, true))
            return kind;
    return 0;
}

struct config_style style_of(const STACK_OF(X509_EXTENSION) *extensions, rfc3779_kind kind)
{
    bool reconsidered = X509v3_get_ext_by_NID(extensions, nid_of(kind, true), -1) >= 0;
    int index = X509v3_get_ext_by_NID(extensions, nid_of(kind, reconsidered), -1);

    return (struct config_style){
        .reconsidered = reconsidered,
        .critical = index < 0 || X509_EXTENSION_get_critical(X509v3_get_ext(extensions, index))};
}

/* Addresses come first in a set, so its ends tell which kinds it has. */
static bool has_kind(const rfc3779_set *set, rfc3779_kind kind)
{
    rfc3779_entry end;

    return rfc3779_set_get(set, kind == RFC3779_IP ? 0 : rfc3779_set_count(set) - 1, &end) &&
           end.kind == kind;
}

bool add_resources(X509 *cert, const rfc3779_set *set, bool reconsidered)
{
    rfc3779_error *error = NULL;

    for (rfc3779_kind kind = RFC3779_IP; error == NULL && kind <= RFC3779_AS; kind++) {
        X509_EXTENSION *extension =
            has_kind(set, kind) ? rfc3779_set_to_extension(set, nid_of(kind, reconsidered), &error)
                                : NULL;

        if (extension != NULL && !X509_add_ext(cert, extension, -1))
            out_of_memory();
        X509_EXTENSION_free(extension);
    }
    bool ok = unless_out_of_memory(error) == NULL || complain("%s", rfc3779_error_message(error));

    rfc3779_error_free(error);
    return ok;
}

static char *der_value(const unsigned char *der, size_t size)
{
    char *text = or_exit(malloc(sizeof "DER:" + 2 * size));
    char *out = stpcpy(text, "DER:");

    for (size_t i = 0; i < size; i++) {
        *out++ = "0123456789abcdef"[der[i] >> 4];
        *out++ = "0123456789abcdef"[der[i] & 0xf];
    }
    *out = '\0';
    return text;
}

static char *text_value(rfc3779_kind kind, const unsigned char *der, size_t size)
{
    rfc3779_set *of_kind = or_exit(rfc3779_set_from_der(kind, der, size, 0, NULL));
    char *text = or_exit(rfc3779_set_to_text(of_kind, NULL));

    rfc3779_set_free(of_kind);
    return text;
}

bool config_line(const rfc3779_set *set, rfc3779_kind kind, struct config_style style, char **line)
{
    rfc3779_error *error = NULL;
    size_t size;

    *line = NULL;
    if (!has_kind(set, kind))
        return true;
    unsigned char *der = rfc3779_set_to_der(set, kind, &size, &error);

    if (der == NULL) {
        complain("%s", rfc3779_error_message(unless_out_of_memory(error)));
        rfc3779_error_free(error);
        return false;
    }
    char *value = style.der ? der_value(der, size) : text_value(kind, der, size);

    *line = text_new("%s = %s%s", OBJ_nid2sn(nid_of(kind, style.reconsidered)),
                     style.critical ? "critical, " : "", value);
    free(value);
    free(der);
    return true;
}

bool put_config(const rfc3779_set *set, struct config_style ip, struct config_style as)
{
    char *lines[2] = {NULL, NULL};
    bool ok =
        config_line(set, RFC3779_IP, ip, &lines[0]) && config_line(set, RFC3779_AS, as, &lines[1]);

    for (int i = 0; i < 2; i++) {
        if (ok && lines[i] != NULL)
            out_print("%s\n", lines[i]);
        free(lines[i]);
    }
    return ok;
}
