/* An independence proposal: a mixture of Student-t densities, in coordinates that are already
 * white. Its parts follow the plateaus and funnels that the noise's coordinates have. */
#ifndef IH_BLEND_H
#define IH_BLEND_H

#include "common/random.h"
#include "samplers/methods/shape.h"

enum { IH_BLEND_LIMIT = 7 };

/* The first part is the standard density, which keeps the tails covered. */
typedef struct {
    size_t dimension, count;
    ih_shape parts[IH_BLEND_LIMIT];
    double cumulative[IH_BLEND_LIMIT], heights[IH_BLEND_LIMIT];
} ih_blend;

/* With the first part alone. */
ih_blend ih_blend_make(size_t dimension, ih_pool *pool);
/* Fits the other parts to these points by expectation-maximisation. */
void ih_blend_fit(ih_blend *self, size_t count, const double *all, ih_random *random);
/* `work` holds one point, here and in the next. */
void ih_blend_draw(const ih_blend *self, ih_random *random, double *work, double *point);
double ih_blend_log_density(const ih_blend *self, const double *point, double *work);

#endif
