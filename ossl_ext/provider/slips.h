/* Finding what was meant as a setting and did not arrive as one. */
#ifndef PROVIDER_SLIPS_H
#define PROVIDER_SLIPS_H

#include "provider/section.h"

bool strays_check(const struct section *section, rfc3779_error **error);

#endif
