#include "cli/objects/payload.h"

#include "cli/base/memory.h"

#include <stdarg.h>

void *payload_decode(struct bytes content, const ASN1_ITEM *item, const char *rule,
                     struct payload *out)
{
    const unsigned char *at = content.data;
    ASN1_VALUE *structure =
        content.size > 0 ? ASN1_item_d2i(NULL, &at, (long)content.size, item) : NULL;

    if (structure != NULL && at == content.data + content.size)
        return structure;
    ASN1_item_free(structure, item);
    payload_refuse(out, rule, "has content that cannot be decoded");
    return NULL;
}

bool payload_refuse(struct payload *out, const char *rule, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *what = text_vnew(pattern, arguments);

    va_end(arguments);
    if (out->fault == NULL)
        out->fault = text_new("%s (%s)", what, rule);
    free(what);
    return false;
}

bool integer_within(const ASN1_INTEGER *integer, uint32_t least, uint32_t most, uint32_t *out)
{
    uint64_t value = 0;
    bool fits = integer == NULL || ASN1_INTEGER_get_uint64(&value, integer);

    if (out != NULL)
        *out = (uint32_t)value;
    return fits && value >= least && value <= most;
}

void payload_finish(struct payload *out, rfc3779_builder *builder, const char *rule)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = rfc3779_set_from_builder(builder, &error);

    if (unless_out_of_memory(error) != NULL)
        payload_refuse(out, rule, "cannot be read: %s", rfc3779_error_message(error));
    if (out->fault == NULL)
        out->speaks_for = set;
    else
        rfc3779_set_free(set);
    rfc3779_error_free(error);
    rfc3779_builder_free(builder);
}

void payload_clear(struct payload *payload)
{
    rfc3779_set_free(payload->speaks_for);
    free(payload->detail);
    free(payload->fault);
    free(payload->lapse);
}
