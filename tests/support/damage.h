/* Small random changes to an encoding, most of which keep it readable. */
#ifndef SUPPORT_DAMAGE_H
#define SUPPORT_DAMAGE_H

#include "support/random.h"

#include <stddef.h>

static inline void damage(unsigned char *der, size_t size, uint64_t *random)
{
    unsigned char *octet = &der[random_below(random, (uint32_t)size)];
    unsigned flipped = *octet ^ 1U << random_below(random, 8);

    *octet = (unsigned char)(unsigned[]){flipped, *octet + 1U, *octet - 1U, 0,
                                         255}[random_below(random, 5)];
}

#endif
