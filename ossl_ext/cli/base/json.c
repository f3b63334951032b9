#include "cli/base/json.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/base/pieces.h"

#include <stdlib.h>
#include <string.h>

json_t *to_json_text(const char *text)
{
    if (text == NULL)
        return json_null();
    char *valid = escaped(text, true);
    json_t *string = json_string(valid);

    free(valid);
    return or_exit(string);
}

json_t *to_json_set(const rfc3779_set *set)
{
    json_t *families = set != NULL ? json_object() : json_null();
    rfc3779_entry entry;

    for (struct pieces pieces = pieces_of(set); next_piece(&pieces, &entry);) {
        if (json_object_get(families, entry.label) == NULL)
            json_object_set_new(families, entry.label, json_array());
        json_array_append_new(json_object_get(families, entry.label), json_string(entry.text));
    }
    return families;
}

void json_set_text(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, to_json_text(text));
}

void print_json(json_t *object)
{
    char *line = or_exit(json_dumps(object, JSON_COMPACT | JSON_ENSURE_ASCII));

    /* DEL is the one control character that Jansson leaves as it is. */
    for (const char *at = line; *at != '\0'; at += *at != '\0') {
        size_t plain = strcspn(at, "\x7f");

        out_print("%.*s%s", (int)plain, at, at[plain] != '\0' ? "\\u007f" : "");
        at += plain;
    }
    out_print("\n");
    free(line);
    json_decref(object);
}
