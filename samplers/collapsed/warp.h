/* The function of one input in which the readings are nearest to linear: a Box-Cox transform of the
 * input plus a shift. Its power is 1 for a faint heat loss, and -1 for a conductivity. With a
 * shift, -1 levels off at both ends, as a face does between insulated and held. */
#ifndef IH_WARP_H
#define IH_WARP_H

#include "samplers/collapsed/structure.h"

typedef struct {
    double power, shift;
} ih_warp;

/* For input j between these values, with the others as in x. It takes up to five solves. */
ih_warp ih_warp_find(const ih_structure *structure, const double *x, size_t j, double low,
                     double high);

static inline double ih_warp_apply(ih_warp self, double origin, double value)
{
    if (self.power == 1)
        return value;
    const double ratio = (value + self.shift) / (origin + self.shift);
    return self.power == 0 ? log(ratio) : (pow(ratio, self.power) - 1) / self.power;
}

/* Beyond the warp's range, it gives a value near that end. */
double ih_warp_undo(ih_warp self, double origin, double warped);

#endif
