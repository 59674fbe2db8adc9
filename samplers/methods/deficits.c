#include "samplers/methods/deficits.h"

#include "common/linalg.h"

#include <math.h>

enum { SQUARINGS = 10, TAYLOR_DEGREE = 7 };
/* A weight of exp(-40) vanishes beside the best particle's 1. */
static const double negligible = 40;

ih_deficits ih_deficits_make(size_t count, const double *log_likelihoods, size_t stride,
                             double best, ih_pool *pool)
{
    ih_deficits self = {0, best, ih_doubles(pool, count)};
    for (size_t i = 0; i < count; i++)
        if (log_likelihoods[i * stride] > -INFINITY)
            self.values[self.count++] = best - log_likelihoods[i * stride];
    return self;
}

/* exp(x) = exp(x / 2^n)^(2^n), with a Taylor series for the small argument. */
IH_VECTORISED static double variation(size_t count, const double *deficits, double step)
{
    const double largest = negligible / step, scale = -step / (1 << SQUARINGS);
    double sum = 0, squares = 0;
#pragma omp simd reduction(+ : sum, squares)
    for (size_t i = 0; i < count; i++) {
        const double small = scale * (deficits[i] < largest ? deficits[i] : largest);
        double weight = 1;
#pragma GCC unroll 7
        for (int k = TAYLOR_DEGREE; k > 0; k--)
            weight = 1 + weight * (small * (1.0 / k));
#pragma GCC unroll 10
        for (int k = 0; k < SQUARINGS; k++)
            weight *= weight;
        sum += weight;
        squares += weight * weight;
    }
    return (double)count * squares / (sum * sum) - 1;
}

double ih_deficits_variation(const ih_deficits *self, double step)
{
    return variation(self->count, self->values, step);
}
