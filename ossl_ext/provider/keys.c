#include "provider/keys.h"

#include "core/scan.h"
#include "core/settings.h"

#include <rfc3779/x509.h>

const struct setting known_settings[] = {
    [KEY_REPLACE_BUILTIN] = {"replace-builtin",
                             EVEN_IF_LOAD_FAILS,
                             "yes or no",
                             {{"no", 0}, {"yes", RFC3779_REPLACE_BUILTIN}},
                             {"replace_builtin", "replacebuiltin", "replace-built-in",
                              "replace_built_in", "replace-builtins", "replace-buildin",
                              "replace-bultin", "replace"}},
    [KEY_PROFILE] =
        {"profile",
         IF_ANY_LOAD_ASKS,
         PROFILE_NAMES,
         /* The last is an older name, which OpenSSL lets through only in capitals. */
         {{"standard", 0}, {"strict", RFC3779_STRICT}, {"rpki", RFC3779_RPKI}, {"default", 0}},
         {"profil", "porfile", "profiles", "policy", "mode", "strict", "rpki"}},
    [KEY_ISSUER_CHECK] = {"issuer-check",
                          IF_ALL_LOADS_ASK,
                          "yes or no",
                          {{"yes", 0}, {"no", RFC3779_NO_ISSUER_CHECK}},
                          {"issuer_check", "issuercheck", "issuer-checks", "check-issuer",
                           "check_issuer"}},
    [KEY_RECONSIDERED] = {"reconsidered",
                          IF_ALL_LOADS_ASK,
                          "yes or no",
                          {{"no", 0}, {"yes", RFC3779_RECONSIDERED}},
                          {"reconsider", "reconsiderd", "rfc8360"}},
    [KEY_LOG] = {"log",
                 EVEN_IF_LOAD_FAILS,
                 "no, stderr or syslog",
                 {{"no", 0}, {"stderr", LOG_TO_STDERR}, {"syslog", LOG_TO_SYSLOG}},
                 {"logs", "logging"}},
    [KEY_CONSTRAINTS] = {"constraints",
                         EVEN_IF_LOAD_FAILS,
                         NULL,
                         {{"no", 0}, {"yes", CONSTRAINED}},
                         {"constraint", "contraints", "constrains", "constraints-dir",
                          "constraints_dir", "constraints-file"}},
    [KEY_PEER_ADDRESS] = {"peer-address",
                          EVEN_IF_LOAD_FAILS,
                          "yes or no",
                          {{"no", 0}, {"yes", PEER_ADDRESS}},
                          {"peer_address", "peeraddress", "peer-adress", "peer-addresses",
                           "peer-addr", "peer-ip", "client-address"}},
};

_Static_assert(sizeof known_settings / sizeof *known_settings == KEYS, "each key needs a setting");

unsigned flags_with(enum standing standing)
{
    unsigned flags = 0;

    for (const struct setting *each = known_settings; each < known_settings + KEYS; each++)
        for (size_t i = 0; each->standing == standing && i < MOST_CHOICES; i++)
            flags |= each->choices[i].flags;
    return flags;
}

const struct setting *setting_named(const char *key)
{
    for (size_t i = 0; i < KEYS; i++)
        if (strcmp(key, known_settings[i].key) == 0)
            return &known_settings[i];
    return NULL;
}

const struct choice *choice_named(const struct setting *setting, const char *value)
{
    if (setting->expected == NULL)
        return &setting->choices[1];
    for (size_t i = 0; i < MOST_CHOICES && setting->choices[i].value != NULL; i++) {
        struct span rest = span_of(value);

        if (scan_word(&rest, setting->choices[i].value) && rest.at == rest.end)
            return &setting->choices[i];
    }
    return NULL;
}

const char *choice_in(const struct setting *setting, unsigned flags)
{
    size_t chosen = MOST_CHOICES - 1;

    while (chosen > 0 && !(flags & setting->choices[chosen].flags))
        chosen--;
    return setting->choices[chosen].value;
}
