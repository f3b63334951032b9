#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/doctor/capture.h"
#include "cli/doctor/diagnosis.h"
#include "cli/doctor/mistakes.h"
#include "cli/doctor/side_effects.h"
#include "cli/doctor/trials.h"
#include "cli/options/command.h"
#include "x509/messages.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;

    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* easy-rsa makes its own config the system's too. */
static bool read_configs(struct configs *configs, const char *system, const char *named,
                         struct report *report)
{
    bool ok = true;

    if (named == NULL || !(prepare_for_easy_rsa(named) || is_same_file(system, named)))
        ok = config_read(&configs->each[configs->count++], system, false, report);
    return ok &&
           (named == NULL || config_read(&configs->each[configs->count++], named, true, report));
}

/* The cause of a failed load is the one line that the provider prints. */
static struct loading load(const struct configs *configs, struct report *report)
{
    static const char mark[] = LINE_START LOAD_FAILED;
    struct capture capture = capture_start();
    struct loading loading = {0};

    for (size_t i = 0; i < configs->count; i++) {
        report_mistakes(&configs->each[i], report);
        config_apply(&configs->each[i], report);
        if (i == 0)
            loading.system_guards_issuing = refuses_to_issue();
    }
    char *written = capture_finish(capture);
    const char *line = strstr(written, mark);

    if (line != NULL)
        loading.failure = text_new("it failed to load: %.*s",
                                   (int)strcspn(line + strlen(mark), "\n"), line + strlen(mark));
    free(written);
    return loading;
}

static void examine(const struct configs *configs, struct report *report)
{
    struct loading loading = load(configs, report);

    report_side_effects(configs, report);
    diagnose(configs, &loading, report);
    free(loading.failure);
}

static enum status run(const struct arguments *arguments)
{
    const char *named = option(arguments, OPT_CONFIG_FILE);

    if (named != NULL && access(named, R_OK) != 0) {
        complain("%s: %s", named, strerror(errno));
        return EXIT_TROUBLE;
    }
    /* We load the configs ourselves, to see what OpenSSL would swallow. */
    OPENSSL_init_crypto(OPENSSL_INIT_NO_LOAD_CONFIG, NULL);
    char *system = or_exit(CONF_get1_default_config_file());
    struct report report = {0};
    struct configs configs = {.is_named = named != NULL};

    if (read_configs(&configs, system, named, &report))
        examine(&configs, &report);
    report_print(&report, option(arguments, OPT_JSON) != NULL);
    for (size_t i = 0; i < configs.count; i++)
        config_clear(&configs.each[i]);
    OPENSSL_free(system);
    return report.failed ? EXIT_NEGATIVE : EXIT_GOOD;
}

const struct command doctor_command = {
    .name = "doctor",
    .summary = "prove that a config turns the plugin on, or say how to",
    .help = "Usage: rfc3779 doctor [-config FILE] [-json]\n\n"
            "Loads the system's config, or OPENSSL_CONF, and then FILE, as openssl would.\n"
            "Then it tries verifying, printing and issuing on certificates made in memory.\n"
            "Exits with 1 if the config has a mistake, the provider is not loaded, a setting is\n"
            "not in effect, or loading the provider changes something else in the config.\n\n"
            "  -config FILE  the config that you give to openssl or to a program\n"
            "  -json         print one JSON object\n\n"
            "Examples:\n"
            "  rfc3779 doctor\n"
            "  rfc3779 doctor -config pki/openssl-easyrsa.cnf\n",
    .options = BIT(OPT_CONFIG_FILE) | BIT(OPT_JSON),
    .run = run,
};
