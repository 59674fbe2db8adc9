/* A linear-Gaussian posterior in a basis that makes both a smoothness penalty and the rest of its
 * precision diagonal, so that the unknowns integrate out in O(n) for each weight of the penalty. */
#ifndef IH_DIAGONAL_H
#define IH_DIAGONAL_H

#include "samplers/methods/sampler.h"
#include "samplers/posterior/gaussian.h"

typedef struct {
    size_t n;
    double *basis;    /* row k is direction k */
    double *shift;    /* in that basis */
    double *stiff;    /* the penalty's share of each direction's precision... */
    double reference; /* ...when the weight has this value */
} ih_diagonal;

/* `form` is all but the penalty, and is overwritten. `penalised` may be NULL. False when the
 * posterior is improper. */
bool ih_diagonal_make(ih_diagonal *self, ih_quadratic form, const ih_roughness *penalised,
                      ih_pool *pool);

static inline double ih_diagonal_precision(const ih_diagonal *self, size_t k, double weight)
{
    return 1 - self->stiff[k] + self->stiff[k] * weight / self->reference;
}

/* The `exact` sampler's run when the noise's scale is unknown, beside one unknown weight. */
int ih_run_exact_scaled(const ih_target *target, const ih_settings *settings, ih_draws *draws,
                        ih_pool *pool, ih_error *error);

#endif
