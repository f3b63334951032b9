#include "cli/base/times.h"

#include "cli/base/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

static const char digits[] = "0123456789";

/* Reads the number of `size` digits that follows `lead`, if it is there. */
static bool take_number(const char **text, const char *lead, size_t size, int *out)
{
    const char *at = *text;

    if (lead[0] != '\0' && (*at == '\0' || strchr(lead, *at++) == NULL))
        return false;
    if (strspn(at, digits) < size)
        return false;
    for (*out = 0; size > 0; size--)
        *out = 10 * *out + (*at++ - '0');
    *text = at;
    return true;
}

/* Reads the time zone, in minutes east of UTC. Returns false if any other text is left. */
static bool take_zone(const char *text, int *offset)
{
    int sign = *text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;

    if (!take_number(&text, "+-", 2, &hours))
        text += *text == 'Z' || *text == 'z';
    else if (!take_number(&text, ":", 2, &minutes))
        take_number(&text, "", 2, &minutes);
    *offset = sign * (60 * hours + minutes);
    return *text == '\0' && hours < 24 && minutes < 60;
}

static bool from_iso(const char *text, time_t *out)
{
    struct tm given = {0};
    int offset;

    if (!take_number(&text, "", 4, &given.tm_year) || !take_number(&text, "-", 2, &given.tm_mon) ||
        !take_number(&text, "-", 2, &given.tm_mday))
        return false;
    if (take_number(&text, "Tt ", 2, &given.tm_hour) && take_number(&text, ":", 2, &given.tm_min) &&
        take_number(&text, ":", 2, &given.tm_sec) && (*text == '.' || *text == ','))
        text += 1 + strspn(text + 1, digits);
    given.tm_year -= 1900;
    given.tm_mon--;
    struct tm normal = given; /* timegm() turns 30 February into a day in March */

    if (!take_zone(text, &offset))
        return false;
    *out = timegm(&normal) - (time_t)60 * offset;
    return normal.tm_mon == given.tm_mon && normal.tm_mday == given.tm_mday &&
           normal.tm_hour == given.tm_hour && normal.tm_min == given.tm_min;
}

bool time_from_text(const char *text, time_t *out)
{
    char *end;

    errno = 0;
    intmax_t seconds = strtoimax(text, &end, 10);

    *out = (time_t)seconds;
    return end > text && *end == '\0' ? errno == 0 && *out == seconds : from_iso(text, out);
}

/* A year has four digits there (RFC 5280 4.1.2.5). */
bool is_certificate_time(time_t time)
{
    struct tm parts;

    return gmtime_r(&time, &parts) != NULL && parts.tm_year >= -1900 &&
           parts.tm_year <= 9999 - 1900;
}

char *time_text(const ASN1_TIME *time)
{
    struct tm parts;
    char text[32] = "an unreadable date";

    if (time != NULL && ASN1_TIME_to_tm(time, &parts))
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return text_new("%s", text);
}
