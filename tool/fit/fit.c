#include "tool/fit/fit.h"

#include "common/address_space.h"
#include "common/statistics.h"

#include <math.h>

enum { PREDICTIONS = 200 };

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

static void predict_from_curves(ih_fit *self, ih_pool *pool)
{
    static const double reach = 1.959963984540054; /* of the central 95 %, in sds */
    const size_t readings = self->problem->readings;
    self->predicted = IH_NEW(pool, ih_summary, readings);
    for (size_t r = 0; r < readings; r++) {
        double variance = 0;
        for (size_t i = 0; i < self->curves.count; i++)
            variance += pow(self->curves.spread[i * readings + r], 2);
        const double mean = self->curves.mean[r], sd = sqrt(variance);
        self->predicted[r] = (ih_summary){mean, sd, mean - reach * sd, mean, mean + reach * sd};
    }
}

static int predict(ih_fit *self, ih_pool *pool, ih_error *error)
{
    if (self->curves.count > 0) {
        predict_from_curves(self, pool);
        return IH_OK;
    }
    IH_SCRATCH(scratch);
    const ih_problem *problem = self->problem;
    const size_t total = ih_draws_count(&self->draws), readings = problem->readings;
    /* Long logs get fewer curves, to bound the memory. */
    const size_t count =
        (size_t)fmin((double)total, fmin(PREDICTIONS, 20 + 2e7 / (double)readings));
    double *curves = ih_doubles(&scratch, count * readings);
    size_t failures = 0;
    // NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): the analyser does not read the pragmas
    const ih_settings settings = {.threads = ih_address_space_threads(problem->settings.threads)};
#pragma omp parallel for reduction(+ : failures) num_threads(ih_settings_threads(&settings, count))
    for (size_t i = 0; i < count; i++) {
        ih_error unused;
        const double *x = ih_draws_point(&self->draws, i * total / count);
        if (self->emulator)
            ih_emulator_predict(self->emulator, x, curves + i * readings);
        else
            failures += ih_problem_predict(problem, x, curves + i * readings, &unused) != IH_OK;
    }
    if (failures > 0)
        return ih_fail(error, "the model failed at %zu of the posterior's draws", failures);
    self->predicted = IH_NEW(pool, ih_summary, readings);
#pragma omp parallel for num_threads(ih_settings_threads(&settings, readings))
    for (size_t r = 0; r < readings; r++) {
        double values[PREDICTIONS];
        for (size_t i = 0; i < count; i++)
            values[i] = curves[i * readings + r];
        self->predicted[r] = ih_describe(count, values);
    }
    return IH_OK;
}

int ih_fit_run(ih_fit *self, const ih_problem *problem, ih_meter *meter, ih_pool *pool,
               ih_error *error)
{
    *self = (ih_fit){.problem = problem};
    double *observed = problem->observed;
    if (problem->simulated) {
        observed = ih_doubles(pool, problem->readings);
        IH_TRY(ih_problem_solve(problem, observed, error));
        ih_problem_add_noise(problem, problem->settings.seed, 0, observed);
    }
    self->observed = observed;
    IH_TRY(ih_posterior_make(&self->posterior, problem, observed, pool, error));
    IH_TRY(ih_fit_sample(self, meter, pool, error));
    self->mean = ih_doubles(pool, self->problem->dimension);
    for (size_t i = 0; i < self->problem->dimension; i++)
        self->mean[i] = self->summaries[i + 1].mean;
    IH_TRY(predict(self, pool, error));
    ih_fit_criticise(self, pool);
    return IH_OK;
}
