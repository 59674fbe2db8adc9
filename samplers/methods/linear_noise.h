/* Lets a Gibbs sampler of a linear model draw the noise's coordinates, when they change more than
 * the likelihood's scale: a slow part, or several unknown sds. */
#ifndef IH_LINEAR_NOISE_H
#define IH_LINEAR_NOISE_H

#include "samplers/posterior/gaussian.h"
#include "samplers/surrogate/grams.h"

typedef struct {
    ih_columns columns; /* at the posterior's mode, where chains start */
    ih_grams *grams;
} ih_linear_noise;

bool ih_is_linear(const ih_forward *forward);
/* False when no mode is found; else release it with ih_grams_free. */
bool ih_linear_noise_make(ih_linear_noise *self, const ih_target *target,
                          const ih_settings *settings, ih_pool *pool);
/* Draws the noise's coordinates in x given the inputs, and sets `data` to the likelihood then. */
void ih_linear_noise_draw(const ih_linear_noise *self, double *x, ih_random *random,
                          ih_quadratic *data);

#endif
