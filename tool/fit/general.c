/* The draws of any sampler but the collapsed one: where to start, whether to emulate, and what
 * method = auto tries next. */
#include "tool/fit/sampling.h"

#include "samplers/methods/laplace.h"

#include <math.h>

enum { CHECKS = 31, EMULATOR_REACH = 7, LONG_LOG = 1500, EMULATED_READINGS = 500000 };

typedef struct {
    ih_fit *fit;
    ih_settings settings;
    ih_pool *pool;
    ih_error *error;
    ih_draws pilot;
} attempt;

static int draw(attempt *self, const ih_target *target)
{
    const ih_problem *problem = self->fit->problem;
    const int status = ih_sample(self->fit->sampler, target, &self->settings, &self->fit->draws,
                                 self->pool, self->error);
    if (status != IH_OK) {
        const ih_entry *method = ih_case_find(problem->source, "sampler", "method");
        ih_error_set(self->error, method ? method->where : problem->unknowns[0].where, "%s",
                     self->error->message);
    }
    return status;
}

static void give_up_emulating(attempt *self)
{
    self->fit->emulator = NULL;
    if (self->fit->problem->emulate)
        ih_fit_warn(self->fit,
                    "no emulator was accurate enough for this case, so the full model was sampled",
                    self->pool);
}

static void start_emulating(attempt *self)
{
    ih_emulator *emulator = self->fit->emulator = IH_NEW(self->pool, ih_emulator, 1);
    if (self->fit->problem->readings > EMULATED_READINGS ||
        !ih_emulator_start(emulator, &self->fit->posterior->forward, &self->settings,
                           EMULATOR_REACH, self->pool) ||
        !ih_emulator_settle(emulator, self->pool))
        give_up_emulating(self);
}

/* Emulated draws stand only once the full model has confirmed them. */
static int draw_checked(attempt *self)
{
    ih_fit *fit = self->fit;
    while (fit->emulator) {
        ih_target target;
        IH_TRY(ih_emulator_target(fit->emulator, fit->posterior->observed, &target, self->pool,
                                  self->error));
        IH_TRY(draw(self, &target));
        fit->emulator_error =
            ih_emulator_error(fit->emulator, &fit->draws, CHECKS, self->settings.threads);
        if (fit->emulator_error <= IH_EMULATOR_TOLERANCE)
            return IH_OK;
        if (!ih_emulator_refine(fit->emulator, &fit->draws, self->pool))
            give_up_emulating(self);
    }
    return draw(self, &fit->posterior->target);
}

/* Adaptive chains on a nonlinear model start from its mode; several modes call for tempering. */
static void plan(attempt *self)
{
    ih_fit *fit = self->fit;
    const ih_problem *problem = fit->problem;
    const bool nonlinear = !problem->matrix && problem->model_dimension > 0;
    if (problem->prior_only)
        return;
    if (fit->sampler == &ih_adaptive) {
        const double *guess = self->settings.start ? self->settings.start : problem->nominal;
        const ih_modes modes =
            ih_laplace(&fit->posterior->forward, guess, problem->readings > 20000 ? 2 : 6,
                       &self->settings, &self->pilot, self->pool);
        if (modes == IH_RIVAL_MODES && !problem->sampler)
            fit->sampler = &ih_smc;
        else if (modes == IH_RIVAL_MODES)
            ih_fit_warn(fit,
                        "the posterior may have several modes, and these chains explore only one; "
                        "try method = smc",
                        self->pool);
        if (modes != IH_NO_MODE && fit->sampler == &ih_adaptive)
            self->settings.pilot = &self->pilot;
    }
    const bool long_log =
        problem->may_emulate && self->settings.pilot && problem->readings > LONG_LOG;
    if (nonlinear && (problem->emulate || long_log) && !fit->posterior->forward.slow)
        start_emulating(self);
}

/* Budgets count evaluations, not seconds, so that the same seed always gives the same draws. */
static bool try_harder(attempt *self)
{
    ih_fit *fit = self->fit;
    ih_settings *settings = &self->settings;
    const bool cheap = fit->posterior->target.linear || fit->emulator;
    const double budget = fit->sampler == &ih_gibbs ? 1e9 / pow((double)fit->problem->dimension, 2)
                          : cheap                   ? 2e7
                                                    : 3e8 / (500 + (double)fit->problem->readings);
    const double spent = (double)fit->draws.tally.evaluations;
    if (fit->problem->sampler || fit->misfit || settings->thin != IH_AUTOMATIC ||
        settings->effort >= IH_EFFORT_LIMIT || spent == 0 || spent > budget)
        return false;
    const bool stubborn = settings->effort >= 16 && fit->sampler == &ih_adaptive &&
                          !ih_smc.objection(&fit->posterior->target, settings);
    if (stubborn) {
        fit->sampler = &ih_smc;
        fit->emulator = fit->emulator && fit->emulator->rough.terms ? fit->emulator : NULL;
    } else if (settings->pilot) {
        self->pilot = fit->draws;
    }
    settings->effort = stubborn ? 1 : 4 * settings->effort;
    return true;
}

int ih_sample_generally(ih_fit *fit, const ih_settings *settings, ih_pool *pool, ih_error *error)
{
    attempt self = {fit, *settings, pool, error};
    /* With an unknown sigma, exact only proposes, and a bound may refuse its proposals. */
    if (fit->sampler == &ih_exact && !fit->problem->sampler && fit->posterior->linear.scaled) {
        if (draw(&self, &fit->posterior->target) == IH_OK &&
            ih_draws_acceptance(&fit->draws) > 0.3) {
            ih_fit_diagnose(fit, settings, pool);
            if (!fit->distrust)
                return IH_OK;
        }
        fit->sampler = &ih_gibbs;
    }
    plan(&self);
    do {
        IH_TRY(draw_checked(&self));
        ih_fit_diagnose(fit, settings, pool);
    } while (fit->distrust && try_harder(&self));
    return IH_OK;
}
