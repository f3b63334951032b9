/* The resources in one file, be it a certificate, a request or a list. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include <rfc3779/set.h>

/* Complains and returns NULL if there are none to be had. `column` may be NULL. */
rfc3779_set *source_resources(const char *path, const char *column);

#endif
