/* This uses only the public interface, so that the command can share it. */
#include "core/safi.h"

#include <stdio.h>
#include <string.h>

/* A message names no more entries than this. */
enum {
    MOST_EXAMINED = 20
};

/* Whether a set would have the entry before an address of `wanted` that had this SAFI. */
static bool comes_before(const rfc3779_entry *entry, const rfc3779_entry *wanted, int safi)
{
    if (entry->kind != RFC3779_IP)
        return false;
    if (entry->afi != wanted->afi)
        return entry->afi < wanted->afi;
    if (entry->safi != safi)
        return entry->safi < safi;
    return entry->inherit || memcmp(entry->max, wanted->min, sizeof entry->max) < 0;
}

/* Stores the first entry that does not come before. Returns false unless it has the wanted AFI. */
static bool find_from(const rfc3779_set *held, const rfc3779_entry *wanted, int safi,
                      rfc3779_entry *found)
{
    size_t from = 0;

    for (size_t to = rfc3779_set_count(held); from < to;) {
        size_t middle = from + (to - from) / 2;

        if (rfc3779_set_get(held, middle, found) && comes_before(found, wanted, safi))
            from = middle + 1;
        else
            to = middle;
    }
    return rfc3779_set_get(held, from, found) && found->kind == RFC3779_IP &&
           found->afi == wanted->afi;
}

static bool overlaps_under_other_safi(const rfc3779_set *held, const rfc3779_entry *wanted,
                                      rfc3779_entry *found)
{
    for (int safi = -1; find_from(held, wanted, safi, found);) {
        if (found->safi == safi && safi != wanted->safi &&
            memcmp(found->min, wanted->max, sizeof found->min) <= 0)
            return true;
        safi = found->safi > safi ? found->safi : safi + 1;
    }
    return false;
}

const char *safi_remark(char out[SAFI_REMARK_SIZE], const rfc3779_set *held,
                        const rfc3779_set *missing)
{
    rfc3779_entry wanted;
    rfc3779_entry found;

    out[0] = '\0';
    for (size_t i = 0; out[0] == '\0' && i < MOST_EXAMINED && rfc3779_set_get(missing, i, &wanted);
         i++)
        if (wanted.kind == RFC3779_IP && !wanted.inherit &&
            overlaps_under_other_safi(held, &wanted, &found))
            snprintf(out, SAFI_REMARK_SIZE,
                     "; %s does not count as %s, because a SAFI makes a separate family",
                     found.label, wanted.label);
    return out;
}
