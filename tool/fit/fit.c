#include "tool/fit/fit.h"

#include "common/output.h"
#include "tool/faults/weighing.h"
#include "tool/fit/discretisation.h"

#include <math.h>

void ih_fit_warn(ih_fit *self, const char *warning, ih_pool *pool)
{
    IH_GROW(pool, self->warnings, self->warning_count);
    self->warnings[self->warning_count++] = warning;
}

void ih_fit_note(ih_fit *self, const char *note, ih_pool *pool)
{
    IH_GROW(pool, self->notes, self->note_count);
    self->notes[self->note_count++] = note;
}

void ih_fit_report(ih_fit *self, const char *fault, ih_pool *pool)
{
    IH_GROW(pool, self->found, self->found_count);
    self->found[self->found_count++] = fault;
}

int ih_fit_verdict(const ih_fit *self, ih_error *error)
{
    if (self->misfit && self->distrust)
        ih_error_set(error, NULL, "%s; and %s", self->misfit, self->distrust);
    else
        ih_error_set(error, NULL, "%s",
                     self->misfit     ? self->misfit
                     : self->distrust ? self->distrust
                                      : "");
    return self->misfit || self->distrust ? IH_UNTRUSTED : IH_OK;
}

const char *ih_distrust(size_t count, const char *const *names, const ih_summary *summaries,
                        ih_pool *pool)
{
    size_t failures = 0, worst = 0;
    for (size_t i = 0; i < count; i++) {
        const ih_summary *summary = &summaries[i];
        if (isnan(summary->mean))
            return ih_format(pool, "%s has draws that are not finite", names[i]);
        if (summary->sd == 0)
            return ih_format(pool, "%s is constant, so it has no R-hat or ESS", names[i]);
        if (summary->constant_chains > 0)
            return ih_format(pool, "%s is constant in %zu of the chains: they are stuck", names[i],
                             summary->constant_chains);
        if (ih_summary_converged(summary))
            continue;
        if (failures++ == 0 || summary->ess_bulk < summaries[worst].ess_bulk)
            worst = i;
    }
    if (failures == 0)
        return NULL;
    return ih_format(pool,
                     "%zu of %zu variables did not converge; %s has R-hat %.3f (needs under %g), "
                     "bulk ESS %.0f and tail ESS %.0f (need %g)",
                     failures, count, names[worst], summaries[worst].rhat, IH_RHAT_LIMIT,
                     summaries[worst].ess_bulk, summaries[worst].ess_tail, IH_ESS_FLOOR);
}

int ih_digits(double value, double sd)
{
    const double needed = floor(log10(fabs(value))) - floor(log10(sd)) + 2;
    const double whole = fabs(value) < 1e4 ? log10(fabs(value)) + 1 : 2;
    return isfinite(needed) ? (int)fmin(12, fmax(whole, fmax(2, needed))) : 3;
}

static void take_means(ih_fit *self, ih_pool *pool)
{
    self->mean = ih_doubles(pool, self->problem->dimension);
    for (size_t i = 0; i < self->problem->dimension; i++)
        self->mean[i] = self->summaries[i + 1].mean;
}

/* The unnamed discrepancy is left in the residuals, for the user to see. */
static void predict_named_faults(ih_fit *self)
{
    const double *named = self->weighing->named;
    for (size_t i = 0; named && i < self->problem->readings; i++) {
        const ih_credible_band band = self->predicted[i];
        self->predicted[i] =
            (ih_credible_band){band.mean + named[i], band.low + named[i], band.high + named[i]};
    }
}

double *ih_fit_add_simulated_noise(const ih_problem *problem, double *readings)
{
    ih_problem_add_noise(problem, problem->settings.seed, 0, readings);
    ih_round_as_written(problem->readings, readings);
    return readings;
}

int ih_fit_run(ih_fit *self, const ih_problem *problem, ih_meter *meter, ih_pool *pool,
               ih_error *error)
{
    *self = (ih_fit){.problem = problem, .meter = meter};
    double *observed = problem->observed;
    if (problem->simulated && !observed) {
        observed = ih_doubles(pool, problem->readings);
        IH_TRY(ih_problem_solve(problem, observed, error));
        ih_fit_add_simulated_noise(problem, observed);
    }
    ih_meter_show(meter, "preparing the fit", -1);
    IH_TRY(ih_fit_sample_finely(self, observed, pool, error));
    take_means(self, pool);
    IH_TRY(ih_fit_predict(self, pool, error));
    ih_fit_check_residuals(self, pool);
    if (self->weighing) {
        predict_named_faults(self);
        ih_fit_spread(self, pool);
        take_means(self, pool);
        ih_fit_judge_answer(self, pool);
    }
    ih_fit_criticise(self, pool);
    return IH_OK;
}
