/* The provider's section of openssl.cnf. */
#ifndef PROVIDER_SECTION_H
#define PROVIDER_SECTION_H

#include <openssl/core_dispatch.h>
#include <rfc3779/error.h>

enum {
    SETTING_COUNT = 4,
    MOST_CHOICES = 3
};

struct setting {
    const char *key;
    const char *expected;
    struct choice {
        const char *value;
        unsigned flags;
    } choices[MOST_CHOICES]; /* the first is the default */
};

extern const struct setting known_settings[SETTING_COUNT];

/* OpenSSL answers for one key at a time, and cannot list them. */
struct section {
    const OSSL_CORE_HANDLE *handle;
    OSSL_FUNC_core_get_params_fn *get_params;
};

/* NULL if the key is not set. */
const char *section_value(const struct section *section, const char *key);

/* On failure `*flags` still has the settings that could be read. */
bool settings_read(const struct section *section, unsigned *flags, rfc3779_error **error);

/* Appends "key = value" for each, with commas between them. */
void settings_describe(unsigned flags, char *out, size_t size);

#endif
