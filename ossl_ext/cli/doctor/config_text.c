#include "cli/doctor/config_text.h"

#include "cli/base/file.h"
#include "cli/base/memory.h"
#include "cli/input/walk.h"
#include "core/span.h"

#include <openssl/err.h>

#include <glob.h>
#include <string.h>

enum {
    MOST_FILES = 1000
};

/* Only a fragment has this line. It and the next two are all that a fragment changes for others. */
static const char *const side_effect_lines[] = {"rfc3779_default_provider::activate = 1",
                                                "default::openssl_conf = openssl_init",
                                                "default::nodejs_conf = nodejs_init", NULL};

struct expansion {
    BIO *text;
    bool drops_side_effects;
    unsigned files;
    char *include_folder;      /* from .pragma includedir */
    const char *relative_path; /* of an include that is being expanded, or NULL */
    char *relative_fragment;   /* such a path that has led to a fragment */
    long lines, wanted_line;
    char *wanted_place;
};

static void expand_file(struct expansion *into, const char *path);

/* Returns NULL, and stores the number of the line at fault, if OpenSSL cannot parse the text. */
static CONF *parse(BIO *so_far, const char *more, long *bad_line)
{
    char *start = "";
    long size = BIO_get_mem_data(so_far, &start);
    char *text = text_new("%.*s%s", (int)size, size > 0 ? start : "", more);
    BIO *in = or_exit(BIO_new_mem_buf(text, -1));
    CONF *conf = or_exit(NCONF_new(NULL));

    if (NCONF_load_bio(conf, in, bad_line) <= 0) {
        NCONF_free(conf);
        conf = NULL;
    }
    BIO_free(in);
    free(text);
    ERR_clear_error();
    return conf;
}

/* What follows the directive, or NULL for any other line. */
static const char *argument_of(const char *line, const char *directive)
{
    line += strspn(line, " \t");
    if (strncmp(line, directive, strlen(directive)) != 0)
        return NULL;
    line += strlen(directive);
    return line + strspn(line, " \t=:");
}

static const char *value_in_any_section(const CONF *conf, const char *key)
{
    STACK_OF(OPENSSL_CSTRING) *sections = or_exit(NCONF_get_section_names(conf));
    const char *value = NULL;

    for (int i = 0; value == NULL && i < sk_OPENSSL_CSTRING_num(sections); i++)
        value = NCONF_get_string(conf, sk_OPENSSL_CSTRING_value(sections, i), key);
    sk_OPENSSL_CSTRING_free(sections);
    return value;
}

/* OpenSSL resolves the quotes and variables. Returns NULL if it cannot. The caller frees the
 * result. */
static char *included_path(const struct expansion *into, const char *argument)
{
    char *line = text_new("rfc3779_path = %s\n", argument);
    CONF *conf = parse(into->text, line, &(long){0});
    const char *value = conf != NULL ? value_in_any_section(conf, "rfc3779_path") : NULL;
    const char *folder =
        getenv("OPENSSL_CONF_INCLUDE") ? getenv("OPENSSL_CONF_INCLUDE") : into->include_folder;
    char *path = value == NULL                       ? NULL
                 : value[0] != '/' && folder != NULL ? text_new("%s/%s", folder, value)
                                                     : text_new("%s", value);

    NCONF_free(conf);
    free(line);
    return path;
}

static void note_include_folder(struct expansion *into, const char *line)
{
    const char *pragma = argument_of(line, ".pragma");
    const char *folder = pragma != NULL ? argument_of(pragma, "includedir") : NULL;

    if (folder != NULL) {
        free(into->include_folder);
        into->include_folder = or_exit(strndup(folder, strcspn(folder, " \t\r#")));
    }
}

static bool has_side_effects(const char *line)
{
    for (const char *const *each = side_effect_lines; *each != NULL; each++)
        if (argument_of(line, *each) != NULL)
            return true;
    return false;
}

/* BIO_printf() will not do, as in OpenSSL 4.0.1 it damages a result of exactly 512 bytes. */
static void append_line(struct expansion *into, const char *line, const char *path, long number)
{
    succeed_or_exit(BIO_puts(into->text, line) >= 0 && BIO_puts(into->text, "\n") > 0);
    if (++into->lines == into->wanted_line)
        into->wanted_place = text_new("%s, line %ld", path, number);
}

/* NOLINTBEGIN(misc-no-recursion): includes nest, and MOST_FILES ends any loop among them. */
static void expand_path(struct expansion *into, const char *path)
{
    char *pattern = text_new("%s/*", path);
    const char *outer = into->relative_path;
    glob_t found = {0};

    into->relative_path = outer == NULL && path[0] != '/' ? path : outer;
    if (!is_folder(path))
        expand_file(into, path);
    else
        glob(pattern, GLOB_NOSORT, NULL, &found); /* in the folder's order, as in OpenSSL */
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *ending = strrchr(found.gl_pathv[i], '.');

        if (ending != NULL && (strcasecmp(ending, ".cnf") == 0 || strcasecmp(ending, ".conf") == 0))
            expand_file(into, found.gl_pathv[i]);
    }
    into->relative_path = outer;
    globfree(&found);
    free(pattern);
}

static void expand_lines(struct expansion *into, const char *path, char *text)
{
    bool is_fragment = strstr(text, side_effect_lines[0]) != NULL;
    long number = 1;

    if (is_fragment && into->relative_path != NULL && into->relative_fragment == NULL)
        into->relative_fragment = text_new("%s", into->relative_path);
    for (char *line; (line = strsep(&text, "\n")) != NULL; number++) {
        const char *argument = into->files < MOST_FILES ? argument_of(line, ".include") : NULL;
        char *included = argument != NULL ? included_path(into, argument) : NULL;
        bool is_dropped = is_fragment && into->drops_side_effects && has_side_effects(line);

        note_include_folder(into, line);
        if (included != NULL)
            expand_path(into, included);
        else
            append_line(into, is_dropped ? "" : line, path, number);
        free(included);
    }
}

static void expand_file(struct expansion *into, const char *path)
{
    struct bytes bytes;

    into->files++;
    if (read_file(path, &bytes) == 0 && bytes.size > 0) {
        char *text = text_new("%.*s", (int)bytes.size, bytes.data);

        expand_lines(into, path, text + byte_order_mark_size(text));
        free(text);
    }
    free(bytes.data);
}
/* NOLINTEND(misc-no-recursion) */

static CONF *expand_and_parse(struct expansion *expansion, const char *path, long *bad_line)
{
    expansion->text = or_exit(BIO_new(BIO_s_mem()));
    expand_file(expansion, path);
    CONF *conf = parse(expansion->text, "", bad_line);

    BIO_free(expansion->text);
    free(expansion->include_folder);
    return conf;
}

CONF *config_without_fragments(const char *path, char **relative_include)
{
    struct expansion expansion = {.drops_side_effects = true};
    CONF *conf = expand_and_parse(&expansion, path, &(long){0});

    *relative_include = expansion.relative_fragment;
    return conf;
}

char *config_place_of_error(const char *path)
{
    struct expansion first = {0};
    struct expansion second = {0};

    NCONF_free(expand_and_parse(&first, path, &second.wanted_line));
    NCONF_free(expand_and_parse(&second, path, &(long){0}));
    free(first.relative_fragment);
    free(second.relative_fragment);
    return second.wanted_place != NULL ? second.wanted_place : text_new("%s", path);
}
