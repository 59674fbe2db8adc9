/* A Gaussian that stands in for the prior of the collapsed inputs, so that they can be integrated
 * out. It is exact for normal and smooth factors on linear inputs; the chain corrects the rest. Its
 * exponent is a sum of squared rows, each linear in a few steps. */
#ifndef IH_GAUSSIAN_PRIOR_H
#define IH_GAUSSIAN_PRIOR_H

#include "samplers/surrogate/columns.h"

/* level + sum of slope * step. The slots count the shared collapsed inputs, then the local ones. */
typedef struct {
    size_t count, slots[3];
    double level, slopes[3];
    const ih_roughness *roughness; /* whose weight multiplies its square, or NULL */
    const ih_scatter
        *scatter; /* whose common value is taken off, and whose sd divides it; or NULL */
} ih_prior_row;

typedef struct {
    ih_prior_row *rows;
    size_t count;
    size_t *inputs, slot_count;  /* the coordinate in each slot */
    size_t *others, other_count; /* the coordinates that are not collapsed */
    ih_prior rest;               /* their factors */
    ih_prior replaced;           /* the roughness and scatter factors that the rows stand for */
} ih_gaussian_prior;

ih_gaussian_prior ih_gaussian_prior_make(const ih_columns *columns, ih_pool *pool);

static inline double ih_prior_row_level(const ih_prior_row *self, const double *x)
{
    const ih_scatter *scatter = self->scatter;
    if (!scatter)
        return self->level;
    return self->level - (scatter->logarithmic ? log(x[scatter->common]) : x[scatter->common]);
}

/* What its square is multiplied by. */
static inline double ih_prior_row_weight(const ih_prior_row *self, const double *x)
{
    if (!self->roughness)
        return self->scatter ? pow(x[self->scatter->sd], -2) : 1;
    const double weight = ih_roughness_weight(self->roughness, x);
    /* For total variation, the Gaussian of the same variance. */
    return self->roughness->penalty == IH_SMOOTHNESS ? weight : weight * weight / 2;
}
/* The sum of the squared rows. NULL steps are zero. */
double ih_gaussian_prior_squares(const ih_gaussian_prior *self, const double *x,
                                 const double *steps);
/* The rest of the prior's log density, in the variables that the sampler steps in. */
double ih_gaussian_prior_rest(const ih_gaussian_prior *self, const ih_structure *structure,
                              const double *x);

#endif
