/* The provider's settings and their values, for the provider and for `rfc3779 doctor`. */
#ifndef PROVIDER_KEYS_H
#define PROVIDER_KEYS_H

#include <stdbool.h>

#define PROFILE_NAMES "standard, strict or rpki"

enum key {
    KEY_REPLACE_BUILTIN,
    KEY_PROFILE,
    KEY_ISSUER_CHECK,
    KEY_RECONSIDERED,
    KEY_LOG,
    KEY_CONSTRAINTS,
    KEY_PEER_ADDRESS,
    KEYS
};

enum {
    MOST_CHOICES = 4,
    MOST_MISSPELLINGS = 8
};

/* How a setting's flags combine if the provider is loaded several times. */
enum standing {
    IF_ANY_LOAD_ASKS,
    IF_ALL_LOADS_ASK,  /* for a setting that loosens */
    EVEN_IF_LOAD_FAILS /* and otherwise if any load asks */
};

struct setting {
    const char *key;
    enum standing standing;
    const char *expected; /* This is NULL if the value is a path. Any path selects choices[1]. */
    struct choice {
        const char *value;
        unsigned flags;
    } choices[MOST_CHOICES];                     /* the first is the default */
    const char *misspellings[MOST_MISSPELLINGS]; /* what people are likely to write for the key */
};

extern const struct setting known_settings[];

/* Returns all flags of the settings with that standing. */
unsigned flags_with(enum standing standing);

/* Returns NULL for a key that is not one of our settings. */
const struct setting *setting_named(const char *key);

/* Returns NULL for a value that the setting does not take. */
const struct choice *choice_named(const struct setting *setting, const char *value);

/* Returns the setting's value that gives these flags. */
const char *choice_in(const struct setting *setting, unsigned flags);

#endif
