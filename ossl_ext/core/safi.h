/* What we say of SAFIs. */
#ifndef CORE_SAFI_H
#define CORE_SAFI_H

#include <rfc3779/set.h>

#include <stddef.h>

struct safi_name {
    int safi;
    const char *name; /* NULL after the last */
};

/* The SAFIs that OpenSSL prints by name. We print the same, and the command reads them back. */
static inline const struct safi_name *safi_names(void)
{
    static const struct safi_name names[] = {
        {1, "Unicast"}, {2, "Multicast"}, {3, "Unicast/Multicast"},  {4, "MPLS"}, {64, "Tunnel"},
        {65, "VPLS"},   {66, "BGP MDT"},  {128, "MPLS-labeled VPN"}, {0, NULL}};

    return names;
}

enum {
    SAFI_REMARK_SIZE = 128
};

/*
 * For the end of a refusal: if `held` has addresses of `missing` under another SAFI, a clause that
 * says so, and otherwise an empty text. Returns `out`.
 */
const char *safi_remark(char out[SAFI_REMARK_SIZE], const rfc3779_set *held,
                        const rfc3779_set *missing);

#endif
