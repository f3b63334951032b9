#include "cli/source.h"

#include "cli/base/output.h"
#include "cli/lists/list.h"
#include "cli/objects/load.h"

rfc3779_set *source_list(const char *path, const char *text, const struct columns *columns,
                         char **problem)
{
    struct list_result list = list_read(text, columns);

    for (size_t i = 0; i < list.title_count; i++)
        complain("%s: note: line %zu is skipped as a title or header", path, list.titles[i]);
    *problem = list.problem;
    return list.set;
}

static rfc3779_set *from_list(const char *path, const char *text, const struct columns *columns)
{
    char *problem;
    rfc3779_set *set = source_list(path, text, columns, &problem);

    if (set == NULL)
        complain("%s: %s", path, problem);
    free(problem);
    return set;
}

static rfc3779_set *from_object(const char *path, const struct object *object)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = object_claims(object, &error);

    if (set == NULL)
        complain("%s: %s", path, rfc3779_error_message(error));
    rfc3779_error_free(error);
    return set;
}

rfc3779_set *source_resources(const char *path, const struct columns *columns)
{
    struct document document;
    rfc3779_set *set = NULL;

    document_load(&document, path);
    if (document.text != NULL)
        set = from_list(path, document.text, columns);
    else if (document.content == CONTENT_UNKNOWN && !document.too_large)
        complain("%s: is neither a certificate nor a list in UTF-8 or UTF-16", path);
    else if (document.content != CONTENT_OBJECTS)
        complain("%s: %s", path, document.problem);
    else if (document.count > 1)
        complain("%s: holds %zu certificates or requests; give one", path, document.count);
    else
        set = from_object(path, &document.objects[0]);
    document_clear(&document);
    return set;
}
