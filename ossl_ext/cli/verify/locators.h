/* Trust anchor locators (RFC 8630), which name an anchor by its key. */
#ifndef CLI_VERIFY_LOCATORS_H
#define CLI_VERIFY_LOCATORS_H

#include "cli/verify/verifier.h"

/* Makes anchors of the roots in the index that have the key. If none has, that is trouble. */
bool trust_by_key(struct verifier *verifier, const char *path);

#endif
