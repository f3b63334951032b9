#include "cli/verify/issuing_ca.h"

#include "cli/base/output.h"
#include "cli/objects/document.h"

#include <stdlib.h>

static bool is_among(const struct ca_list *list, const struct ca *ca)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == ca)
            return true;
    return false;
}

/* Returns the CA and all that may stand above it. The caller frees the items. */
static struct ca_list upwards_from(const struct ca_index *cas, struct ca *ca)
{
    struct ca_list found = {0};

    ca_list_append(&found, ca);
    for (size_t next = 0; next < found.count; next++) {
        const X509 *cert = found.items[next]->cert;
        const struct ca_list *named = &ca_index_named(cas, X509_get_issuer_name(cert))->subjects;

        for (size_t i = 0; i < named->count; i++)
            if (may_have_issued(named->items[i]->cert, cert) && !is_among(&found, named->items[i]))
                ca_list_append(&found, named->items[i]);
    }
    return found;
}

static void complain_of_rival(const char *path, const struct ca *first, const struct ca *rival)
{
    char *first_name = name_text(X509_get_subject_name(first->cert));
    char *rival_name = name_text(X509_get_subject_name(rival->cert));

    complain("%s: -issuer could mean \"%s\" or \"%s\"; give the CA's certificate alone, or first "
             "and followed only by those above it",
             path, first_name, rival_name);
    free(first_name);
    free(rival_name);
}

const struct ca *issuing_ca_among(const struct ca_index *cas, const struct ca_list *given,
                                  const char *path)
{
    struct ca *first = given->items[0];
    struct ca_list above = upwards_from(cas, first);
    const struct ca *rival = NULL;

    for (size_t i = 1; rival == NULL && i < given->count; i++) {
        const struct ca *other = given->items[i];

        if (other != first &&
            (!is_among(&above, other) || may_have_issued(first->cert, other->cert)))
            rival = other;
    }
    free(above.items);
    if (rival != NULL)
        complain_of_rival(path, first, rival);
    return rival == NULL ? first : NULL;
}
