/* Where the further searches for modes start. */
#ifndef IH_STARTS_H
#define IH_STARTS_H

#include "samplers/search/gauss_newton.h"

/* IH_STARTS_DRAWN points from the prior, one after another. What a search refits is as in `base`.
 */
double *ih_prior_starts(const ih_structure *structure, const double *base, size_t round,
                        ih_pool *pool);

#endif
