/* What the residuals say of a fit. Each test fires by chance less than once in a thousand fits. */
#include "tool/fit/fit.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

typedef struct {
    double count, squares;
    double pairs, products; /* of neighbouring rows */
} residuals;

static residuals residuals_of(const ih_fit *self, size_t sensor)
{
    const ih_problem *problem = self->problem;
    residuals sums = {0};
    double previous = NAN;
    for (size_t i = sensor; i < problem->readings; i += problem->layout.sensors) {
        const double residual = (self->posterior->observed[i] - self->predicted[i].mean) /
                                ih_forward_sd(&self->posterior->forward, i, self->mean);
        if (isnan(residual))
            continue;
        sums.count++;
        sums.squares += residual * residual;
        sums.pairs += isnan(previous) ? 0 : 1;
        sums.products += isnan(previous) ? 0 : residual * previous;
        previous = residual;
    }
    return sums;
}

void ih_fit_check_residuals(ih_fit *self, ih_pool *pool)
{
    const ih_problem *problem = self->problem;
    const double chance = 5e-4 / (double)(problem->layout.sensors + 1);
    residuals all = {0};
    double largest = 0, strongest = 0;
    const char *large = NULL, *correlated = NULL;
    for (size_t s = 0; s <= problem->layout.sensors; s++) {
        const bool pooled = s == problem->layout.sensors;
        const residuals own = pooled ? all : residuals_of(self, s);
        const char *name = pooled ? "the sensors" : problem->sensors[s].name;
        all = (residuals){all.count + own.count, all.squares + own.squares, all.pairs + own.pairs,
                          all.products + own.products};
        const double rms = sqrt(own.squares / own.count), correlation = own.products / own.squares;
        if (rms > fmax(1.1, largest) &&
            gsl_cdf_ugaussian_Q((cbrt(rms * rms) - 1 + 2 / (9 * own.count)) *
                                sqrt(4.5 * own.count)) < chance) {
            largest = rms;
            large = name;
        }
        if (correlation > fmax(0.1, strongest) &&
            gsl_cdf_ugaussian_Q(correlation * sqrt(own.pairs)) < chance) {
            strongest = correlation;
            correlated = name;
        }
    }
    if (large)
        ih_fit_warn(
            self,
            ih_format(
                pool,
                "the residuals of %s are %.2g times the noise sd, too large for it: the model "
                "misses something, or sigma is too small, so the error bars are too narrow",
                large, largest),
            pool);
    if (correlated)
        ih_fit_warn(self,
                    ih_format(pool,
                              "the residuals of %s are correlated from one reading to the next "
                              "(%.2f): the model misses something, or the noise drifts, so the "
                              "error bars are too narrow, perhaps by %.1f times or more",
                              correlated, strongest, sqrt((1 + strongest) / (1 - strongest))),
                    pool);
}
