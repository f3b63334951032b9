/* The path rule down a chain of certificates. */
#ifndef X509_PATH_H
#define X509_PATH_H

#include "core/nesting.h"

#include <rfc3779/verify.h>

struct rfc3779_path {
    int length;
    bool has_extensions, has_faults;
    bool is_beyond_builtin; /* it has RFC 8360's OIDs or an unknown AFI */
    struct link links[];    /* by depth */
};

/* Takes the fault nearest the anchor from depth `top` down to `bottom`, or returns NULL. */
rfc3779_error *path_take_fault(rfc3779_path *path, int top, int bottom);

/* Takes the path, which may be NULL, and returns what its leaf holds unless there is a fault. */
rfc3779_set *path_into_leaf_set(rfc3779_path *path, rfc3779_error **error);

#endif
