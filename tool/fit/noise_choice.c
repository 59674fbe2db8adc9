#include "tool/fit/noise_choice.h"

#include "common/linalg.h"
#include "samplers/search/gauss_newton.h"
#include "tool/faults/weighing.h"
#include "tool/fit/screen.h"
#include "tool/problem/joining.h"

#include <string.h>

enum { FEWEST_MEMORIES = 10 }; /* in a log, for its noise to be told from a trend */

/* A power law under this exponent is flicker. The margins are in log likelihood. */
static const double flicker = 1.4, margin = 1, wide_margin = 2.5;

static int find_residuals(const ih_problem *problem, const double *observed, const double *x,
                          double *residuals, ih_error *error)
{
    IH_TRY(ih_problem_predict(problem, x, residuals, error));
    for (size_t i = 0; i < problem->readings; i++)
        residuals[i] = observed[i] - residuals[i];
    return IH_OK;
}

double *ih_fit_readings(const ih_fit *fit, bool corrected, bool outliers, ih_pool *pool)
{
    double *readings = ih_doubles_copy(pool, fit->observed, fit->problem->readings);
    if (corrected && fit->weighing && fit->weighing->correction)
        ih_add_scaled(fit->problem->readings, -1, fit->weighing->correction, readings);
    for (size_t k = 0; !outliers && k < fit->outlier_count; k++)
        readings[fit->outliers[k]] = NAN;
    return readings;
}

int ih_set_outliers_aside(ih_fit *fit, const double *x, bool *changed, ih_pool *pool,
                          ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    *changed = false;
    if (!problem->noise->screens)
        return IH_OK;
    double *values = ih_doubles(&scratch, problem->readings);
    bool *outlying = IH_NEW(&scratch, bool, problem->readings);
    const double *readings = ih_fit_readings(fit, true, true, &scratch);
    IH_TRY(find_residuals(problem, readings, x, values, error));
    size_t count = ih_screen_outliers(fit->posterior, fit->observed, values, NULL, outlying);
    /* What a driving column did between its rows is a guess, and a poor guess is no outlier. */
    if (count > 0 && problem->drive_count > 0) {
        double *doubts = ih_doubles(&scratch, problem->readings);
        IH_TRY(find_residuals(ih_problem_joined_otherwise(problem, &scratch), readings, x, doubts,
                              error));
        ih_add_scaled(problem->readings, -1, values, doubts);
        count = ih_screen_outliers(fit->posterior, fit->observed, values, doubts, outlying);
    }
    *changed = count != fit->outlier_count;
    for (size_t k = 0; k < fit->outlier_count; k++)
        *changed |= !outlying[fit->outliers[k]];
    if (!*changed)
        return IH_OK;
    fit->outliers = IH_NEW(pool, size_t, count);
    fit->outlier_count = 0;
    for (size_t i = 0; i < problem->readings; i++)
        if (outlying[i])
            fit->outliers[fit->outlier_count++] = i;
    return ih_posterior_of_fitted(&fit->posterior, problem, ih_fit_readings(fit, true, false, pool),
                                  pool, error);
}

static void explain(ih_fit *fit, const ih_residual_facts *facts, bool power_law, ih_pool *pool)
{
    const ih_problem *problem = fit->problem;
    size_t first = 0, count = 0;
    for (size_t s = problem->layout.sensors; s-- > 0;) {
        count += facts[s].correlated;
        first = facts[s].correlated ? s : first;
    }
    const char *whose = count == problem->layout.sensors
                            ? ""
                            : ih_format(pool, " of %s%s", problem->sensors[first].name,
                                        count > 1 ? " and others" : "");
    ih_fit_note(fit,
                ih_format(pool,
                          "the residuals%s are correlated, so the noise was given a slow part %s, "
                          "which the error bars count",
                          whose,
                          power_law ? "that drifts on all time scales" : "with one time scale"),
                pool);
}

/* A posterior with a slow part, at its mode. */
typedef struct {
    ih_posterior *posterior;
    ih_structure structure;
    double *best, score;
} candidate;

static int try_shape(const ih_fit *fit, const ih_residual_facts *facts, bool power_law,
                     const double *x, const ih_settings *settings, candidate *tried, ih_pool *pool,
                     ih_error *error)
{
    const ih_problem *problem = ih_problem_with_slow_noise(fit->problem, facts, power_law, pool);
    *tried = (candidate){.best = ih_doubles_copy(pool, problem->nominal, problem->dimension),
                         .score = -INFINITY};
    if (problem->dimension == fit->problem->dimension)
        return IH_OK;
    memcpy(tried->best, x, fit->problem->dimension * sizeof *x);
    IH_TRY(
        ih_posterior_of_fitted(&tried->posterior, problem, fit->posterior->observed, pool, error));
    tried->structure = ih_structure_make(&tried->posterior->target, settings, pool);
    const ih_peak peak = ih_gauss_newton(&tried->structure, tried->best, NULL, pool);
    if (!(peak.density > -INFINITY))
        return IH_OK;
    tried->best = peak.x;
    tried->score = peak.marginal;
    for (size_t j = fit->problem->dimension; j < problem->dimension; j++)
        tried->score -=
            ih_prior_marginal_log_density(&problem->prior, j, peak.x[j]) + log(peak.x[j]);
    return IH_OK;
}

/* The first sensor's that has one: its time scale, or its exponent. */
static double shape_of(const candidate *self)
{
    const ih_slow_part *part = self->posterior->forward.slow->parts;
    while (ih_parameter_at(part->sd, self->best) == 0)
        part++;
    return ih_parameter_at(part->shape, self->best);
}

/* Where the two shapes fit alike, the power law has the wider error bars, so one time scale must
 * win by a margin in log likelihood. Flicker often passes for a time scale of a few rows, whose
 * intervals are then several times too narrow, so there the margin is larger. */
static bool prefers_power_law(const candidate *timed, const candidate *power_law)
{
    const bool flickers = shape_of(power_law) < flicker &&
                          shape_of(timed) > 3 * timed->posterior->forward.slow->typical_gap;
    return power_law->score + (flickers ? wide_margin : margin) > timed->score;
}

/* A slow part would follow the fast changes of a wrong model, at the cost of the rest. So it must
 * be seen to forget, and must account for what has the shapes of a discrepancy. */
static bool is_discrepancy(const ih_fit *fit, const candidate *timed, const candidate *power_law)
{
    if (!fit->weighing || fit->weighing->excess == 1)
        return false;
    const bool forgets = shape_of(timed) * FEWEST_MEMORIES < fit->problem->noise->slow.duration &&
                         timed->score + wide_margin > power_law->score;
    if (!forgets && shape_of(power_law) >= flicker)
        return true;
    const candidate *tried = forgets ? timed : power_law;
    return ih_excess_under(fit->weighing, tried->posterior->problem, tried->best) > 1;
}

int ih_add_slow_part(ih_fit *fit, double **x, const ih_settings *settings, ih_pool *pool,
                     ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    ih_posterior *given = fit->posterior;
    double *residuals = ih_doubles(&scratch, problem->readings);
    IH_TRY(find_residuals(problem, given->observed, *x, residuals, error));
    ih_residual_facts *facts = ih_screen_correlation(given, residuals, &scratch);
    bool unasked = false, wanted = false;
    for (size_t s = 0; s < problem->layout.sensors; s++) {
        const bool asked =
            problem->noise->model == IH_CORRELATED_NOISE || ih_has_slow_part(problem, s);
        unasked |= facts[s].correlated && !asked;
        wanted |= facts[s].correlated |= asked;
    }
    if (!wanted)
        return IH_OK;
    if (!given->forward.slow && !ih_allows_faults(fit->problem))
        ih_judge_model(fit, residuals, *x, pool);
    candidate timed, power_law;
    IH_TRY(try_shape(fit, facts, false, *x, settings, &timed, pool, error));
    IH_TRY(try_shape(fit, facts, true, *x, settings, &power_law, pool, error));
    if (!timed.posterior || !power_law.posterior)
        return IH_OK;
    const candidate *chosen = prefers_power_law(&timed, &power_law) ? &power_law : &timed;
    if (unasked && !given->forward.slow && is_discrepancy(fit, &timed, &power_law))
        return IH_OK;
    if (unasked)
        explain(fit, facts, chosen == &power_law, pool);
    fit->posterior = chosen->posterior;
    fit->problem = chosen->posterior->problem;
    *x = chosen->best;
    return IH_OK;
}
