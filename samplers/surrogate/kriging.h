/* Universal kriging (Sacks et al. 1989) of several outputs. Each is a linear trend plus a sum of
 * kernels 1 / (1 + |w - w_i|^2), one at each design point, in the scaled Box-Cox transforms
 *     w_j = scale_j (exp(power_j u_j) - 1) / power_j
 * of the inputs u. Those are mostly logarithms. Points are stored an input to a row, and values an
 * output to a row. */
#ifndef IH_KRIGING_H
#define IH_KRIGING_H

#include "common/packed.h"

#include <stdbool.h>

typedef struct {
    size_t inputs;
    double *scales, *powers;
    double nugget; /* is added to each point's kernel with itself, and smooths over rough values */
} ih_kernel;

typedef struct {
    size_t count, outputs;
    const double *points, *values;
} ih_sample_values;

typedef struct {
    ih_kernel kernel;
    size_t count;
    double *centres, *offsets;
    ih_packed weights; /* of the kernels, and then of w */
} ih_kriging;

ih_kernel ih_kernel_make(size_t inputs, double length, ih_pool *pool);
/* The mean logarithm of the squared misses, where each value is predicted from the others. A few
 * wild points do not rule that. Infinite where there is no fit. */
double ih_kernel_cross_validate(const ih_kernel *kernel, ih_sample_values table);
/* Moves its parameters to where that is least: the nugget,
 * the scales together, and if asked those of each input. */
void ih_kernel_tune(ih_kernel *self, ih_sample_values table, bool each_input);
/* The first `known` of `count` points are in the design. Picks `wanted` more, each where the
 * variance times the weight is largest given those before it, and returns how many it found. It
 * leaves each point's variance. */
size_t ih_kernel_pick(const ih_kernel *self, size_t known, size_t count, const double *points,
                      const double *weights, size_t wanted, size_t *picked, double *variances);

/* False unless the points span all the inputs. */
bool ih_kriging_fit(ih_kriging *self, const ih_kernel *kernel, ih_sample_values table,
                    ih_pool *pool);
/* `work` holds a number for each point and each input. */
void ih_kriging_predict(const ih_kriging *self, const double *u, double *work, double *outputs);

#endif
