#include "enforce/constraints.h"

#include "core/error.h"
#include "x509/constraints_folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool fail_on(const char *path, rfc3779_code code, const char *problem, rfc3779_error **error)
{
    char quoted[QUOTED_SIZE];
    size_t size = strlen(path);
    size_t skipped = size > QUOTED_SIZE / 2 + QUOTED_SIZE / 4
                         ? size - QUOTED_SIZE / 2
                         : 0; /* A long path keeps its end, which has the name. */

    return FAIL(error, code, "%s%s: %s", skipped > 0 ? "..." : "",
                quote(quoted, path + skipped, size - skipped), problem);
}

/* Opening a pipe would wait for a writer, and a device could pass for a file without rules. */
static bool require_regular(const char *path, rfc3779_error **error)
{
    struct stat status;

    if (stat(path, &status) != 0)
        return fail_on(path, RFC3779_ERR_SYSTEM, strerror(errno), error);
    return S_ISREG(status.st_mode) ||
           fail_on(path, RFC3779_ERR_SYSTEM, "is not a regular file", error);
}

static bool read_rules(struct constraint *constraint, rfc3779_error **error)
{
    FILE *file = fopen(constraint->file, "re");
    rfc3779_error *cause = NULL;

    if (file == NULL)
        return fail_on(constraint->file, RFC3779_ERR_SYSTEM, strerror(errno), error);
    bool ok =
        constraint_rules_read(&constraint->rules, file, &cause) ||
        fail_on(constraint->file, rfc3779_error_code(cause), rfc3779_error_message(cause), error);

    rfc3779_error_free(cause);
    fclose(file);
    return ok;
}

/* If there are several files of that name, they must agree. */
static bool read_key_from(const char *path, struct public_key *out, rfc3779_error **error)
{
    struct public_key key;
    const char *problem = key_file_read(path, &key);

    if (problem == NULL && out->value == NULL) {
        *out = key;
        return true;
    }
    if (problem == NULL && ASN1_STRING_cmp(key.value, out->value) != 0)
        problem = "has another key than the other anchor of that name";
    public_key_clear(&key);
    return problem == NULL || fail_on(path, RFC3779_ERR_ARGUMENT, problem, error);
}

static bool read_key(const struct constraint *constraint, struct public_key *out,
                     rfc3779_error **error)
{
    char *path = strdup(constraint->file);
    bool ok = path != NULL || fail_memory(error);

    for (size_t i = 0; path != NULL && ok && key_file_endings[i] != NULL; i++) {
        stpcpy(strrchr(path, '.'), key_file_endings[i]);
        ok = lstat(path, &(struct stat){0}) != 0 ||
             (require_regular(path, error) && read_key_from(path, out, error));
    }
    free(path);
    return ok && (out->value != NULL ||
                  fail_on(constraint->file, RFC3779_ERR_ARGUMENT,
                          "has no anchor: no .tal, .cer or .pem of that name is beside it", error));
}

static bool add(struct constraints *constraints, const char *folder, const char *name,
                rfc3779_error **error)
{
    struct public_key *key = &constraints->keys->members[constraints->count].key;
    struct constraint *constraint = &constraints->each[constraints->count++];
    bool has_slash = folder[strlen(folder) - 1] == '/';

    constraint->file = malloc(strlen(folder) + strlen(name) + sizeof "/");
    if (constraint->file == NULL)
        return fail_memory(error);
    stpcpy(stpcpy(stpcpy(constraint->file, folder), has_slash ? "" : "/"), name);
    return require_regular(constraint->file, error) && read_rules(constraint, error) &&
           read_key(constraint, key, error);
}

/* Returns room for `count` constraints, or NULL if memory runs out. */
static struct constraints *constraints_new(size_t count)
{
    struct constraints *constraints =
        calloc(1, sizeof *constraints + count * sizeof(struct constraint));

    if (constraints == NULL)
        return NULL;
    constraints->references = 1;
    constraints->keys = key_ring_new(count);
    constraints->signatures = signature_cache_new();
    if (constraints->keys != NULL && constraints->signatures != NULL)
        return constraints;
    constraints_free(constraints);
    return NULL;
}

struct constraints *constraints_load(const char *folder, rfc3779_error **error)
{
    struct dirent **names = NULL;
    int count = constraints_folder_scan(folder, &names);
    struct constraints *constraints = NULL;

    if (count <= 0)
        fail_on(folder, RFC3779_ERR_ARGUMENT,
                count < 0 ? strerror(errno) : "has no file named *.constraints", error);
    else if ((constraints = constraints_new((size_t)count)) == NULL)
        fail_memory(error);
    for (int i = 0; i < count; i++) {
        if (constraints != NULL && !add(constraints, folder, names[i]->d_name, error)) {
            constraints_free(constraints);
            constraints = NULL;
        }
        free(names[i]);
    }
    free(names);
    if (constraints != NULL)
        key_ring_index(constraints->keys);
    return constraints;
}

void constraints_free(struct constraints *constraints)
{
    if (constraints == NULL || --constraints->references > 0)
        return;
    for (size_t i = 0; i < constraints->count; i++) {
        free(constraints->each[i].file);
        constraint_rules_clear(&constraints->each[i].rules);
    }
    key_ring_free(constraints->keys);
    signature_cache_free(constraints->signatures);
    free(constraints);
}

struct constraints_list *constraints_list_new(size_t most)
{
    struct constraints_list *list = calloc(1, sizeof *list + most * sizeof(struct constraints *));

    if (list != NULL)
        list->references = 1;
    return list;
}

void constraints_list_add(struct constraints_list *list, struct constraints *constraints)
{
    constraints->references++;
    list->each[list->count++] = constraints;
}

struct constraints_list *constraints_list_share(struct constraints_list *list)
{
    if (list != NULL)
        list->references++;
    return list;
}

void constraints_list_free(struct constraints_list *list)
{
    if (list == NULL || --list->references > 0)
        return;
    for (size_t i = 0; i < list->count; i++)
        constraints_free(list->each[i]);
    free(list);
}
