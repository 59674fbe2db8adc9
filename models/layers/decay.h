/* What an interval does to a vector of modes, and to a level and a ramp that drive them. */
#ifndef IH_LAYERS_DECAY_H
#define IH_LAYERS_DECAY_H

#include "models/layers/element.h"

#include <math.h>

/* With z = rate x length: e^-z, (1 - e^-z) / z and (1 - level) / z. */
typedef struct {
    ih_nodal decay, level, ramp;
} ih_decay;

/* (e^-z - 1 + z) / z^2 to rounding, for |z| < 0.35. */
IH_INLINE void ih_ramp_series(const ih_nodal *z, ih_nodal *sum)
{
    static const double terms[] = {1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800,
                                   1.0 / 362880,     1.0 / 40320,     1.0 / 5040,     1.0 / 720,
                                   1.0 / 120,        1.0 / 24,        1.0 / 6,        1.0 / 2};
    *sum = (ih_nodal){0};
#pragma GCC unroll 12
    for (size_t i = 0; i < IH_LENGTH(terms); i++)
        *sum = terms[i] - *z * *sum;
}

/* e^-z = 2^-n e^-r with r small; where n is 0, the series also gives what would cancel. */
IH_INLINE void ih_decay_over(const ih_nodal *rates, double length, ih_decay *found)
{
    const double rounder = 0x1.8p52; /* adding it leaves the nearest integer in the low bits */
    const ih_nodal z = *rates * length, most = (ih_nodal){0} + 80;
    const ih_nodal bounded = IH_CHOOSE(IH_NEGATIVE(z - most), z, most);
    const ih_nodal rounded = bounded * M_LOG2E + rounder, n = rounded - rounder;
    const ih_nodal r = bounded - n * M_LN2;
    ih_nodal ramp;
    ih_ramp_series(&r, &ramp);
    const ih_nodal level = 1 - r * ramp;
    found->decay = (1 - r * level) * (ih_nodal)((1023 - ((ih_nodal_bits)rounded & 255)) << 52);
    const ih_nodal_bits small = IH_NEGATIVE(n - 0.5);
    const ih_nodal inverse = 1 / IH_CHOOSE(small, most, z);
    found->level = IH_CHOOSE(small, level, (1 - found->decay) * inverse);
    found->ramp = IH_CHOOSE(small, ramp, (1 - found->level) * inverse);
}

#endif
