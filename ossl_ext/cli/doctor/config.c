#include "cli/doctor/config.h"

#include "cli/base/file.h"
#include "cli/base/memory.h"
#include "cli/doctor/config_text.h"

#include <openssl/err.h>

#include <string.h>
#include <unistd.h>

/* Returns the first error in the queue, which is the cause of the others, and empties the queue. */
static char *first_error(void)
{
    const char *data = "";
    const char *reason = ERR_reason_error_string(ERR_peek_error_data(&data, NULL));
    char *text =
        text_new("%s%s%s", reason != NULL ? reason : "error", data[0] != '\0' ? ": " : "", data);

    ERR_clear_error();
    return text;
}

static void report_error(struct report *report, const struct config *config, const char *what)
{
    char *cause = first_error();

    report_add(report, GRADE_FAILED, "config", "%s %s (%s)", config->path, what, cause);
    free(cause);
}

const char *config_value(const struct config *config, const char *section, const char *key)
{
    const STACK_OF(CONF_VALUE) *lines =
        config->conf != NULL && section != NULL ? NCONF_get_section(config->conf, section) : NULL;

    for (int i = 0; i < sk_CONF_VALUE_num(lines); i++)
        if (strcmp(sk_CONF_VALUE_value(lines, i)->name, key) == 0)
            return sk_CONF_VALUE_value(lines, i)->value;
    return NULL;
}

const STACK_OF(CONF_VALUE) *config_modules(const struct config *config, const char *start_key)
{
    const char *start = config_value(config, "default", start_key);

    return start != NULL ? NCONF_get_section(config->conf, start) : NULL;
}

bool names_providers(const CONF_VALUE *module)
{
    return strcmp(module->name, "providers") == 0 ||
           strncmp(module->name, "providers.", strlen("providers.")) == 0;
}

static bool is_our_module(const char *path)
{
    const char *slash = path != NULL ? strrchr(path, '/') : NULL;

    return path != NULL && strstr(slash != NULL ? slash : path, "rfc3779") != NULL;
}

static struct named_provider provider_of(const struct config *config, const CONF_VALUE *line)
{
    const char *identity = config_value(config, line->value, "identity");
    const char *module = config_value(config, line->value, "module");
    const char *dot = strchr(line->name, '.'); /* OpenSSL ignores what comes before it */
    const char *name = identity != NULL ? identity : dot != NULL ? dot + 1 : line->name;

    return (struct named_provider){name, line->value, line->section,
                                   strstr(name, "rfc3779") != NULL || is_our_module(module)};
}

void config_each_provider(const struct config *config, const char *start_key, provider_fn *visit,
                          void *arg)
{
    const STACK_OF(CONF_VALUE) *modules = config_modules(config, start_key);

    for (int i = 0; i < sk_CONF_VALUE_num(modules); i++) {
        const CONF_VALUE *module = sk_CONF_VALUE_value(modules, i);
        const STACK_OF(CONF_VALUE) *lines =
            names_providers(module) ? NCONF_get_section(config->conf, module->value) : NULL;

        for (int j = 0; j < sk_CONF_VALUE_num(lines); j++) {
            struct named_provider provider = provider_of(config, sk_CONF_VALUE_value(lines, j));

            visit(config, &provider, arg);
        }
    }
}

/* Before OpenSSL 3.3, any value activates. */
bool config_activates(const struct config *config, const struct named_provider *provider)
{
    const char *value = config_value(config, provider->section, "activate");

    return value != NULL && (!OPENSSL_VERSION_PREREQ(3, 3) || strchr("1yYtT", value[0]) != NULL ||
                             strcasecmp(value, "on") == 0);
}

static void keep_if_ours(const struct config *config, const struct named_provider *provider,
                         void *arg)
{
    struct config *into = arg;

    (void)config;
    if (!provider->is_ours)
        return;
    APPEND(into->providers, into->provider_count, *provider);
}

bool config_serves(const struct config *config, const char *key)
{
    struct config found = {0};

    config_each_provider(config, key, keep_if_ours, &found);
    free(found.providers);
    return found.provider_count > 0;
}

static void report_unreadable(const struct config *config, struct report *report)
{
    const char *reason = ERR_reason_error_string(ERR_peek_error());
    char *place = config_place_of_error(config->path);

    report_add(report, GRADE_FAILED, "config", "OpenSSL cannot read %s: %s", place,
               reason != NULL ? reason : "no reason given");
    free(place);
}

/* The file is read several times, which OpenSSL's own loader could not do with a pipe. */
static bool load(const struct config *config, struct report *report)
{
    struct bytes bytes;
    int error = read_file(config->path, &bytes);

    if (error != 0) {
        report_add(report, GRADE_FAILED, "config", "OpenSSL cannot read %s: %s", config->path,
                   strerror(error));
        return false;
    }
    BIO *text = or_exit(BIO_new_mem_buf(bytes.data, (int)bytes.size));
    bool ok = NCONF_load_bio(config->conf, text, NULL) > 0;

    if (!ok)
        report_unreadable(config, report);
    BIO_free(text);
    free(bytes.data);
    return ok;
}

bool config_read(struct config *config, const char *path, bool required, struct report *report)
{
    *config = (struct config){.path = path};
    if (!required && access(path, F_OK) != 0)
        return true;
    config->conf = or_exit(NCONF_new(NULL));
    ERR_clear_error();
    if (!load(config, report))
        return false;
    if (ERR_peek_error() != 0)
        report_error(report, config, "has an .include that OpenSSL silently skips");
    config_each_provider(config, "openssl_conf", keep_if_ours, config);
    return true;
}

void config_clear(struct config *config)
{
    NCONF_free(config->conf);
    free(config->providers);
}

void config_apply(const struct config *config, struct report *report)
{
    ERR_clear_error();
    if (config->conf != NULL && CONF_modules_load(config->conf, NULL, 0) <= 0)
        report_error(report, config, "is dropped by OpenSSL, with all that it sets");
    ERR_clear_error();
}

bool prepare_for_easy_rsa(const char *path)
{
    static const char variable[] = "$ENV::";
    struct bytes bytes;
    char *text =
        read_file(path, &bytes) == 0 ? text_new("%.*s", (int)bytes.size, bytes.data) : NULL;
    bool is_easy_rsas = text != NULL && strstr(text, "easyrsa_ca") != NULL;

    for (const char *at = text; is_easy_rsas && (at = strstr(at, variable)) != NULL;) {
        at += strlen(variable);
        char *name = or_exit(strndup(at, strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_")));

        if (strncmp(name, "EASYRSA", strlen("EASYRSA")) == 0)
            setenv(name, "unknown", false);
        free(name);
    }
    free(bytes.data);
    free(text);
    return is_easy_rsas;
}

void config_each_line(const struct config *config, line_fn *visit, void *arg)
{
    if (config->conf == NULL)
        return;
    STACK_OF(OPENSSL_CSTRING) *names = or_exit(NCONF_get_section_names(config->conf));

    for (int i = 0; i < sk_OPENSSL_CSTRING_num(names); i++) {
        const STACK_OF(CONF_VALUE) *lines =
            NCONF_get_section(config->conf, sk_OPENSSL_CSTRING_value(names, i));

        for (int j = 0; j < sk_CONF_VALUE_num(lines); j++)
            visit(sk_CONF_VALUE_value(lines, j), arg);
    }
    sk_OPENSSL_CSTRING_free(names);
}

struct key_search {
    const char *key_start;
    const CONF_VALUE *found;
};

static void keep_first_match(const CONF_VALUE *line, void *arg)
{
    struct key_search *search = arg;

    if (search->found == NULL &&
        strncmp(line->name, search->key_start, strlen(search->key_start)) == 0)
        search->found = line;
}

const CONF_VALUE *config_find(const struct config *config, const char *key_start)
{
    struct key_search search = {key_start, NULL};

    config_each_line(config, keep_first_match, &search);
    return search.found;
}
