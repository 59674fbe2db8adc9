/* The walk's free coordinates. Most are the coordinate itself, or its logarithm. A slow part's
 * ridges and plateaus are straightened further: its sd gives way to what it gains in one row, over
 * the white sd, and the white sd to the sd of the filter's innovations. Those are shears, of
 * Jacobian 1.
 */
#ifndef IH_FREE_H
#define IH_FREE_H

#include "samplers/surrogate/conditional.h"

void ih_surrogate_to_free(const ih_surrogate *self, const double *x, double *z);
/* Sets the coordinates of x that are not collapsed. */
void ih_surrogate_from_free(const ih_surrogate *self, const double *z, double *x);

#endif
