/* A smooth curve through the rows of a column, as the chords that a model takes. */
#ifndef IH_CURVE_H
#define IH_CURVE_H

#include "common/pool.h"
#include "models/profile.h"

/* The curve through the knots of `rows`, of which no more than two share a place. Its jumps and its
 * ends are kept exactly; other knots move a little, so that the chords have the curve's area. */
ih_profile ih_curve_through(const ih_profile *rows, ih_pool *pool);
/* The sd of what no curve can follow, from a median so that a few corners do not count. */
double ih_noise_of_rows(const ih_profile *rows);

#endif
