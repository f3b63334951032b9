#include "cli/input/file_names.h"

#include "cli/objects/geofeed.h"

#include <fnmatch.h>
#include <string.h>
#include <strings.h>

static bool ends_in(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');

    return dot != NULL && ending != NULL && strcasecmp(dot, ending) == 0;
}

const struct object_type *type_by_name(const char *path, unsigned policy)
{
    if (ends_in(path, ".sig") && !(policy & RFC3779_RPKI))
        return NULL;
    for (const struct object_type *const *type = object_types; *type != NULL; type++)
        if (ends_in(path, (*type)->ending))
            return *type;
    return NULL;
}

bool is_meant_as_object(const char *path, const struct document *document,
                        const struct object_type *demanded)
{
    const struct object_type *named = type_by_name(path, 0);
    enum geofeed_likeness likeness =
        demanded == &geofeed_type ? geofeed_likeness(document->text) : OTHER_TEXT;

    if (document->content == CONTENT_DAMAGED || likeness == LIKE_A_GEOFEED)
        return true;
    /* A spreadsheet is a .csv too. */
    if (named == &geofeed_type)
        return demanded != NULL && (likeness == NO_ROWS || document->content != CONTENT_UNKNOWN);
    if (ends_in(path, ".cer") || ends_in(path, ".crt") || ends_in(path, ".crl"))
        return document->count == 0 && sk_X509_CRL_num(document->crls) == 0;
    return named != NULL || (demanded != NULL && ends_in(path, demanded->ending));
}

bool is_meant_as_crl(const char *path, const struct document *document,
                     const struct object_type *demanded)
{
    return document->content == CONTENT_OTHER && sk_X509_CRL_num(document->crls) > 0 &&
           (ends_in(path, ".crl") ||
            (demanded == NULL && !ends_in(path, ".cer") && !ends_in(path, ".crt")));
}

bool lacks_its_crl(const char *path, const struct document *document)
{
    return ends_in(path, ".crl") && document->count == 0 && sk_X509_CRL_num(document->crls) == 0;
}

/* `openssl rehash` gives CRLs the endings .r0, .r1 and so on. */
bool is_named_as_pem(const char *path)
{
    return ends_in(path, ".pem") || fnmatch("*.r[0-9]", path, 0) == 0;
}

/* A download's temporary name has the ending in its middle, as in ".ca.crl.Ab12Cd". */
static bool has_ending(const char *path, const char *ending)
{
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') : path;

    for (; ending != NULL && (name = strcasestr(name, ending)) != NULL; name++)
        if (name[strlen(ending)] == '\0' || name[strlen(ending)] == '.')
            return true;
    return false;
}

static enum name_hint hint_of(const char *path, bool (*has)(const char *path, const char *ending))
{
    static const char *const of_crls[] = {".crl", ".pem", ".der", ".p7b", ".p7c"};

    if (is_named_as_pem(path))
        return NAME_ALLOWS_CRL;
    for (size_t i = 0; i < sizeof of_crls / sizeof *of_crls; i++)
        if (has(path, of_crls[i]))
            return NAME_ALLOWS_CRL;
    if (has(path, ".cer") || has(path, ".crt"))
        return NAME_OF_CERT;
    for (const struct object_type *const *type = object_types; *type != NULL; type++)
        if (has(path, (*type)->ending))
            return NAME_OF_SIGNED_OBJECT;
    return NAME_SAYS_NOTHING;
}

enum name_hint hint_of_name(const char *path)
{
    return hint_of(path, has_ending);
}

/* A cache has folders that are named after hosts, so only the last ending counts. */
bool has_objects_name(const char *path)
{
    return hint_of(path, ends_in) != NAME_SAYS_NOTHING;
}
