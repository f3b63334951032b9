#include "cli/print/signed_object.h"

#include "cli/base/memory.h"
#include "cli/print/resources.h"

#include <string.h>

enum {
    SHORT_DETAIL = 80
};

char *signed_object_text(const struct signed_object *object, size_t most)
{
    const struct payload *payload = &object->payload;

    if (object->type == &unknown_type)
        return text_new("CMS object of the type %s", object->content_type);
    if (payload->speaks_for == NULL)
        return text_new("%s", object->type->name);
    char *resources = set_summary(payload->speaks_for, most);
    bool is_cut = most != SIZE_MAX && strlen(payload->detail) > SHORT_DETAIL;
    const char *end = is_cut ? memrchr(payload->detail, ',', SHORT_DETAIL) : NULL;
    char *text = text_new("%s (%.*s%s) speaks for %s", object->type->name,
                          end != NULL ? (int)(end - payload->detail) : INT_MAX, payload->detail,
                          end != NULL ? ", ..." : "", resources);

    free(resources);
    return text;
}

json_t *signed_object_to_json(const struct signed_object *object)
{
    if (object == NULL)
        return json_null();
    json_t *json = json_object();
    const struct payload *payload = &object->payload;

    json_set_text(json, "type", object->type->key);
    json_set_text(json, "content_type", object->content_type);
    json_object_set_new(json, "speaks_for", to_json_set(payload->speaks_for));
    json_set_text(json, "detail", payload->speaks_for != NULL ? payload->detail : NULL);
    return json;
}
