/* Families as numbers that sort in the order of the encoding (RFC 3779 2.2.3.3, 3.2.3.1). */
#ifndef CORE_FAMILY_H
#define CORE_FAMILY_H

#include <rfc3779/base.h>

/* For addresses: the AFI, one bit that says whether there is a SAFI, and the SAFI. */
typedef uint32_t family_id;

enum {
    AFI_IPV4 = 1,
    AFI_IPV6 = 2,
    NO_SAFI = -1,

    FAMILY_HAS_SAFI = 0x100,
    FAMILY_AFI_SHIFT = 9,
    FAMILY_IPV4 = AFI_IPV4 << FAMILY_AFI_SHIFT,
    FAMILY_IPV6 = AFI_IPV6 << FAMILY_AFI_SHIFT,
    FAMILY_AS = 0x10000 << FAMILY_AFI_SHIFT,
    FAMILY_RDI = FAMILY_AS + 1
};

static inline family_id family_of(unsigned afi, int safi)
{
    return afi << FAMILY_AFI_SHIFT | (safi == NO_SAFI ? 0 : FAMILY_HAS_SAFI | (unsigned)safi);
}

static inline rfc3779_kind family_kind(family_id family)
{
    return family < FAMILY_AS ? RFC3779_IP : RFC3779_AS;
}

static inline unsigned family_afi(family_id family)
{
    return family < FAMILY_AS ? family >> FAMILY_AFI_SHIFT : 0;
}

static inline int family_safi(family_id family)
{
    return family & FAMILY_HAS_SAFI ? (int)(family & 0xff) : NO_SAFI;
}

static inline bool family_has_unknown_afi(family_id family)
{
    return family < FAMILY_AS && family_afi(family) != AFI_IPV4 && family_afi(family) != AFI_IPV6;
}

/* The width of an unknown AFI is unknown, so it gets all the bits there are. */
static inline unsigned family_width(family_id family)
{
    return family >= FAMILY_AS || family_afi(family) == AFI_IPV4 ? 32 : 128;
}

#endif
