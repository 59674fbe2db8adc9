/* Whether the residuals are as the likelihood takes them to be.
 * Each test is set to fire by chance less than once in a thousand fits. */
#include "tool/fit/fit.h"

#include "tool/fit/screen.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

typedef struct {
    double count, squares;
    double pairs, products; /* of neighbouring rows */
} sums;

static void add_sensor(const ih_problem *problem, const double *residuals, size_t sensor, sums *to)
{
    double previous = NAN;
    for (size_t i = sensor; i < problem->readings; i += problem->layout.sensors) {
        if (isnan(residuals[i]))
            continue;
        to->count++;
        to->squares += residuals[i] * residuals[i];
        to->pairs += isnan(previous) ? 0 : 1;
        to->products += isnan(previous) ? 0 : residuals[i] * previous;
        previous = residuals[i];
    }
}

static bool is_correlated(const sums *self, double chance)
{
    return gsl_cdf_ugaussian_Q(self->products / self->squares * sqrt(self->pairs)) < chance;
}

static void judge_noise(ih_fit *self, const double *whitened, ih_pool *pool)
{
    const ih_problem *problem = self->problem;
    const double chance = 5e-4 / (double)(problem->layout.sensors + 1);
    sums all = {0};
    double largest = 0, strongest = 0;
    const char *large = NULL, *correlated = NULL;
    for (size_t s = 0; s <= problem->layout.sensors; s++) {
        const bool pooled = s == problem->layout.sensors;
        const char *name = pooled ? "the sensors" : problem->sensors[s].name;
        sums own = pooled ? all : (sums){0};
        if (!pooled) {
            add_sensor(problem, whitened, s, &own);
            add_sensor(problem, whitened, s, &all);
        }
        const double rms = sqrt(own.squares / own.count), correlation = own.products / own.squares;
        /* Sensors that share an unknown sigma may differ somewhat, and the error bars still hold.
         */
        const double allowed = !pooled && problem->sensors[s].sd_index != IH_NONE ? 2 : 1.1;
        if (rms > fmax(allowed, largest) &&
            gsl_cdf_ugaussian_Q((cbrt(rms * rms) - 1 + 2 / (9 * own.count)) *
                                sqrt(4.5 * own.count)) < chance) {
            largest = rms;
            large = name;
        }
        if (correlation > fmax(0.1, strongest) && is_correlated(&own, chance)) {
            strongest = correlation;
            correlated = name;
        }
    }
    if (large)
        ih_fit_warn(
            self,
            ih_format(pool,
                      "the residuals of %s are %.2g times the noise sd, too large for it: "
                      "the model misses something, or sigma is too small, so the error bars "
                      "are too narrow",
                      large, largest),
            pool);
    if (correlated && !self->posterior->forward.slow && !problem->noise->coarsened)
        ih_fit_warn(self,
                    ih_format(pool,
                              "the residuals of %s are correlated from one reading to the next "
                              "(%.2f): the model misses something, or the noise drifts, so the "
                              "error bars are too narrow, perhaps by %.1f times or more; "
                              "model = correlated under [noise] counts that",
                              correlated, strongest, sqrt((1 + strongest) / (1 - strongest))),
                    pool);
}

void ih_fit_check_residuals(ih_fit *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = &self->posterior->forward;
    double *residuals = ih_doubles(&scratch, forward->readings);
    for (size_t i = 0; i < forward->readings; i++)
        residuals[i] = forward->observed[i] - self->predicted[i].mean;
    if (!self->problem->prior_only && !forward->slow && !ih_allows_faults(self->problem))
        ih_judge_model(self, residuals, self->mean, pool);
    double *medians = ih_doubles(&scratch, self->problem->dimension);
    for (size_t j = 0; j < self->problem->dimension; j++)
        medians[j] = forward->slow ? self->summaries[1 + j].median : self->mean[j];
    if (forward->slow)
        ih_forward_whiten(forward, medians, 1, residuals);
    for (size_t i = 0; !forward->slow && i < forward->readings; i++)
        residuals[i] /= ih_forward_sd(forward, i, medians);
    judge_noise(self, residuals, pool);
}
