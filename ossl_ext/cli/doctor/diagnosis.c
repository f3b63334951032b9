#include "cli/doctor/diagnosis.h"

#include "cli/base/memory.h"
#include "cli/doctor/remedies.h"
#include "cli/doctor/settings.h"
#include "cli/doctor/trials.h"
#include "provider/keys.h"

#include <openssl/provider.h>

#include <string.h>
#include <unistd.h>

struct diagnosis {
    const struct configs *configs;
    const struct config *own;
    const struct loading *loading;
    struct report *report;
    struct observed observed;
};

static bool is_asked(const struct config *config, enum key key)
{
    for (size_t i = 0; i < config->provider_count; i++)
        if (config_value(config, config->providers[i].section, known_settings[key].key) != NULL)
            return true;
    return false;
}

/*
 * The trials need some key. If the config's providers cannot make one, the default provider must.
 */
static EVP_PKEY *make_key(const struct diagnosis *in)
{
    EVP_PKEY *key = EVP_EC_gen("P-256");

    if (key != NULL)
        return key;
    if (OSSL_PROVIDER_load(NULL, "default") != NULL)
        key = EVP_EC_gen("P-256");
    report_add(in->report, key != NULL ? GRADE_WARNING : GRADE_FAILED, "default provider",
               "the config's providers cannot make a key, so %s",
               key != NULL ? "it was loaded for these trials" : "nothing can be tried");
    return key;
}

/* OpenSSL's stock config describes a CA too, in a folder that few ever make. */
static bool is_for_issuing(const struct diagnosis *in)
{
    const char *database =
        config_value(in->own, config_value(in->own, "ca", "default_ca"), "database");

    return config_find(in->own, "sbgp-") != NULL ||
           (in->configs->is_named && database != NULL &&
            (strstr(database, "demoCA") == NULL || access(database, F_OK) == 0));
}

static bool judge_loading(const struct diagnosis *in)
{
    const char *failure = in->loading->failure;
    const char *start = config_value(in->own, "default", "openssl_conf");
    bool loaded = failure == NULL && in->observed.refuses_bad_chain;
    bool is_borrowed = in->own->provider_count == 0 && getenv("OPENSSL_CONF") != NULL;
    bool is_bypassed =
        in->own->provider_count == 0 && config_find(in->own, "providers.rfc3779") != NULL;

    if (failure != NULL)
        report_add(in->report, GRADE_FAILED, "provider", "%s", failure);
    else if (is_bypassed)
        report_add(in->report, GRADE_FAILED, "provider",
                   "the .include does not load it, as OpenSSL starts from [%s]",
                   start ? start : "");
    else if (!loaded)
        report_add(in->report, GRADE_FAILED, "provider", "it is not loaded");
    else if (is_borrowed)
        report_add(in->report, GRADE_WARNING, "provider",
                   "it is loaded only through OPENSSL_CONF, which a program may set anew");
    else
        report_add(in->report, GRADE_OK, "provider", "it is loaded");
    if (in->own->provider_count == 0 && (!loaded || is_borrowed || is_bypassed))
        report_remedy(in->report, in->own->path,
                      line_to_load(in->own, start, is_for_issuing(in) ? "ca" : "verify"));
    return loaded;
}

static void judge_verifying(const struct diagnosis *in)
{
    bool works = in->observed.refuses_bad_chain && in->observed.accepts_good_chain;

    report_add(in->report, works ? GRADE_OK : GRADE_FAILED, "verify", "%s",
               works ? "a chain with a CA that overclaims is refused, and a good one accepted"
               : in->observed.accepts_good_chain
                   ? "a chain with a CA that overclaims is not refused by rfc3779"
                   : "even a good chain is refused");
}

/* Only `openssl ca` and `req` load the providers of the config that they are given. */
static void report_issuer_check(const struct diagnosis *in)
{
    if (in->loading->system_guards_issuing) {
        report_add(in->report, GRADE_OK, "issue", "more than the CA holds is refused");
        return;
    }
    report_add(in->report, GRADE_OK, "issue",
               "more than the CA holds is refused by openssl ca and req with this -config");
    report_add(in->report, GRADE_WARNING, "issue",
               "openssl x509 -req and programs such as PHP issue unchecked unless "
               "OPENSSL_CONF names it, in place of the system's config");
    char *path = realpath(in->own->path, NULL);

    report_remedy(in->report, NULL,
                  text_new("export OPENSSL_CONF='%s'", path != NULL ? path : in->own->path));
    free(path);
}

/* A config that writes resources asks for them to be checked, unless it says otherwise. */
static void judge_issuing(const struct diagnosis *in)
{
    const struct observed *observed = &in->observed;
    bool is_declined = is_asked(in->own, KEY_ISSUER_CHECK) && observed->creates;
    bool is_needed = config_find(in->own, "sbgp-") != NULL && !is_asked(in->own, KEY_ISSUER_CHECK);
    const CONF_VALUE *copying = config_find(in->own, "copy_extensions");

    report_add(in->report, GRADE_OK, "handlers", "%s creates the extensions, and %s prints them",
               observed->creates ? "rfc3779" : "OpenSSL", observed->prints ? "rfc3779" : "OpenSSL");
    if (observed->refuses_to_issue) {
        report_issuer_check(in);
    } else {
        report_add(in->report, is_needed ? GRADE_FAILED : GRADE_WARNING, "issue",
                   "more than the CA holds is not refused%s",
                   is_needed ? "" : ", which matters only to a CA");
        if (!is_declined && is_for_issuing(in))
            report_remedy(in->report, in->own->path, line_to_include("ca"));
    }
    if (copying != NULL && strncasecmp(copying->value, "copy", strlen("copy")) == 0) {
        report_add(in->report, GRADE_WARNING, "issue",
                   "copy_extensions in [%s] takes a request's resources unchecked",
                   copying->section);
        report_remedy(in->report, NULL,
                      text_new("rfc3779 verify -CAfile ANCHOR -issuer CA REQUEST"));
    }
}

static void judge_node(const struct diagnosis *in)
{
    if (in->own->provider_count == 0 || config_serves(in->own, "nodejs_conf"))
        return;
    report_add(in->report, GRADE_WARNING, "node",
               "Node starts from nodejs_conf, and is not covered");
    const char *start = config_value(in->own, "default", "nodejs_conf");

    report_remedy(in->report, in->own->path,
                  start != NULL
                      ? text_new("%s::providers.rfc3779 = %s", start, in->own->providers[0].list)
                      : text_new("default::nodejs_conf = %s",
                                 config_value(in->own, "default", "openssl_conf")));
}

void diagnose(const struct configs *configs, const struct loading *loading, struct report *report)
{
    struct diagnosis in = {configs, &configs->each[configs->count - 1], loading, report, {0}};
    EVP_PKEY *key = make_key(&in);

    if (key == NULL)
        return;
    in.observed = run_trials(key);
    bool loaded = judge_loading(&in);

    judge_verifying(&in);
    if (loaded) {
        judge_issuing(&in);
        judge_settings(configs, in.observed, report);
        judge_node(&in);
    }
    EVP_PKEY_free(key);
}
