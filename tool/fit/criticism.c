/* Warnings about a fit that converged, yet may mislead. */
#include "tool/fit/fit.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Whether the data say anything about an unknown of the model's or the sensors'. */
static bool informs_any(const ih_fit *self)
{
    for (size_t i = 0; i < self->problem->model_dimension; i++)
        if (!ih_fit_is_mostly_prior(self, i))
            return true;
    return false;
}

/* The slow noise is there to be integrated over, and with it the white part may vanish. */
static bool is_free_to_wander(const ih_fit *self, const ih_unknown *unknown)
{
    return unknown->role == IH_FACT || unknown->role == IH_SLOW_SD ||
           unknown->role == IH_SLOW_TIME ||
           (unknown->role == IH_NOISE_SD && self->posterior->forward.slow);
}

static void check_unknown(ih_fit *self, const ih_unknown *unknown, ih_pool *pool)
{
    const char *name = unknown->count > 1 ? unknown->name : self->problem->names[unknown->first];
    size_t vague = 0, pressed = 0;
    double bound = NAN;
    for (size_t i = unknown->first; i < unknown->first + unknown->count; i++) {
        if (ih_fit_is_mostly_prior(self, i)) {
            vague++;
        } else if (!isnan(ih_fit_pressed_bound(self, i))) {
            pressed++;
            bound = ih_fit_pressed_bound(self, i);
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
    if (2 * vague > unknown->count && unknown->role != IH_WEIGHT &&
        !(ih_is_stated_input(self->problem, unknown) && informs_any(self)))
        ih_fit_warn(
            self,
            ih_format(pool,
                      "the data hardly inform %s: its posterior is nearly as wide as its prior",
                      name),
            pool);
}

/* Right priors are so warned of in under one fit of a thousand. */
static void check_conflicts(ih_fit *self, ih_pool *pool)
{
    const ih_problem *problem = self->problem;
    double furthest = gsl_cdf_ugaussian_Qinv(5e-4 / (double)problem->dimension);
    size_t found = IH_NONE;
    for (size_t i = 0; i < problem->dimension; i++) {
        if (!ih_is_input_or_fact(problem, i) ||
            !ih_coordinate_is_gaussian(&problem->prior.coordinates[i]))
            continue;
        const ih_marginal *prior = problem->prior.coordinates[i].narrowest;
        const double median = self->summaries[i + 1].median;
        const double sds =
            fabs((prior->family == IH_LOGNORMAL ? log(median) : median) - prior->a) / prior->b;
        found = sds > furthest ? i : found;
        furthest = fmax(furthest, sds);
    }
    if (found != IH_NONE)
        ih_fit_warn(self,
                    ih_format(pool,
                              "the data pull %s %.1f sd from its prior's centre: either that "
                              "prior is wrong, or it makes up for something that the model lacks",
                              problem->names[found], furthest),
                    pool);
}

/* A prior that the model cuts down is no longer the prior that the user wrote. */
static void check_support(ih_fit *self, ih_pool *pool)
{
    /* 15 % of the prior escapes the first tries once in a thousand fits. */
    enum { TRIES = 400, CLEAN_TRIES = 42 };
    const ih_problem *problem = self->problem;
    ih_prior uncut = problem->prior;
    uncut.allows = NULL;
    ih_random random = ih_random_stream(problem->settings.seed, IH_STREAM_SEARCH, 2, 0);
    double *x = ih_doubles(pool, problem->dimension), refused = 0;
    ih_error reason;
    ih_inputs inputs;
    for (size_t i = 0; i < TRIES && problem->prior.allows && ih_prior_draw(&uncut, &random, x);
         i++) {
        refused += ih_problem_inputs(problem, x, &inputs, &reason) != IH_OK;
        if (i == CLEAN_TRIES && refused == 0)
            return;
    }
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
    check_support(self, pool);
    check_conflicts(self, pool);
    const bool *combined = ih_fit_find_combinations(self, pool);
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++)
        if (!combined[u->first] && !is_free_to_wander(self, u))
            check_unknown(self, u, pool);
}
