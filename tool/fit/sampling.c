/* Getting a fit's draws: find the best fit, let its residuals settle the noise, then sample. */
#include "tool/fit/route.h"

#include "common/address_space.h"
#include "tool/fit/noise_choice.h"
#include "tool/fit/screen.h"

#include <string.h>

/* A gross outlier can bend the first fit so that it hides the lesser ones. */
enum { SCREENINGS = 4 };

typedef struct {
    ih_fit *fit;
    ih_settings settings;
    ih_pool *pool;
    ih_error *error;
    double *best; /* the best fit so far, or NULL */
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

static int sample(course *self)
{
    const bool needed = ih_method_needs_peaks(self->fit, &self->settings);
    self->sampled = true;
    if (needed && !self->searched)
        search(self, true);
    return ih_fit_draw(self->fit, &self->settings, &self->structure, needed ? &self->peaks : NULL,
                       self->pool, self->error);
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

static int settle_noise(course *self)
{
    ih_fit *fit = self->fit;
    const double *all = fit->posterior->observed;
    const ih_problem *given = fit->problem;
    const size_t dimension = given->dimension;
    bool changed = true;
    for (int round = 0; changed; round++) {
        IH_TRY(find_best(self, round == 0));
        changed = false;
        if (!self->best)
            return IH_OK;
        if (round < SCREENINGS)
            IH_TRY(ih_set_outliers_aside(fit, all, self->best, &changed, self->pool, self->error));
        self->sampled &= !changed;
    }
    if (fit->outlier_count > 0)
        ih_fit_note(fit, ih_name_outliers(fit, self->pool), self->pool);
    IH_TRY(ih_add_slow_part(fit, &self->best, &self->settings, self->pool, self->error));
    self->settings.rough = fit->misfit || fit->problem->noise->widened;
    if (fit->problem != given) {
        self->searched = self->sampled = false;
        self->settings.start = extended(self, self->settings.start, dimension, 1);
        self->settings.steps = extended(self, self->settings.steps, dimension, 0.1);
    }
    return IH_OK;
}

int ih_fit_sample(ih_fit *fit, ih_meter *meter, ih_pool *pool, ih_error *error)
{
    course self = {fit, fit->problem->settings, pool, error};
    self.settings.meter = meter;
    self.settings.full_model = !fit->problem->may_emulate;
    self.settings.threads = ih_address_space_threads(self.settings.threads);
    IH_TRY(ih_settings_check(&self.settings, fit->problem->dimension, error));
    if (ih_noise_is_open(fit->problem))
        IH_TRY(settle_noise(&self));
    if (!self.sampled)
        IH_TRY(sample(&self));
    if (fit->distrust && !fit->problem->sampler)
        fit->distrust =
            ih_format(pool, "%s. %s", fit->distrust,
                      fit->draws.length * fit->draws.chains < 1000
                          ? "Keep more draws"
                          : "The data may not tell some unknowns apart: 'invheat design' shows "
                            "which, and fixing one or narrowing its prior helps");
    return IH_OK;
}
