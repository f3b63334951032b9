/* The resources in one file, be it a certificate, a request or a list. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "cli/lists/list.h"

/* Complains and returns NULL if there are none to be had. */
rfc3779_set *source_resources(const char *path, const struct columns *columns);

/* Prints any notes on the list. Returns NULL and stores the problem if it is refused. */
rfc3779_set *source_list(const char *path, const char *text, const struct columns *columns,
                         char **problem);

#endif
