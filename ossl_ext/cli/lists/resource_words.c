#include "cli/lists/resource_words.h"

#include "cli/lists/values.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Moves `rest` past its next run of `characters`, and stores that run without dots at its ends. */
static bool take_run(struct span *rest, const char *characters, struct span *run)
{
    while (!is_empty(*rest) && (*rest->at == '.' || strchr(characters, *rest->at) == NULL))
        rest->at++;
    run->at = rest->at;
    while (!is_empty(*rest) && strchr(characters, *rest->at) != NULL)
        rest->at++;
    for (run->end = rest->at; !is_empty(*run) && run->end[-1] == '.';)
        run->end--;
    return !is_empty(*run);
}

bool is_octets(struct span text)
{
    for (const char *at = text.at; at < text.end; at++)
        if ((at - text.at) % 3 == 2 ? *at != ':' : !isxdigit((unsigned char)*at))
            return false;
    return text.end - text.at > 2;
}

static bool has_address(struct span line)
{
    struct span run;

    for (struct span rest = line; take_run(&rest, DIGITS ".*", &run);)
        if (count_in(run, ".") == 3 && !has_text(run, ".."))
            return true;
    for (struct span rest = line; take_run(&rest, DIGITS "abcdefABCDEF:", &run);)
        if ((has_text(run, "::") || count_in(run, ":") >= 7) && !is_octets(run) &&
            (is_empty(rest) || !isalpha((unsigned char)*rest.at)))
            return true;
    return false;
}

static bool has_marked_number(struct span line)
{
    for (struct span word; take_run(&line, DIGITS LETTERS, &word);) {
        if (!take_text(&word, "ASN") && !take_text(&word, "AS") && !take_text(&word, "RDI"))
            continue;
        struct span after = {word.at, line.end};

        if ((take_text(&after, "-") || !is_empty(word)) && take_digits(&after))
            return true;
    }
    return false;
}

bool has_evident_resource(struct span line)
{
    return has_address(line) || has_marked_number(line) || has_text(line, ":inherit") ||
           has_text(line, ": inherit");
}

/* Each 9 in a shape stands for any digit. */
static bool is_date_or_time(struct span word)
{
    static const char *const shapes[] = {"9999-99-99", "99.99.9999", "99:99", "99:99:99", NULL};
    char shape[sizeof "9999-99-99"] = "";

    if (word.end - word.at >= (ptrdiff_t)sizeof shape)
        return false;
    for (const char *at = word.at; at < word.end; at++)
        shape[at - word.at] = *(is_digit(*at) ? "9" : at);
    return is_one_of(span_of(shape), shapes);
}

/* The digits in 3com and in 1.pem are part of a name. */
static bool starts_with_number(struct span word)
{
    while (take_text(&word, "-"))
        continue;
    if (!take_digits(&word))
        return false;
    take_text(&word, ".");
    return is_empty(word) || !isalpha((unsigned char)*word.at);
}

bool could_name_resource(struct span line)
{
    for (struct span rest = line, word; take_run(&rest, DIGITS LETTERS ".-:", &word);)
        for (bool is_date = is_date_or_time(word); !is_date && !is_empty(word);)
            if (starts_with_number(take_field(&word, ':')))
                return true;
    return has_evident_resource(line);
}

/* Mistyped resources count too, and so do words that would change the meaning of the list. */
bool may_be_resource(const struct item *item)
{
    const char *text = item->text;
    const char *slash = strchr(text, '/');

    if (strcasestr(text, "inherit") || strcasestr(text, "SAFI") || strcasecmp(text, "RDI") == 0 ||
        strncasecmp(text, "RDI:", 4) == 0 || strcasecmp(text, "RDIs") == 0)
        return true;
    if (item->kind == ITEM_LABELLED_NUMBER)
        return is_digit(text[strspn(text, "ASNRDIasnrdi:.- ")]);
    if (item->kind != ITEM_ADDRESS && item->kind != ITEM_BLOCK)
        return false;
    return is_resource(text) || count_in(span_of(text), ".") > 2 || strstr(text, "::") != NULL ||
           (slash != NULL && is_digit(slash[1]) && strpbrk(text, ".:") != NULL);
}

bool names_resource(struct span span)
{
    struct tokenizer tokenizer = {.rest = span};

    for (struct item item; next_item(&tokenizer, &item);)
        if (may_be_resource(&item))
            return true;
    return false;
}

bool starts_like_date(const char *text)
{
    const char *mark = text + strspn(text, DIGITS);

    return mark > text && (*mark == ':' || (*mark != '\0' && strchr("-./", *mark) &&
                                            count_in(span_of(mark), (char[]){*mark, '\0'}) >= 2));
}
