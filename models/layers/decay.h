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
IH_INLINE double ih_ramp_series(double z)
{
    static const double terms[] = {1.0 / 2,        1.0 / 6,         1.0 / 24,
                                   1.0 / 120,      1.0 / 720,       1.0 / 5040,
                                   1.0 / 40320,    1.0 / 362880,    1.0 / 3628800,
                                   1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
    const double square = z * z;
    double sum = 0;
    /* Four terms at a time, so that few steps wait for one another. */
#pragma GCC unroll 3
    for (size_t i = IH_LENGTH(terms); i > 0; i -= 4)
        sum = square * square * sum +
              (terms[i - 4] - z * terms[i - 3] + square * (terms[i - 2] - z * terms[i - 1]));
    return sum;
}

typedef union {
    double value;
    uint64_t bits;
} ih_double_bits;

/* `below` where the test is negative. GCC does not vectorise a branch on doubles. */
IH_INLINE double ih_by_sign(double test, double below, double otherwise)
{
    const uint64_t mask = -((ih_double_bits){test}.bits >> 63);
    return (ih_double_bits){.bits = (mask & (ih_double_bits){below}.bits) |
                                    (~mask & (ih_double_bits){otherwise}.bits)}
        .value;
}

/* e^-z = 2^-n e^-r with r small; where n is 0, the series also gives what would cancel. */
IH_INLINE void ih_decay_over(const ih_nodal *rates, double length, ih_decay *found)
{
    const double rounder = 0x1.8p52; /* adding it leaves the nearest integer in the low bits */
    const double most = 80;
    IH_EACH_LANE (l) {
        const double z = IH_LANES(rates)[l] * length, bounded = ih_by_sign(z - most, z, most);
        const ih_double_bits rounded = {bounded * M_LOG2E + rounder},
                             power = {.bits = (1023 - (rounded.bits & 255)) << 52};
        const double n = rounded.value - rounder, r = bounded - n * M_LN2, ramp = ih_ramp_series(r),
                     level = 1 - r * ramp, decay = (1 - r * level) * power.value,
                     inverse = 1 / ih_by_sign(n - 0.5, most, z),
                     mean = ih_by_sign(n - 0.5, level, (1 - decay) * inverse);
        IH_LANES(&found->decay)[l] = decay;
        IH_LANES(&found->level)[l] = mean;
        IH_LANES(&found->ramp)[l] = ih_by_sign(n - 0.5, ramp, (1 - mean) * inverse);
    }
}

#endif
