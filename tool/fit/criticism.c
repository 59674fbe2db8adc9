/* Warnings about a fit that converged, yet may mislead. */
#include "tool/fit/fit.h"

#include "common/statistics.h"

#include <math.h>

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
    ih_fit_check_residuals(self, pool);
    check_support(self, pool);
    for (size_t u = 0; u < problem->unknown_count; u++)
        check_unknown(self, &problem->unknowns[u], pool);
}
