#include <rfc3779/base.h>

const char *rfc3779_version(void)
{
    return PROJECT_VERSION;
}
