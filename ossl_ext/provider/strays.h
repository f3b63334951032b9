/* Finding what was meant as a setting and did not arrive as one. */
#ifndef PROVIDER_STRAYS_H
#define PROVIDER_STRAYS_H

#include "provider/settings.h"

bool strays_check(const struct section *section, rfc3779_error **error);

#endif
