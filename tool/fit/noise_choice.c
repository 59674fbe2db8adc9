#include "tool/fit/noise_choice.h"

#include "samplers/search/gauss_newton.h"
#include "samplers/surrogate/contrast.h"
#include "tool/fit/screen.h"

#include <string.h>

/* In the residuals of least squares. Noise alone seldom takes a correlated fit past the first mark.
 * Past the second, it has strayed if the move is of more sds than its own noise explains. */
static const double strayed = 2, moved = 1.25, explained = 3;
/* The effective number of residuals gives intervals this many times too narrow under a random walk,
 * most of which a fit takes up. */
static const double hidden = 2.5;

/* Filtered readings, and a chain with the user's own steps, are the papers' methods as printed. */
bool ih_noise_is_open(const ih_problem *problem)
{
    const ih_noise_model model = problem->noise->model;
    return model != IH_WHITE_NOISE && !problem->prior_only && problem->denoise == 0 &&
           (problem->sampler != &ih_metropolis || model == IH_CORRELATED_NOISE);
}

static int find_residuals(const ih_problem *problem, const double *observed, const double *x,
                          double *residuals, ih_error *error)
{
    IH_TRY(ih_problem_predict(problem, x, residuals, error));
    for (size_t i = 0; i < problem->readings; i++)
        residuals[i] = observed[i] - residuals[i];
    return IH_OK;
}

int ih_set_outliers_aside(ih_fit *fit, const double *all, const double *x, bool *changed,
                          ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    *changed = false;
    if (!problem->noise->screens)
        return IH_OK;
    double *values = ih_doubles(&scratch, problem->readings);
    bool *outlying = IH_NEW(&scratch, bool, problem->readings);
    IH_TRY(find_residuals(problem, all, x, values, error));
    const size_t count = ih_screen_outliers(fit->posterior, all, values, outlying);
    *changed = count != fit->outlier_count;
    for (size_t k = 0; k < fit->outlier_count; k++)
        *changed |= !outlying[fit->outliers[k]];
    if (!*changed)
        return IH_OK;
    double *kept = ih_doubles_copy(pool, all, problem->readings);
    fit->outliers = IH_NEW(pool, size_t, count);
    fit->outlier_count = 0;
    for (size_t i = 0; i < problem->readings; i++) {
        if (outlying[i]) {
            fit->outliers[fit->outlier_count++] = i;
            kept[i] = NAN;
        }
    }
    return ih_posterior_make(&fit->posterior, problem, kept, pool, error);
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
    IH_TRY(ih_posterior_make(&tried->posterior, problem, fit->posterior->observed, pool, error));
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
    const bool flickers = shape_of(power_law) < 1.4 &&
                          shape_of(timed) > 3 * timed->posterior->forward.slow->typical_gap;
    return power_law->score + (flickers ? 2.5 : 1) > timed->score;
}

/* A slow part moves weight to the fast changes. Where the model has those wrong, or a column that
 * drives it is noisy, the fit follows them and leaves the rest far behind. Returns how much the
 * white fit's noise must then grow, or 0 if all is well. */
static double widening(const ih_fit *fit, const double *white, const double *residuals,
                       const candidate *correlated)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = &fit->posterior->forward;
    double *others = ih_doubles(&scratch, forward->readings), before = 0, after = 0;
    double *moves = ih_doubles(&scratch, forward->readings); /* between the fits, weighted */
    ih_error unused;
    if (find_residuals(fit->problem, forward->observed, correlated->best, others, &unused) != IH_OK)
        return 0;
    for (size_t i = 0; i < forward->readings; i++) {
        const double sd = ih_forward_sd(forward, i, white);
        before += isnan(others[i]) ? 0 : pow(residuals[i] / sd, 2);
        after += isnan(others[i]) ? 0 : pow(others[i] / sd, 2);
        moves[i] = isnan(others[i]) ? 0 : (others[i] - residuals[i]) / (sd * sd);
    }
    const double growth = sqrt(after / before);
    if (!(growth > strayed ||
          (growth > moved &&
           fabs(ih_contrast_score(&correlated->structure, correlated->best, moves)) > explained)))
        return 0;
    /* No further than takes the other fit inside the intervals. */
    const double rms = sqrt(before / (double)forward->readings);
    return fmin(sqrt(after - before) / 2,
                hidden * fmax(1, rms) * sqrt(ih_screen_memory(fit->posterior, residuals)));
}

static int widen(ih_fit *fit, const double *x, double factor, ih_pool *pool, ih_error *error)
{
    fit->problem = ih_problem_widened(fit->problem, x, factor, pool);
    ih_fit_note(fit,
                ih_format(pool,
                          "the residuals are correlated, but a slow part in the noise would follow "
                          "the log's fast changes at the cost of the rest. So this is the "
                          "least-squares fit, with its noise taken as %.0f times larger to count "
                          "the correlation",
                          factor),
                pool);
    return ih_posterior_make(&fit->posterior, fit->problem, fit->posterior->observed, pool, error);
}

int ih_add_slow_part(ih_fit *fit, double **x, const ih_settings *settings, ih_pool *pool,
                     ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    double *residuals = ih_doubles(&scratch, problem->readings);
    IH_TRY(find_residuals(problem, fit->posterior->observed, *x, residuals, error));
    ih_residual_facts *facts = ih_screen_correlation(fit->posterior, residuals, &scratch);
    bool unasked = false, wanted = false;
    for (size_t s = 0; s < problem->layout.sensors; s++) {
        const bool asked =
            problem->noise->model == IH_CORRELATED_NOISE || ih_has_slow_part(problem, s);
        unasked |= facts[s].correlated && !asked;
        wanted |= facts[s].correlated |= asked;
    }
    if (!wanted)
        return IH_OK;
    if (!fit->posterior->forward.slow)
        ih_judge_model(fit, residuals, *x, pool);
    candidate timed, power_law;
    IH_TRY(try_shape(fit, facts, false, *x, settings, &timed, pool, error));
    IH_TRY(try_shape(fit, facts, true, *x, settings, &power_law, pool, error));
    if (!timed.posterior || !power_law.posterior)
        return IH_OK;
    const candidate *chosen = prefers_power_law(&timed, &power_law) ? &power_law : &timed;
    const bool free_to_widen =
        unasked && !fit->posterior->forward.slow && problem->prior.roughness_count == 0;
    const double factor = free_to_widen ? widening(fit, *x, residuals, chosen) : 0;
    if (factor > 1)
        return widen(fit, *x, factor, pool, error);
    if (unasked)
        explain(fit, facts, chosen == &power_law, pool);
    fit->posterior = chosen->posterior;
    fit->problem = chosen->posterior->problem;
    *x = chosen->best;
    return IH_OK;
}
