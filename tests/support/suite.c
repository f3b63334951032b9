#include "support/suite.h"

#include <stdio.h>

void assert_set(const rfc3779_set *set, const char *text)
{
    char *actual = rfc3779_set_to_text(set, NULL);

    ck_assert_msg(actual != NULL, "no set where \"%s\" was expected", text);
    ck_assert_str_eq(actual, text);
    free(actual);
}

void assert_set_and_free(rfc3779_set *set, const char *text)
{
    assert_set(set, text);
    rfc3779_set_free(set);
}

void assert_error(rfc3779_error *error, rfc3779_code code, const char *part)
{
    assert_says(rfc3779_error_message(error), part);
    ck_assert_int_eq(rfc3779_error_code(error), code);
    rfc3779_error_free(error);
}

bool read_row(const char *table, int index, struct row *row)
{
    snprintf(row->line, sizeof row->line, "%s/%s", getenv("RFC3779_CASES"), table);
    FILE *file = fopen(row->line, "r");
    char *rest = row->line;

    NEED(file != NULL);
    for (int line = -1; line <= index && rest != NULL; line++)
        rest = fgets(row->line, sizeof row->line, file);
    fclose(file);
    if (rest == NULL)
        return false;
    for (int i = 0; i < COUNT(row->column); i++)
        row->column[i] = rest != NULL ? strsep(&rest, "\t\n") : "";
    return true;
}

int count_rows(const char *table)
{
    struct row row;
    int count = 0;

    while (read_row(table, count, &row))
        count++;
    NEED(count > 0);
    return count;
}

char *hex_of(const rfc3779_set *set, rfc3779_kind kind)
{
    size_t size;
    unsigned char *der = rfc3779_set_to_der(set, kind, &size, NULL);

    NEED(der != NULL);
    char *hex = to_hex(der, size);

    free(der);
    return hex;
}

rfc3779_set *set_from_hex(rfc3779_kind kind, const char *hex, unsigned flags, rfc3779_error **error)
{
    size_t size;
    unsigned char *der = from_hex(hex, &size);
    rfc3779_set *set = rfc3779_set_from_der(kind, der, size, flags, error);

    free(der);
    return set;
}
