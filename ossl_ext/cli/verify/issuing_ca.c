#include "cli/verify/issuing_ca.h"

#include "cli/base/output.h"
#include "cli/objects/document.h"

#include <stdlib.h>

/* Marks all that may stand above the CA. */
static void mark_upwards_from(const struct ca_index *cas, struct ca *ca)
{
    struct ca_list queue = {0};

    ca_list_append(&queue, ca);
    for (size_t next = 0; next < queue.count; next++) {
        X509 *cert = queue.items[next]->cert;
        const struct ca_list *named = &ca_index_issuers_of(cas, cert)->cas;

        for (size_t i = 0; i < named->count; i++) {
            if (!named->items[i]->is_above_issuing_ca &&
                may_have_issued(named->items[i]->cert, cert)) {
                named->items[i]->is_above_issuing_ca = true;
                ca_list_append(&queue, named->items[i]);
            }
        }
    }
    free(queue.items);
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

    mark_upwards_from(cas, first);
    for (size_t i = 1; i < given->count; i++) {
        const struct ca *other = given->items[i];

        if (other != first &&
            (!other->is_above_issuing_ca || may_have_issued(first->cert, other->cert))) {
            complain_of_rival(path, first, other);
            return NULL;
        }
    }
    return first;
}
