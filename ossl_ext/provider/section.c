#include "provider/section.h"

#include "core/error.h"
#include "core/scan.h"

#include <openssl/params.h>
#include <rfc3779/x509.h>

#include <stdio.h>

const struct setting known_settings[SETTING_COUNT] = {
    {"replace-builtin", "yes or no", {{"no", 0}, {"yes", RFC3779_REPLACE_BUILTIN}}},
    {"profile",
     "default, strict or rpki",
     {{"default", 0}, {"strict", RFC3779_STRICT}, {"rpki", RFC3779_RPKI}}},
    {"issuer-check", "yes or no", {{"yes", 0}, {"no", RFC3779_NO_ISSUER_CHECK}}},
    {"reconsidered", "yes or no", {{"no", 0}, {"yes", RFC3779_RECONSIDERED}}},
};

const char *section_value(const struct section *section, const char *key)
{
    char *value = NULL;
    OSSL_PARAM params[] = {OSSL_PARAM_utf8_ptr(key, &value, 0), OSSL_PARAM_END};

    return section->get_params(section->handle, params) ? value : NULL;
}

static bool is_word(const char *text, const char *word)
{
    struct slice rest = {text, text + strlen(text)};

    return scan_word(&rest, word) && rest.at == rest.end;
}

static bool read_setting(const struct section *section, const struct setting *setting,
                         unsigned *flags, rfc3779_error **error)
{
    const char *value = section_value(section, setting->key);
    char quoted[QUOTED_SIZE];

    if (value == NULL)
        return true;
    for (size_t i = 0; i < MOST_CHOICES && setting->choices[i].value != NULL; i++) {
        if (is_word(value, setting->choices[i].value)) {
            *flags |= setting->choices[i].flags;
            return true;
        }
    }
    return FAIL(error, RFC3779_ERR_ARGUMENT, "%s is \"%s\", and must be %s", setting->key,
                quote(quoted, value, strlen(value)), setting->expected);
}

bool settings_read(const struct section *section, unsigned *flags, rfc3779_error **error)
{
    bool ok = true;

    *flags = 0;
    for (size_t i = 0; i < SETTING_COUNT; i++)
        ok &= read_setting(section, &known_settings[i], flags, ok ? error : NULL);
    return ok;
}

void settings_describe(unsigned flags, char *out, size_t size)
{
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct choice *choices = known_settings[i].choices;
        size_t chosen = MOST_CHOICES - 1;
        size_t used = strlen(out);

        while (chosen > 0 && !(flags & choices[chosen].flags))
            chosen--;
        snprintf(out + used, size - used, "%s%s = %s", i > 0 ? ", " : "", known_settings[i].key,
                 choices[chosen].value);
    }
}
