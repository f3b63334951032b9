/* Times as people write and read them. */
#ifndef CLI_BASE_TIMES_H
#define CLI_BASE_TIMES_H

#include <openssl/asn1.h>

#include <stdbool.h>
#include <time.h>

/*
 * Reads seconds since 1970, or an ISO 8601 date or time, which is in UTC unless it has an offset.
 */
bool time_from_text(const char *text, time_t *out);

/* Returns a text such as "2026-12-20T10:30:00Z". The caller frees the result. */
char *time_text(const ASN1_TIME *time);

/* Whether a certificate could have this time as a date, so that the two can be compared. */
bool is_certificate_time(time_t time);

#endif
