#include "cli/input/list_or_cert.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/lists/harmless_lines.h"
#include "cli/objects/load.h"
#include "cli/objects/pem.h"

#include <string.h>

/* Takes ownership of `problem`. */
static void refuse_document(struct document *document, char *problem)
{
    document_drop_objects(document);
    free(document->problem);
    document->problem = problem;
    document->content = CONTENT_DAMAGED;
}

static bool starts_pem_block(struct span line)
{
    return take_text(&line, PEM_BEGIN);
}

/*
 * Krill's JSON and the remarks of whois objects quote PEM in a form that cannot be decoded. Such a
 * file can only be read as a list. So can a geofeed, whose signature is not PEM.
 */
static bool is_only_a_list(const struct document *document)
{
    return strstr(document->text, PEM_BEGIN) == NULL ||
           (document->content != CONTENT_OBJECTS && !any_line(document->text, starts_pem_block));
}

static bool is_same_set(const rfc3779_set *a, const rfc3779_set *b)
{
    char *texts[] = {or_exit(rfc3779_set_to_text(a, NULL)), or_exit(rfc3779_set_to_text(b, NULL))};
    bool is_same = strcmp(texts[0], texts[1]) == 0;

    free(texts[0]);
    free(texts[1]);
    return is_same;
}

/* An object with invalid extensions is rejected later, and with a better message. */
static bool agrees(const rfc3779_set *list, const struct object *object)
{
    rfc3779_error *error = NULL;
    rfc3779_set *claims = object_claims(object, &error);
    bool ok = claims == NULL || (list != NULL && is_same_set(list, claims));

    rfc3779_set_free(claims);
    rfc3779_error_free(error);
    return ok;
}

/* In a bundle, each text describes the next object, so the search goes on from the last match. */
static bool agrees_with_any(const struct document *document, const rfc3779_set *list, size_t *match)
{
    for (size_t tried = 0; tried < document->count; tried++) {
        if (agrees(list, &document->objects[*match]))
            return true;
        *match = (*match + 1) % document->count;
    }
    return false;
}

/* Returns the first line that is not known to be harmless, or NULL if there is none. */
static const char *first_doubtful_line(const char *text)
{
    struct line_context context = {0};

    for (struct span line; next_line(&text, &line);)
        if (!is_harmless_line(&context, line))
            return line.at;
    return NULL;
}

/* Returns NULL if the text is harmless or is an object's own list, and otherwise where it fails. */
static const char *find_conflict(const struct document *document, struct span between,
                                 const struct columns *columns, size_t *match)
{
    char *text = text_new("%.*s", SPAN(between));
    struct list_result list = list_read(text, columns);
    const char *doubtful = list.set != NULL ? trimmed(span_of(text)).at : first_doubtful_line(text);
    const char *conflict = doubtful == NULL || agrees_with_any(document, list.set, match)
                               ? NULL
                               : between.at + (doubtful - text);

    list_result_clear(&list);
    free(text);
    return conflict;
}

static void check_text_around_blocks(struct document *document, const struct columns *columns)
{
    size_t match = 0;

    for (const char *rest = document->text; *rest != '\0';) {
        struct pem_block block;
        bool has_block = pem_find_block(rest, &block);
        struct span text = has_block ? (struct span){rest, block.start} : span_of(rest);
        const char *conflict =
            is_empty(trimmed(text)) ? NULL : find_conflict(document, text, columns, &match);

        if (conflict != NULL) {
            refuse_document(
                document,
                text_new("holds a PEM certificate or request, and the text from line %zu may name "
                         "other resources; remove either the PEM block or that text",
                         1 + count_in((struct span){document->text, conflict}, "\n")));
            return;
        }
        rest = has_block ? block.end : text.end;
    }
}

rfc3779_set *source_list(struct document *document, const char *path, const struct columns *columns)
{
    if (document->text == NULL)
        return NULL;
    if (!is_only_a_list(document)) {
        if (document->content == CONTENT_OBJECTS)
            check_text_around_blocks(document, columns);
        return NULL;
    }
    struct list_result list = list_read(document->text, columns);
    rfc3779_set *set = list.set;

    for (size_t i = 0; i < list.note_count; i++)
        complain("%s: note: %s", path, list.notes[i]);
    if (set == NULL)
        refuse_document(document, text_new("%s", list.problem));
    list.set = NULL;
    list_result_clear(&list);
    return set;
}

static rfc3779_set *from_only_object(const struct document *document, const char *path)
{
    rfc3779_error *error = NULL;
    rfc3779_set *set = NULL;

    if (document->content == CONTENT_UNKNOWN && !document->too_large)
        complain("%s: is neither a certificate nor a list in UTF-8 or UTF-16", path);
    else if (document->content != CONTENT_OBJECTS)
        complain("%s: %s", path, document->problem);
    else if (document->count > 1)
        complain("%s: holds %zu certificates or requests; give one", path, document->count);
    else if ((set = object_claims(&document->objects[0], &error)) == NULL)
        complain("%s: %s", path, rfc3779_error_message(error));
    rfc3779_error_free(error);
    return set;
}

rfc3779_set *source_resources(const char *path, const struct columns *columns)
{
    struct document document;

    document_load(&document, path);
    rfc3779_set *set = source_list(&document, path, columns);

    if (set == NULL)
        set = from_only_object(&document, path);
    document_clear(&document);
    return set;
}
