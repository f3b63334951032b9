/* Trying the settings that go beyond the chain. */
#ifndef CLI_DOCTOR_LOCAL_TRIALS_H
#define CLI_DOCTOR_LOCAL_TRIALS_H

#include <openssl/evp.h>

#include <stdbool.h>

/* Whether a TLS client is refused whose address cannot be had. */
bool checks_peer_address(EVP_PKEY *key);

/* Whether each file in the folder refuses an end entity that lists everything under its anchor's
 * key. */
bool applies_constraints(const char *folder);

#endif
