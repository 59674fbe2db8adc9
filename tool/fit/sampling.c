/* Getting a fit's draws: find the best fit, weigh what its residuals show, then sample. */
#include "tool/fit/route.h"

#include "common/address_space.h"
#include "tool/faults/weighing.h"
#include "tool/fit/discretisation.h"
#include "tool/fit/noise_choice.h"
#include "tool/fit/screen.h"
#include "tool/problem/facts.h"
#include "tool/problem/instruments.h"
#include "tool/problem/sections.h"

#include <string.h>

/* A gross outlier can bend the first fit so that it hides the lesser ones. */
enum { SCREENINGS = 4 };

typedef struct {
    ih_fit *fit;
    ih_settings settings;
    ih_pool *pool;
    ih_error *error;
    double *best;  /* the best fit so far, or NULL */
    double *plain; /* the same, before any fault was held */
    const ih_problem *given;
    ih_structure structure;
    ih_peaks peaks;
    bool searched, sampled; /* the fit's present posterior */
} course;

static void search(course *self, bool thorough)
{
    self->structure = ih_structure_make(&self->fit->posterior->target, &self->settings, self->pool);
    self->peaks = ih_find_peaks(&self->structure, self->best ? self->best : self->settings.start,
                                thorough, self->pool);
    self->best = self->peaks.count > 0 ? self->peaks.items->x : NULL;
    self->searched = thorough;
}

/* NULL unless the method starts from them. */
static const ih_peaks *needed_peaks(course *self)
{
    if (!ih_method_needs_peaks(self->fit, &self->settings))
        return NULL;
    if (!self->searched)
        search(self, true);
    return &self->peaks;
}

static int sample(course *self)
{
    self->sampled = true;
    return ih_fit_draw(self->fit, &self->settings, &self->structure, needed_peaks(self), self->pool,
                       self->error);
}

/* A linear-Gaussian posterior is sampled sooner than it is searched. */
static int find_best(course *self, bool first)
{
    ih_fit *fit = self->fit;
    const ih_target *target = &fit->posterior->target;
    const ih_sampler *sampler = ih_first_method(fit, &self->settings);
    if (!target->linear || (sampler != &ih_exact && sampler != &ih_gibbs)) {
        search(self, first);
        return IH_OK;
    }
    IH_TRY(sample(self));
    self->best = ih_doubles(self->pool, fit->problem->dimension);
    /* The nodes' medians, unlike their means, need not fit the readings together. */
    for (size_t j = 0; j < fit->problem->dimension; j++)
        self->best[j] = j < fit->problem->model_dimension ? fit->summaries[1 + j].mean
                                                          : fit->summaries[1 + j].median;
    return IH_OK;
}

/* A lag's fine rows were chosen for the values under [model], which may bend elsewhere than the
 * best fit. */
static int replan_lags(course *self)
{
    ih_fit *fit = self->fit;
    if (!fit->problem->fine_rows || fit->problem->matrix ||
        !ih_method_needs_peaks(fit, &self->settings))
        return IH_OK;
    search(self, false);
    if (!self->best)
        return IH_OK;
    ih_problem *planned = ih_problem_copy(fit->problem, self->pool);
    IH_TRY(ih_plan_lags(planned, self->best, self->pool, self->error));
    fit->problem = planned;
    return ih_posterior_of_fitted(&fit->posterior, planned, fit->observed, self->pool, self->error);
}

/* A copy of `values` for a problem that has gained coordinates; those get a share of their best. */
static double *extended(const course *self, const double *values, size_t count, double share)
{
    const ih_problem *problem = self->fit->problem;
    if (!values)
        return NULL;
    double *longer = ih_doubles(self->pool, problem->dimension);
    for (size_t j = 0; j < problem->dimension; j++)
        longer[j] = j < count ? values[j] : share * self->best[j];
    return longer;
}

/* The sampler is then given the likeliest explanation, if that is not the case as it stands. */
static int weigh(course *self, bool named_only)
{
    ih_fit *fit = self->fit;
    if (!ih_allows_faults(fit->problem) && fit->problem->fact_count == 0)
        return IH_OK;
    ih_meter_show(self->settings.meter, "weighing the faults", -1);
    ih_weighing *weighing = IH_NEW(self->pool, ih_weighing, 1);
    *weighing = fit->weighing ? *fit->weighing : *weighing;
    if (!ih_weigh(weighing, fit->problem, ih_fit_readings(fit, false, false, self->pool),
                  self->best, named_only, &self->settings, self->pool))
        return IH_OK;
    fit->weighing = weighing;
    if (!weighing->holds)
        return IH_OK;
    const ih_centre *centre = &weighing->centres[weighing->smoothing];
    ih_problem *held = ih_problem_at_centre(&weighing->evidence, centre, self->pool);
    IH_TRY(ih_reduce_to_matrix(held, self->pool, self->error));
    fit->problem = held;
    self->best = centre->x;
    self->searched = self->sampled = false;
    return ih_posterior_of_fitted(&fit->posterior, held,
                                  ih_fit_readings(fit, true, false, self->pool), self->pool,
                                  self->error);
}

static bool holds_faults(const course *self)
{
    return self->fit->weighing && self->fit->weighing->holds;
}

/* A misfit can pass for outliers, so they are settled again once the faults are taken off. */
static int settle_outliers(course *self)
{
    ih_fit *fit = self->fit;
    bool changed = true;
    for (int round = 0; changed && self->best && round < SCREENINGS; round++) {
        IH_TRY(ih_set_outliers_aside(fit, self->best, &changed, self->pool, self->error));
        self->sampled &= !changed;
        if (changed)
            IH_TRY(find_best(self, false));
    }
    self->given = fit->problem;
    self->plain = self->best;
    if (self->best)
        IH_TRY(weigh(self, true));
    changed = holds_faults(self);
    for (int round = 0; changed && round < SCREENINGS; round++) {
        IH_TRY(ih_set_outliers_aside(fit, self->best, &changed, self->pool, self->error));
        if (changed)
            IH_TRY(weigh(self, true));
    }
    if (fit->outlier_count > 0)
        ih_fit_note(fit, ih_name_outliers(fit, self->pool), self->pool);
    return IH_OK;
}

/* No model is right in every detail. Where this one is seen to be wrong, the details of its misfit
 * would otherwise count as evidence, and call for large faults that cancel. The excess is a
 * multiple of the noise at the weighing's centre. */
static int coarsen(course *self, double *centre)
{
    ih_fit *fit = self->fit;
    self->best = centre;
    memmove(self->best, self->plain, self->given->model_dimension * sizeof *self->best);
    fit->problem = ih_problem_coarsened(self->given, self->best, fit->excess, self->pool);
    fit->weighing = NULL;
    self->searched = self->sampled = false;
    IH_TRY(ih_posterior_of_fitted(&fit->posterior, fit->problem,
                                  ih_fit_readings(fit, false, false, self->pool), self->pool,
                                  self->error));
    return weigh(self, false);
}

/* What the named faults leave is slow noise, or else a discrepancy. The faults must then stand out
 * against it, and a slow part is refitted to what they leave. */
static int settle_the_rest(course *self)
{
    ih_fit *fit = self->fit;
    const size_t dimension = fit->problem->dimension;
    fit->excess = fit->weighing ? fit->weighing->excess : 1;
    /* The faults' last sizes came after the unknowns' last step, and the step that is still owed
     * would pass for correlated noise. */
    double *centre = self->best;
    if (holds_faults(self)) {
        search(self, false);
        self->best = self->best ? self->best : centre;
    }
    IH_TRY(ih_add_slow_part(fit, &self->best, &self->settings, self->pool, self->error));
    if (fit->problem->dimension == dimension)
        return fit->excess > 1 && !fit->posterior->forward.slow ? coarsen(self, centre) : IH_OK;
    self->searched = self->sampled = false;
    self->settings.start = extended(self, self->settings.start, dimension, 1);
    self->settings.steps = extended(self, self->settings.steps, dimension, 0.1);
    return weigh(self, false);
}

static int settle_likelihood(course *self)
{
    ih_fit *fit = self->fit;
    const bool open = ih_noise_is_open(fit->problem);
    if (!open && (fit->problem->fact_count == 0 || fit->problem->prior_only))
        return IH_OK;
    IH_TRY(find_best(self, true));
    if (self->best)
        IH_TRY(open ? settle_outliers(self) : weigh(self, true));
    if (self->best && open)
        IH_TRY(settle_the_rest(self));
    self->settings.rough = fit->misfit || fit->problem->noise->coarsened ||
                           (fit->weighing && fit->weighing->correction);
    if (!fit->weighing && fit->problem->fact_count > 0)
        return ih_refuse(self->error, fit->problem->facts->where,
                         "the tolerances cannot be counted, because the model has no answer on "
                         "either side of the best fit; state this value and the others as exact");
    return IH_OK;
}

/* The peak shows whether the solver is fine enough, before the draws are paid for. Without one, a
 * draw must do. */
static int sample_if_fine(course *self)
{
    ih_fit *fit = self->fit;
    if (!self->sampled)
        needed_peaks(self);
    if (self->best)
        IH_TRY(
            ih_fit_check_discretisation(fit, &self->settings, self->best, self->pool, self->error));
    if (!self->sampled && !(fit->refinement && fit->refinement->finer))
        IH_TRY(sample(self));
    return self->best || fit->distrust
               ? IH_OK
               : ih_fit_check_discretisation(fit, &self->settings, ih_draws_point(&fit->draws, 0),
                                             self->pool, self->error);
}

int ih_fit_sample(ih_fit *fit, ih_meter *meter, ih_pool *pool, ih_error *error)
{
    course self = {fit, fit->problem->settings, pool, error};
    self.settings.meter = meter;
    self.settings.full_model = !fit->problem->may_emulate;
    self.settings.threads = ih_address_space_threads(self.settings.threads);
    IH_TRY(ih_settings_check(&self.settings, fit->problem->dimension, error));
    fit->observed = fit->posterior->observed;
    IH_TRY(replan_lags(&self));
    IH_TRY(settle_likelihood(&self));
    IH_TRY(sample_if_fine(&self));
    if (fit->distrust && !fit->problem->sampler)
        fit->distrust =
            ih_format(pool, "%s. %s", fit->distrust,
                      fit->draws.length * fit->draws.chains < 1000
                          ? "Keep more draws"
                          : "The data may not tell some unknowns apart: 'invheat design' shows "
                            "which, and fixing one or narrowing its prior helps");
    return IH_OK;
}
