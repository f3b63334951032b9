#include "cli/lists/wording.h"

#include <string.h>

bool is_only_words(struct span span)
{
    struct tokenizer tokenizer = {.rest = span};
    struct item item;
    size_t count = 0;
    bool has_digits = false;

    for (; next_item(&tokenizer, &item); count++) {
        if (may_be_resource(&item) || (count == 0 && is_digit(item.text[0])))
            return false;
        has_digits = strpbrk(item.text, "0123456789") && !strcasestr(item.text, "v4") &&
                     !strcasestr(item.text, "v6") && !strchr(item.text, ' ');
    }
    /* One word with digits in it, such as A64496, is more likely a typing error than a title. */
    return count > 1 || (count == 1 && !has_digits);
}

static bool is_year(struct span number)
{
    return number.end - number.at == 4 && (take_text(&number, "20") || take_text(&number, "199"));
}

bool is_title(struct span span)
{
    static const char *const marks[] = {"AS", "ASN", "ASNs", "aut", "autonomous", "origin", NULL};
    bool may_have_year = !has_word(span, marks);
    struct tokenizer tokenizer = {.rest = span};

    if (!is_only_words(span))
        return false;
    for (struct item item; next_item(&tokenizer, &item);)
        for (struct span rest = span_of(item.text), word;
             !starts_like_date(item.text) && take_word(&rest, &word);)
            if (is_number(word) && !(may_have_year && is_year(word)))
                return false;
    return true;
}

bool is_range_header(struct span header)
{
    static const char *const words[] = {"to",  "from", "min",  "max",   "low",       "high",
                                        "len", "bits", "cidr", "hosts", "addresses", NULL};
    static const char *const stems[] = {
        "start",   "first",   "begin",      "end",       "last",   "stop",
        "mask",    "netmask", "subnetmask", "wildcard",  "length", "prefixlen",
        "masklen", "count",   "size",       "broadcast", NULL};

    for (struct span word; take_word(&header, &word);) {
        for (const char *const *stem = stems; *stem != NULL; stem++) {
            struct span rest = word;

            /* StartIP and EndAddress match, but Country and Endpoint do not. */
            if (take_text(&rest, *stem) &&
                (is_empty(rest) || is_one_of(rest, (const char *const[]){"ip", "as", "asn", "addr",
                                                                         "address", "gth", NULL})))
                return true;
        }
        if (is_one_of(word, words))
            return true;
    }
    return false;
}

/* These words also occur in descriptions, so they count only as a whole cell. */
static bool has_denying_cell(struct span line, char delimiter)
{
    static const char *const cells[] = {"drop",     "blocked", "exclude",   "excluded",
                                        "disallow", "revoked", "withdrawn", NULL};

    while (!is_empty(line)) {
        struct span cell = take_field(&line, delimiter);
        struct span word;
        struct span more;

        if (take_word(&cell, &word) && !take_word(&cell, &more) && is_one_of(word, cells))
            return true;
    }
    return false;
}

static bool says_deny(struct span line, char delimiter)
{
    static const char *const denying[] = {"deny", "denied", "denylist", "reject", "discard", NULL};
    static const char *const permitting[] = {"permit", "allow", NULL};

    /* A router's "no ip prefix-list" removes an entry. */
    if (delimiter == ' ' && take_text(&(struct span){line.at, line.end}, "no ") &&
        !is_only_words(line))
        return true;
    /* A title such as "Do not grant:" turns the list below it round. */
    if (has_word(line, (const char *const[]){"not", NULL}) && is_only_words(line) &&
        has_word(line,
                 (const char *const[]){"grant", "granted", "allow", "allowed", "permitted", NULL}))
        return true;
    /* A header may contain both words, as in "permit/deny". */
    return (has_word(line, denying) || has_denying_cell(line, delimiter)) &&
           !(has_word(line, permitting) && is_only_words(line));
}

bool check_wording(struct collector *collector, struct span line, char delimiter)
{
    static const char *const marks[] = {";", "!", "%", "--", "/*", "<!--", "REM ", NULL};
    struct span rest = line = trimmed(line);

    if (says_deny(line, delimiter))
        return list_refuse(collector, line.at,
                           "this line denies, and a list can only grant; take it out, and what "
                           "it excepts from other lines");
    if (delimiter != ',' && delimiter != ';' &&
        (take_text(&rest, "- ") || take_text(&rest, "+ ")) && !is_empty(rest))
        return list_refuse(
            collector, line.at,
            "this line starts with %c, as in YAML or a diff; give the resources alone", line.at[0]);
    for (const char *const *mark = marks; *mark != NULL; mark++) {
        struct span word;

        rest = line;
        if (**mark != delimiter && take_text(&rest, *mark) && !is_title(rest) &&
            take_word(&rest, &word))
            return list_refuse(collector, line.at,
                               "this line may be commented out; start it with # if it is, and "
                               "otherwise without \"%s\"",
                               *mark);
    }
    return true;
}
