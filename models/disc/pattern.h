/* How a source's heat, or a sensor's sensitivity, is spread over the radius. Each sums to 1. */
#ifndef IH_DISC_PATTERN_H
#define IH_DISC_PATTERN_H

#include "common/pool.h"
#include "models/disc/disc.h"
#include "models/elementary.h"

/* Its Hankel transform at the wavenumber l is
 *     exp(-(l blur)^2 / 8) * the sum of sizes[i] J_order(l radii[i]) / l^order.
 * Order 0 is a circle, which the blur makes a Gaussian spot. Order 1 is made of level bands, and
 * has a term for each edge. */
typedef struct {
    int order;
    size_t count;
    double *radii, *sizes; /* outwards */
    double blur;
} ih_pattern;

ih_pattern ih_pattern_of_source(const ih_disc_source *source, ih_pool *pool);
ih_pattern ih_pattern_of_circle(double radius, ih_pool *pool);
/* The mean within that radius. */
ih_pattern ih_pattern_of_spot(double radius, ih_pool *pool);

/* At ascending, positive wavenumbers. */
double *ih_pattern_transform(const ih_pattern *self, size_t count, const double *wavenumbers,
                             ih_pool *pool);

typedef struct {
    const double *j0, *j1;
} ih_bessels;

/* At ascending, positive x, by the same series as the transforms. */
ih_bessels ih_bessels_at(size_t count, const double *x, ih_pool *pool);

/* The Hankel function J + i Y of order 0 or 1 is sqrt(2 / (pi x)) modulus e^(i phase). These are
 * the series in 1 / x of the two (DLMF 10.18.17 and 18): good to 1e-7 from x = 12, and to 1e-3
 * from 3. */
IH_INLINE double ih_hankel_modulus(int order, double inverse)
{
    const double y = inverse * inverse;
    return order ? 1 + y * (3.0 / 16 + y * (-99.0 / 512 + y * (6597.0 / 8192)))
                 : 1 + y * (-1.0 / 16 + y * (53.0 / 512 + y * (-4447.0 / 8192)));
}

IH_INLINE double ih_hankel_phase(int order, double x, double inverse)
{
    const double y = inverse * inverse;
    return order ? x - 3 * M_PI_4 + inverse * (3.0 / 8 + y * (-21.0 / 128 + y * (1899.0 / 5120)))
                 : x - M_PI_4 + inverse * (-1.0 / 8 + y * (25.0 / 384 + y * (-1073.0 / 5120)));
}

#endif
