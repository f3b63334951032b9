/* What a file's name says that it must be. */
#ifndef CLI_INPUT_FILE_NAMES_H
#define CLI_INPUT_FILE_NAMES_H

#include "cli/objects/document.h"

/*
 * Returns NULL if the name says nothing. Others use .sig too, so it counts only under RFC3779_RPKI.
 */
const struct object_type *type_by_name(const char *path, unsigned policy);

/*
 * Whether a file in a folder, in which nothing was found to work on, is a damaged object and not
 * just somebody else's file. `demanded` is the type that it must have, or NULL.
 */
bool is_meant_as_object(const char *path, const struct document *document,
                        const struct object_type *demanded);

/* Whether the file has only CRLs, and neither its name nor `demanded` asks for something else. */
bool is_meant_as_crl(const char *path, const struct document *document,
                     const struct object_type *demanded);

/* Whether the file is named as a CRL, and has neither that nor anything else of use. */
bool lacks_its_crl(const char *path, const struct document *document);

bool is_named_as_pem(const char *path);

enum name_hint {
    NAME_SAYS_NOTHING,
    NAME_OF_SIGNED_OBJECT,
    NAME_OF_CERT,
    NAME_ALLOWS_CRL
};

/* What a file that cannot be read was meant to be. */
enum name_hint hint_of_name(const char *path);

/* Whether the name ends as that of a certificate, a CRL, a bundle or a signed object does. */
bool has_objects_name(const char *path);

#endif
