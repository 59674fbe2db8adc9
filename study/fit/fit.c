#include "study/fit/fit.h"

#include "common/statistics.h"

#include <math.h>

enum { EFFORT_LIMIT = 64, PREDICTIONS = 200, CHECKS = 31, EMULATOR_REACH = 7 };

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

/* Counted in evaluations, not seconds, so that the same seed always gives the same draws. */
static bool can_try_harder(const ih_fit *self, const ih_settings *settings)
{
    const double budget = self->posterior->target.linear || self->emulator ? 2e7 : 2e6;
    const bool tunable = settings->warmup == IH_AUTOMATIC || settings->thin == IH_AUTOMATIC;
    const double evaluations = (double)self->draws.tally.evaluations;
    return !self->problem->sampler && tunable && settings->effort < EFFORT_LIMIT &&
           evaluations > 0 && evaluations < budget;
}

static int draw(ih_fit *self, const ih_target *target, const ih_settings *settings, ih_pool *pool,
                ih_error *error)
{
    const ih_problem *problem = self->problem;
    const int status = ih_sample(self->sampler, target, settings, &self->draws, pool, error);
    if (status != IH_OK) {
        const ih_entry *method = ih_case_find(problem->source, "sampler", "method");
        ih_error_set(error, method ? method->where : problem->unknowns[0].where, "%s",
                     error->message);
    }
    return status;
}

static void give_up_emulating(ih_fit *self, ih_pool *pool)
{
    self->emulator = NULL;
    ih_fit_warn(
        self, "no emulator was accurate enough for this case, so the full model was sampled", pool);
}

static void start_emulating(ih_fit *self, ih_pool *pool)
{
    ih_forward forward;
    self->emulator = IH_NEW(pool, ih_emulator, 1);
    if (!ih_posterior_forward(self->posterior, &forward) ||
        !ih_emulator_start(self->emulator, &forward, &self->problem->settings, EMULATOR_REACH,
                           pool) ||
        !ih_emulator_settle(self->emulator, pool))
        give_up_emulating(self, pool);
}

/* Emulated draws stand only once the full model has confirmed them. */
static int draw_checked(ih_fit *self, const ih_settings *settings, ih_pool *pool, ih_error *error)
{
    while (self->emulator) {
        ih_target target;
        IH_TRY(ih_emulator_target(self->emulator, self->posterior->observed, &target, pool, error));
        IH_TRY(draw(self, &target, settings, pool, error));
        self->emulator_error =
            ih_emulator_error(self->emulator, &self->draws, CHECKS, settings->threads);
        if (self->emulator_error <= IH_EMULATOR_TOLERANCE)
            return IH_OK;
        if (!ih_emulator_refine(self->emulator, &self->draws, pool))
            give_up_emulating(self, pool);
    }
    return draw(self, &self->posterior->target, settings, pool, error);
}

static int sample(ih_fit *self, ih_pool *pool, ih_error *error)
{
    const ih_problem *problem = self->problem;
    const ih_target *target = &self->posterior->target;
    ih_settings settings = problem->settings;
    if (problem->emulate && !problem->matrix && problem->model_dimension > 0)
        start_emulating(self, pool);
    /* A lone chain can be trapped far out, where an emulator is rough; tempered particles are not.
     */
    self->sampler = self->emulator ? &ih_smc : ih_sampler_choose(target, &settings);
    if (problem->sampler)
        self->sampler = problem->sampler;
    for (;; settings.effort *= 4) {
        IH_TRY(draw_checked(self, &settings, pool, error));
        self->summaries = ih_summarise_draws(&self->draws, settings.threads, pool);
        self->distrust = ih_distrust(problem->dimension, problem->names, self->summaries + 1, pool);
        if (!self->distrust || !can_try_harder(self, &settings))
            return IH_OK;
    }
}

static int predict(ih_fit *self, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = self->problem;
    const size_t total = ih_draws_count(&self->draws), readings = problem->readings;
    /* Long logs get fewer curves, to bound the memory. */
    const size_t count =
        (size_t)fmin((double)total, fmin(PREDICTIONS, 20 + 2e7 / (double)readings));
    double *curves = ih_doubles(&scratch, count * readings);
    size_t failures = 0;
#pragma omp parallel for reduction(+ : failures) \
    num_threads(ih_settings_threads(&problem->settings, count))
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
#pragma omp parallel for num_threads(ih_settings_threads(&problem->settings, readings))
    for (size_t r = 0; r < readings; r++) {
        double values[PREDICTIONS];
        for (size_t i = 0; i < count; i++)
            values[i] = curves[i * readings + r];
        self->predicted[r] = ih_describe(count, values);
    }
    return IH_OK;
}

int ih_fit_run(ih_fit *self, const ih_problem *problem, ih_pool *pool, ih_error *error)
{
    *self = (ih_fit){.problem = problem, .mean = ih_doubles(pool, problem->dimension)};
    double *observed = problem->observed;
    if (problem->simulated) {
        observed = ih_doubles(pool, problem->readings);
        IH_TRY(ih_problem_solve(problem, observed, error));
        ih_problem_add_noise(problem, problem->settings.seed, 0, observed);
    }
    IH_TRY(ih_posterior_make(&self->posterior, problem, observed, pool, error));
    IH_TRY(sample(self, pool, error));
    for (size_t i = 0; i < problem->dimension; i++)
        self->mean[i] = self->summaries[i + 1].mean;
    IH_TRY(predict(self, pool, error));
    ih_fit_criticise(self, pool);
    return IH_OK;
}
