#include "tool/fit/route.h"

#include "samplers/methods/sampler.h"
#include "tool/problem/slow_noise.h"

typedef struct {
    ih_fit *fit;
    ih_settings settings;
    ih_pool *pool;
    ih_error *error;
    ih_collapse collapse;
    bool emulated;  /* a general sampler runs on the collapsed one's surrogate */
    ih_draws pilot; /* for adaptive chains */
} attempt;

/* What was added to the noise may have left a named method no closed form. */
static const ih_sampler *named_method(const ih_fit *fit)
{
    const ih_sampler *named = fit->problem->sampler;
    const bool coarsened = fit->problem->noise->coarsened,
               lost = named == &ih_exact ? coarsened || fit->posterior->forward.slow
                                         : named == &ih_gibbs && coarsened;
    return lost && !fit->posterior->target.linear ? NULL : named;
}

const ih_sampler *ih_first_method(const ih_fit *fit, const ih_settings *settings)
{
    const ih_target *target = &fit->posterior->target;
    if (named_method(fit))
        return named_method(fit);
    const ih_sampler *general = ih_sampler_choose(target, settings);
    const bool closed_form = target->linear && general != &ih_adaptive;
    return closed_form || ih_collapsed.objection(target, settings) ? general : &ih_collapsed;
}

static bool wants_surrogate(const ih_problem *problem, const ih_sampler *sampler)
{
    const bool long_log = sampler == &ih_adaptive && problem->readings > IH_LONG_LOG;
    return !problem->matrix && problem->model_dimension > 0 &&
           (problem->emulate || (problem->may_emulate && long_log));
}

bool ih_method_needs_peaks(const ih_fit *fit, const ih_settings *settings)
{
    const ih_sampler *sampler = ih_first_method(fit, settings);
    return !ih_collapsed.objection(&fit->posterior->target, settings) &&
           (sampler == &ih_collapsed || sampler == &ih_adaptive ||
            wants_surrogate(fit->problem, sampler));
}

/* Where the collapsed sampler declines, several modes call for tempering. */
static void fall_back(attempt *self, size_t modes)
{
    ih_fit *fit = self->fit;
    const ih_target *target = &fit->posterior->target;
    if (named_method(fit))
        return;
    fit->sampler = ih_sampler_choose(target, &self->settings);
    if (fit->sampler == &ih_adaptive && modes > 1 && !ih_smc.objection(target, &self->settings))
        fit->sampler = &ih_smc;
    ih_meter_explain(self->settings.meter, "no surrogate serves, so the full model is sampled");
}

/* A general sampler takes the surrogate and the pilot of the highest mode. */
static void prepare(attempt *self, const ih_structure *structure, const ih_peaks *peaks)
{
    ih_fit *fit = self->fit;
    const bool collapsed = fit->sampler == &ih_collapsed;
    /* Without a pilot, chains from the prior could settle far below what the search has found. */
    if (peaks->count > 0 && (collapsed || fit->sampler == &ih_adaptive))
        self->settings.start = peaks->items->x;
    if (ih_collapse_start(&self->collapse, structure, peaks, self->pool)) {
        self->emulated =
            !collapsed && self->collapse.count == 1 && wants_surrogate(fit->problem, fit->sampler);
        self->pilot = ih_draws_spaced(&self->collapse.modes->pilot.draws, SIZE_MAX, self->pool);
        self->settings.pilot = &self->pilot;
    } else {
        ih_collapse_free(&self->collapse);
        fall_back(self, peaks->count);
    }
    if (fit->sampler == &ih_adaptive &&
        (self->collapse.count ? self->collapse.count : peaks->count) > 1)
        ih_fit_warn(fit,
                    "the posterior may have several modes, and these chains explore only one; "
                    "try method = smc",
                    self->pool);
}

static int run_sampler(attempt *self, const ih_target *target)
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

static int draw(attempt *self)
{
    ih_fit *fit = self->fit;
    ih_collapse *collapse = &self->collapse;
    if (fit->sampler == &ih_collapsed && collapse->count > 0) {
        if (ih_collapse_draw(collapse, &self->settings, &fit->draws, self->pool))
            return IH_OK;
        fall_back(self, collapse->count);
    }
    while (self->emulated && !collapse->modes->chain.full_model) {
        const ih_target target = ih_surrogate_target(&collapse->modes->chain.marginal.surrogate);
        IH_TRY(run_sampler(self, &target));
        if (ih_mode_confirms(collapse->modes, &fit->draws)) {
            fit->draws.route = ih_collapse_route(collapse);
            return IH_OK;
        }
        self->emulated = ih_mode_improve(collapse->modes);
    }
    self->emulated = false;
    return run_sampler(self, &fit->posterior->target);
}

/* Roughly the multiplications that the latest draws took. Seconds would not do, since the same seed
 * must always give the same draws. */
static double operations(const attempt *self)
{
    const ih_fit *fit = self->fit;
    const ih_draws *draws = &fit->draws;
    const double steps = (double)draws->tally.evaluations,
                 solve = ih_solve_operations(fit->problem->readings);
    if (draws->route.surrogate != IH_NO_SURROGATE)
        return steps * ih_step_operations(ih_columns_count(&self->collapse.modes->columns),
                                          fit->posterior->forward.slow) +
               (draws->route.delayed_acceptance ? (double)draws->tally.proposed * solve : 0);
    if (fit->sampler == &ih_gibbs)
        return steps * ih_sweep_operations(fit->problem->dimension);
    return steps * (fit->posterior->target.linear ? ih_step_operations(0, false) : solve);
}

/* A few hundred draws fail the diagnostics by chance even when independent, whatever the effort. */
static bool has_enough_draws(const ih_fit *fit)
{
    const double count = (double)ih_draws_count(&fit->draws);
    bool independent = count < ih_sure_draws;
    for (size_t j = 1; j <= fit->problem->dimension; j++)
        independent &= fit->summaries[j].ess_bulk > count / 2;
    return count >= IH_ESS_FLOOR && !independent;
}

static bool nearly_converged(const ih_fit *fit)
{
    bool nearly = fit->sampler == &ih_collapsed;
    for (const ih_summary *each = fit->summaries + 1;
         each <= fit->summaries + fit->problem->dimension; each++)
        nearly &= fmin(each->ess_bulk, each->ess_tail) >= ih_kept_share * IH_ESS_FLOOR;
    return nearly;
}

/* After draws that did not converge. Those of a wrong model are not worth more effort. */
static bool try_harder(attempt *self)
{
    ih_fit *fit = self->fit;
    ih_settings *settings = &self->settings;
    const bool chosen = !fit->problem->sampler;
    if (!(chosen || fit->sampler == &ih_collapsed) || fit->misfit ||
        settings->thin != IH_AUTOMATIC || settings->effort >= IH_MOST_EFFORT ||
        fit->draws.tally.evaluations == 0 || !has_enough_draws(fit) ||
        operations(self) > ih_operations_budget)
        return false;
    const bool stubborn = fit->sampler == &ih_adaptive && settings->effort >= IH_STUBBORN_EFFORT &&
                          !ih_smc.objection(&fit->posterior->target, settings);
    fit->sampler = stubborn ? &ih_smc : fit->sampler;
    settings->effort = stubborn ? 1 : 2 * settings->effort;
    self->pilot = fit->draws;
    self->collapse.goes_on = nearly_converged(fit);
    ih_meter_explain(settings->meter,
                     ih_format(self->pool, "%s; so sampling %s", fit->distrust,
                               stubborn                 ? "again, by smc"
                               : self->collapse.goes_on ? "on, for as long again"
                                                        : "again, for twice as long"));
    return true;
}

/* With an unknown sigma, `exact` only proposes, and a bound may refuse its proposals. */
static bool turn_to_gibbs(attempt *self, int status)
{
    ih_fit *fit = self->fit;
    if (fit->sampler != &ih_exact || fit->problem->sampler || !fit->posterior->linear.scaled ||
        (status == IH_OK && !fit->distrust &&
         ih_draws_acceptance(&fit->draws) > ih_exact_acceptance))
        return false;
    fit->sampler = &ih_gibbs;
    ih_meter_explain(self->settings.meter,
                     "exact proposals are often refused, so sampling by gibbs");
    return true;
}

/* The readings' bands come from the surrogate too, where one confirmed surrogate gave all draws. */
static void describe(attempt *self)
{
    ih_fit *fit = self->fit;
    const ih_route *route = &fit->draws.route;
    if (fit->sampler == &ih_collapsed && route->modes > 1)
        ih_fit_describe_modes(fit, &self->collapse, self->pool);
    if (route->surrogate == IH_NO_SURROGATE && fit->problem->emulate && !fit->problem->prior_only &&
        wants_surrogate(fit->problem, fit->sampler))
        ih_fit_warn(fit,
                    "no surrogate was accurate enough for this case, so the full model was sampled",
                    self->pool);
    if (route->modes != 1 || route->delayed_acceptance)
        return;
    const size_t readings = fit->problem->readings;
    fit->curves = (ih_curves){ih_doubles(self->pool, readings), ih_doubles(self->pool, readings)};
    ih_columns_describe(&self->collapse.modes->columns, &fit->draws, fit->curves.means,
                        fit->curves.sds);
}

/* The one loop that tries harder. */
static int draw_until_trusted(attempt *self)
{
    ih_fit *fit = self->fit;
    const ih_problem *problem = fit->problem;
    int status = IH_OK;
    do {
        status = draw(self);
        if (status != IH_OK)
            continue;
        fit->summaries = ih_summarise_draws(&fit->draws, self->settings.threads, self->pool);
        fit->distrust =
            ih_distrust(problem->dimension, problem->names, fit->summaries + 1, self->pool);
    } while (turn_to_gibbs(self, status) || (status == IH_OK && fit->distrust && try_harder(self)));
    fit->effort = self->settings.effort;
    return status;
}

int ih_fit_draw(ih_fit *fit, const ih_settings *settings, const ih_structure *structure,
                const ih_peaks *peaks, ih_pool *pool, ih_error *error)
{
    attempt self = {fit, *settings, pool, error};
    fit->sampler = ih_first_method(fit, settings);
    if (peaks)
        prepare(&self, structure, peaks);
    const int status = draw_until_trusted(&self);
    if (status == IH_OK)
        describe(&self);
    ih_collapse_free(&self.collapse);
    return status;
}
