#include "core/constraint_rules.h"

#include "core/buffer.h"
#include "core/error.h"
#include "core/parse.h"
#include "core/set.h"

#include <errno.h>
#include <stdlib.h>

enum {
    ALLOW,
    DENY
};

static bool scan_verb(struct span *text, const char *verb)
{
    struct span rest = *text;

    if (!scan_word(&rest, verb) || rest.at == rest.end || !is_blank(rest.at[0]))
        return false;
    *text = span_trim(rest);
    return true;
}

/*
 * Whether the item is a bare prefix, range or number. Labels and "inherit" would mean nothing here.
 */
static bool is_plain(struct span item)
{
    for (scan_word(&item, "as"); item.at < item.end; item.at++)
        if (digit_value(item.at[0]) == 16 &&
            (item.at[0] == '\0' || strchr(".:/- \tSs", item.at[0]) == NULL))
            return false;
    return true;
}

static bool read_line(struct parser parsers[2], struct span line, rfc3779_error **error)
{
    const char *comment = span_find(line, '#');
    char quoted[QUOTED_SIZE];

    line.end = comment != NULL ? comment : line.end;
    struct span item = line = span_trim(line);
    bool allows = scan_verb(&item, "allow");

    if (line.at == line.end)
        return true;
    if ((allows || scan_verb(&item, "deny")) && is_plain(item))
        return parse_item(&parsers[allows ? ALLOW : DENY], item, 0, error);
    return FAIL(error, RFC3779_ERR_SYNTAX,
                "\"%s\" is not allow or deny and then one prefix, range or AS number",
                quote(quoted, line.at, span_size(line)));
}

/* Returns the next line, and moves `text` to its end. */
static struct span next_line(struct span *text)
{
    struct span line = {text->at, text->at};

    while (line.end < text->end && *line.end != '\n' && *line.end != '\r')
        line.end++;
    text->at = line.end;
    return line;
}

/* Returns how many lines end here. Beside an LF, as in a terminal's CR CR LF, no CR counts. */
static size_t scan_line_ends(struct span *text)
{
    const char *start = text->at;
    size_t feeds = 0;

    while (text->at < text->end && (*text->at == '\n' || *text->at == '\r'))
        feeds += *text->at++ == '\n';
    return feeds > 0 ? feeds : (size_t)(text->at - start);
}

static bool read_lines(struct parser parsers[2], struct span text, rfc3779_error **error)
{
    rfc3779_error *cause = NULL;
    char place[32];

    if (span_find(text, '\0') != NULL || scan_word(&text, "\xff\xfe") ||
        scan_word(&text, "\xfe\xff"))
        return FAIL(error, RFC3779_ERR_SYNTAX, "is UTF-16 or not text; save it as UTF-8");
    text.at += byte_order_mark_size(text.at);
    for (size_t number = 1; text.at < text.end; number += scan_line_ends(&text)) {
        if (!read_line(parsers, next_line(&text), &cause)) {
            snprintf(place, sizeof place, "line %zu", number);
            return fail_with(error, error_prefix(place, cause));
        }
    }
    return true;
}

static bool read_file(struct parser parsers[2], FILE *file, rfc3779_error **error)
{
    struct buffer buffer = {0};
    char block[4096];

    for (size_t size; buffer.size <= RFC3779_MAX_TEXT &&
                      (size = fread(block, 1, sizeof block, file)) > 0 && !buffer.failed;)
        buffer_append(&buffer, block, size);
    int problem = ferror(file) ? errno : buffer.size > RFC3779_MAX_TEXT ? EFBIG : 0;
    size_t size = buffer.size;
    char *text = buffer_finish(&buffer, error);
    bool ok = text != NULL &&
              (problem == 0 || FAIL(error, RFC3779_ERR_SYSTEM, "%s", strerror(problem))) &&
              read_lines(parsers, (struct span){text, text + size}, error);

    free(text);
    return ok;
}

bool constraint_rules_read(struct constraint_rules *rules, FILE *file, rfc3779_error **error)
{
    struct parser parsers[2] = {0};

    *rules = (struct constraint_rules){0};
    if (read_file(parsers, file, error))
        rules->allowed = builder_finish(&parsers[ALLOW].builder, error);
    if (rules->allowed != NULL)
        rules->denied = builder_finish(&parsers[DENY].builder, error);
    builder_discard(&parsers[ALLOW].builder);
    builder_discard(&parsers[DENY].builder);
    return rules->denied != NULL;
}

void constraint_rules_clear(struct constraint_rules *rules)
{
    rfc3779_set_free(rules->allowed);
    rfc3779_set_free(rules->denied);
}

/* As in rpki-client, allowing some IPv6 rules out all IPv4 that is not allowed too. */
static bool has_kind(const rfc3779_set *set, rfc3779_kind kind)
{
    return set->count > 0 &&
           family_kind(set->families[kind == RFC3779_IP ? 0 : set->count - 1].id) == kind;
}

static void add_permitted(rfc3779_set **out, const struct constraint_rules *rules,
                          const struct family *family)
{
    rfc3779_kind kind = family_kind(family->id);
    family_id plain = kind == RFC3779_IP ? family_of(family_afi(family->id), NO_SAFI) : family->id;
    const struct family *allowed = set_find(rules->allowed, plain);
    const struct family *denied = set_find(rules->denied, plain);

    if (allowed == NULL && has_kind(rules->allowed, kind))
        return;
    if (allowed == NULL && denied == NULL) {
        set_add_shared(out, family);
        return;
    }
    struct list *list = allowed != NULL ? list_intersection(family->list, allowed->list) : NULL;

    if (denied != NULL && (allowed == NULL || list != NULL)) {
        struct list *rest = list_difference(list != NULL ? list : family->list, denied->list);

        list_free(list);
        list = rest;
    }
    set_add_list(out, family->id, list);
}

rfc3779_set *constraint_rules_permitted(const struct constraint_rules *rules,
                                        const rfc3779_set *set)
{
    rfc3779_set *out = set_empty();

    for (size_t i = 0; i < set->count; i++)
        if (set->families[i].list != NULL)
            add_permitted(&out, rules, &set->families[i]);
    return out;
}
