/* Warnings about a fit that converged, yet may mislead. Each test is set to fire by chance less
 * than once in a thousand fits. */
#include "tool/fit/fit.h"

#include "common/statistics.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

void ih_fit_warn(ih_fit *self, const char *warning, ih_pool *pool)
{
    IH_GROW(pool, self->warnings, self->warning_count);
    self->warnings[self->warning_count++] = warning;
}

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

static void check_residuals(ih_fit *self, ih_pool *pool)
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

/* The posterior's sd over the prior's, in the coordinate that samplers step in. */
static double shrinkage(const ih_fit *self, size_t i)
{
    IH_SCRATCH(scratch);
    const ih_coordinate *range = &self->problem->prior.coordinates[i];
    double *values = ih_draws_column(&self->draws, i + 1, &scratch);
    for (size_t k = 0; range->logarithmic && k < ih_draws_count(&self->draws); k++)
        values[k] = log(values[k]);
    return range->narrowest ? ih_sd(ih_draws_count(&self->draws), values) / range->spread : 0;
}

/* The bound that the lowest or highest 2.5 % of the draws are squeezed against, or NaN. */
static double pressed_bound(const ih_fit *self, size_t i)
{
    const ih_coordinate *range = &self->problem->prior.coordinates[i];
    const ih_summary *s = &self->summaries[i + 1];
    if (range->logarithmic) {
        const double width = 0.05 * log(s->high / s->low);
        return log(s->low / range->low) < width     ? range->low
               : log(range->high / s->high) < width ? range->high
                                                    : NAN;
    }
    const double width = 0.05 * (s->high - s->low);
    return s->low - range->low < width     ? range->low
           : range->high - s->high < width ? range->high
                                           : NAN;
}

static void check_unknown(ih_fit *self, const ih_unknown *unknown, ih_pool *pool)
{
    const char *name = unknown->count > 1 ? unknown->name : self->problem->names[unknown->first];
    size_t vague = 0, pressed = 0;
    double bound = NAN;
    for (size_t i = unknown->first; i < unknown->first + unknown->count; i++) {
        if (shrinkage(self, i) > 0.8) {
            vague++;
        } else if (!isnan(pressed_bound(self, i))) {
            pressed++;
            bound = pressed_bound(self, i);
        }
    }
    /* That a function rests on zero is what a non-negative prior is for. */
    if (pressed > 0 && !(unknown->count > 1 && bound == 0))
        ih_fit_warn(self,
                    ih_format(pool,
                              "%s presses on its prior's bound of %g; unless that bound is "
                              "physical, widen the prior",
                              name, bound),
                    pool);
    if (2 * vague > unknown->count && unknown->role != IH_WEIGHT)
        ih_fit_warn(
            self,
            ih_format(pool,
                      "the data hardly inform %s: its posterior is nearly as wide as its prior",
                      name),
            pool);
}

/* A prior that the model cuts down is no longer the prior that the user wrote. */
static void check_support(ih_fit *self, ih_pool *pool)
{
    enum { TRIES = 400 };
    const ih_problem *problem = self->problem;
    ih_prior uncut = problem->prior;
    uncut.allows = NULL;
    ih_random random = ih_random_stream(problem->settings.seed, IH_STREAM_SEARCH, 2, 0);
    double *x = ih_doubles(pool, problem->dimension), refused = 0;
    ih_error reason;
    ih_inputs inputs;
    for (size_t i = 0; i < TRIES && problem->prior.allows && ih_prior_draw(&uncut, &random, x); i++)
        refused += ih_problem_inputs(problem, x, &inputs, &reason) != IH_OK;
    if (refused > 0.15 * TRIES)
        ih_fit_warn(self,
                    ih_format(pool, "the model rules out %.0f %% of the prior (%s)",
                              100 * refused / TRIES, reason.message),
                    pool);
}

void ih_fit_criticise(ih_fit *self, ih_pool *pool)
{
    const ih_problem *problem = self->problem;
    const ih_tally *tally = &self->draws.tally;
    if (problem->settings.denoise > 0)
        ih_fit_warn(self,
                    "filtering the candidates makes the proposal asymmetric, so this chain samples "
                    "no stated "
                    "posterior and its intervals mean nothing; use a tv prior with method = auto",
                    pool);
    if (problem->denoise > 0)
        ih_fit_warn(
            self,
            "filtered readings no longer have the independent noise that the likelihood assumes",
            pool);
    if (tally->invalid > 0)
        ih_fit_warn(self,
                    ih_format(pool,
                              "the likelihood was NaN or infinite at %zu of %zu points; they were "
                              "taken as impossible",
                              tally->invalid, tally->evaluations),
                    pool);
    check_residuals(self, pool);
    check_support(self, pool);
    for (size_t u = 0; u < problem->unknown_count; u++)
        check_unknown(self, &problem->unknowns[u], pool);
}
