/* Reads a resource set as Krill or `rfc3779 show -json` writes it, alone or inside an object. */
#include "cli/base/memory.h"
#include "cli/lists/formats/format.h"
#include "cli/lists/values.h"

#include <jansson.h>
#include <string.h>

static struct span after_comments(const char *text)
{
    const char *next = text;

    for (struct span line; next_line(&next, &line) && is_empty(trimmed(strip_comment(line)));)
        text = next;
    return trimmed(span_of(text));
}

/* A config's [section] also starts with a bracket. */
static bool recognises(const char *text)
{
    struct span rest = after_comments(text);

    return take_text(&rest, "{") ||
           (take_text(&rest, "[") && (is_empty(rest) || strchr("\"{[]", rest.at[0]) != NULL));
}

/* Krill writes one string for each family. Its older releases use the keys v4 and v6. */
static const char *label_of_krill_key(const char *key)
{
    static const char *const labels[][2] = {
        {"asn", "AS"}, {"ipv4", "IPv4"}, {"ipv6", "IPv6"}, {"v4", "IPv4"}, {"v6", "IPv6"}};

    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++)
        if (strcmp(key, labels[i][0]) == 0)
            return labels[i][1];
    return NULL;
}

static bool is_label(const char *key)
{
    char *probe = text_new("%s:inherit", key);
    bool is_known = strpbrk(key, ",\n") == NULL && is_resource(probe);

    free(probe);
    return is_known;
}

static bool read_family(struct collector *collector, const char *key, const json_t *value)
{
    const char *label = label_of_krill_key(key) != NULL ? label_of_krill_key(key)
                        : is_label(key)                 ? key
                                                        : NULL;
    bool ok = label != NULL && (json_is_string(value) || json_is_array(value));

    if (ok && json_is_string(value))
        return collect_comma_list(collector, NULL, label, span_of(json_string_value(value)));
    for (size_t i = 0; ok && i < json_array_size(value); i++) {
        const char *item = json_string_value(json_array_get(value, i));

        if (item != NULL && !collect(collector, NULL, label, span_of(item)))
            return false;
        ok = item != NULL;
    }
    if (!ok && (strcmp(key, "metadata") == 0 || strcmp(key, "roas") == 0))
        return list_refuse(collector, NULL,
                           "holds a validator's VRPs, which say who may announce a prefix, not "
                           "who holds it; this is " NOT_READ);
    return ok || list_refuse(collector, NULL,
                             "is JSON, but \"%s\" is no family of resources as Krill or `rfc3779 "
                             "show` writes it; other JSON is " NOT_READ,
                             key);
}

static void read_set(struct collector *collector, json_t *whole)
{
    json_t *inner = json_object_get(whole, "resources");
    /* This is Krill's key for the resources of a child. */
    if (inner == NULL)
        inner = json_object_get(whole, "entitled_resources");
    json_t *set = inner != NULL ? inner : whole;

    if (!json_is_object(set)) {
        list_refuse(collector, NULL, "is JSON, but %s; other JSON is " NOT_READ,
                    inner != NULL ? "its \"resources\" are no set"
                                  : "an array, where Krill and `rfc3779 show` write an object");
        return;
    }
    collector->may_be_empty = inner != NULL && json_object_size(set) == 0;
    for (void *each = json_object_iter(set); each != NULL; each = json_object_iter_next(set, each))
        if (!read_family(collector, json_object_iter_key(each), json_object_iter_value(each)))
            return;
}

static void read(struct collector *collector)
{
    json_error_t error;
    const char *start = after_comments(collector->text).at;
    json_t *whole = json_loads(start, JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK, &error);
    const char *rest = start + strnlen(start, error.position > 0 ? (size_t)error.position : 0);

    if (whole == NULL)
        list_refuse(collector, rest, "is not valid JSON: %s", error.text);
    else if (!is_empty(after_comments(rest)))
        refuse_second_certificate(collector, after_comments(rest).at);
    else
        read_set(collector, whole);
    json_decref(whole);
}

const struct format json_format = {recognises, read};
