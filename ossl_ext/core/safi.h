/* The SAFIs that OpenSSL prints by name. We print the same, and the command reads them back. */
#ifndef CORE_SAFI_H
#define CORE_SAFI_H

#include <stddef.h>

struct safi_name {
    int safi;
    const char *name; /* NULL after the last */
};

static inline const struct safi_name *safi_names(void)
{
    static const struct safi_name names[] = {
        {1, "Unicast"}, {2, "Multicast"}, {3, "Unicast/Multicast"},  {4, "MPLS"}, {64, "Tunnel"},
        {65, "VPLS"},   {66, "BGP MDT"},  {128, "MPLS-labeled VPN"}, {0, NULL}};

    return names;
}

#endif
