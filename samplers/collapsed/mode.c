#include "samplers/collapsed/mode.h"

#include "samplers/collapsed/backtrack.h"

/* The chain takes the new columns, and the pool that holds them. */
static void adopt(ih_mode *self, ih_columns columns, ih_pool pool)
{
    ih_mode_free(self);
    self->surrogate_pool = pool;
    self->columns = columns;
    self->chain.marginal.surrogate = ih_surrogate_make(&self->columns, true, &self->surrogate_pool);
    self->chain.full_model = false;
}

/* A curved posterior may have arms, which a short walk does not find. */
static void warm_up_fully(ih_marginal_walk *marginal)
{
    ih_walk_follow_ridge(&marginal->walk);
    ih_marginal_walk_warm_up(marginal, ih_final_effective(marginal->walk.density.dimension));
}

/* Samples the surrogate's posterior tempered, so that the pilot reaches well into the tails. The
 * walk on one kriging goes on with the next, and needs no warm-up if the first erred little. */
static bool explore(ih_mode *self, bool same_walk, const ih_draws *earlier)
{
    ih_delayed *chain = &self->chain;
    ih_marginal_walk *marginal = &chain->marginal;
    const size_t walked = marginal->surrogate.prior.other_count,
                 nonlinear = ih_nonlinear_count(self->columns.structure);
    const double power = earlier ? ih_tempering_power(walked, ih_pilot_share) : 1;
    const bool ready = same_walk && marginal->walk.power == power && self->error < ih_like_error;
    chain->power = earlier ? power : ih_tempering_power(nonlinear, ih_pilot_share);
    if (!(same_walk ? ih_marginal_walk_resume(marginal, self->pool)
                    : ih_marginal_walk_start(marginal, earlier, self->pool)))
        return false;
    marginal->walk.power = power;
    /* That share of an importance sample is effective, where its log weights have this sd. */
    marginal->walk.evidence *= exp(-self->error * self->error);
    if (!ready)
        ih_marginal_walk_warm_up(marginal, ih_pilot_effective(walked));
    if (earlier && marginal->walk.transport.curved && self->error < ih_like_error)
        warm_up_fully(marginal);
    return ih_delayed_tune(
        chain, earlier ? IH_PILOT_DRAWS + self->design.count : ih_first_pilot(nonlinear),
        &self->random, &self->pilot, self->pool);
}

static size_t checks_of(const ih_mode *self, size_t least)
{
    return least + self->design.count / IH_DESIGN_POINTS_PER_CHECK;
}

static void check(ih_mode *self, const ih_draws *draws, const double *weights, size_t count)
{
    IH_SCRATCH(scratch);
    self->checked = ih_with_probes(&self->chain.marginal.surrogate, self->design.frame.structure,
                                   draws, weights, self->pool);
    self->misses = ih_doubles(self->pool, self->checked.draws.length);
    self->error = ih_surrogate_error(
        self->region.structure, &self->checked,
        ih_design_points_variances(&self->design, &self->checked.draws, &scratch),
        checks_of(self, count), self->misses);
}

static double tolerance_of(const ih_mode *self)
{
    return self->region.structure->settings->rough ? ih_rough_tolerance : ih_tolerance;
}

static double pilot_tolerance(const ih_mode *self)
{
    return ih_pilot_margin(checks_of(self, IH_PILOT_CHECKS)) * tolerance_of(self);
}

/* A solver that adapts its steps has a jitter, which no surrogate follows. To solve for every draw
 * gains nothing if the surrogate is as near to a finer solver as that one is. */
static bool rivals_solver(const ih_mode *self)
{
    IH_SCRATCH(scratch);
    return self->error <= ih_tolerated_shift &&
           ih_surrogate_excess(
               self->region.structure, &self->checked,
               ih_design_points_variances(&self->design, &self->checked.draws, &scratch),
               IH_JITTER_CHECKS) <= tolerance_of(self);
}

/* Than to krige, where the linearisation proposes well enough for the full model. */
static bool is_cheaper_to_solve(const ih_mode *self)
{
    const ih_structure *structure = self->design.frame.structure;
    const ih_forward *forward = structure->forward;
    const size_t walked =
        ih_nonlinear_count(structure) + forward->prior->dimension - forward->inputs;
    return self->error < ih_linear_proposal_tolerance &&
           ih_usual_draws * ih_solve_operations(forward->readings) <
               ih_usual_steps(walked) *
                   ih_step_operations(ih_usual_columns(structure->shared_count), forward->slow);
}

/* A linearisation also linearises the priors, so it must propose well besides. */
static bool suffices(const ih_mode *self)
{
    const double aim = self->region.structure->settings->full_model ? ih_proposal_tolerance
                                                                    : pilot_tolerance(self);
    if (self->columns.kriging)
        return self->error <= aim;
    return self->chain.moves <= IH_LINEARISATION_MOVES &&
           (self->error <= aim || is_cheaper_to_solve(self));
}

/* Of the draws, as design points: halfway between the posterior and the tempered draws themselves.
 * A probe that missed, or any at which kriging did, comes before all others, since no variance
 * foresees a kink.
 */
static double *priorities(const ih_mode *self, ih_pool *pool)
{
    const size_t count = self->checked.draws.length, probes = self->checked.probes;
    const double allowed = pilot_tolerance(self) / 2;
    double *found = ih_doubles(pool, count);
    for (size_t k = 0; k < count; k++) {
        const bool probe = k + probes >= count,
                   missed = (probe || self->columns.kriging) && self->misses[k] > allowed;
        found[k] = missed  ? ih_miss_priority * self->misses[k]
                   : probe ? 0
                           : sqrt(self->checked.weights[k]);
    }
    return found;
}

typedef enum { REFINED, EXHAUSTED, FAILED } refinement;

/* The next surrogate, from further solves among the draws that were checked last. */
static refinement refine(ih_mode *self)
{
    IH_SCRATCH(scratch);
    ih_draws earlier = self->checked.draws;
    earlier.length -= self->checked.probes;
    const size_t before = self->design.count, wanted = ih_design_points_wanted(&self->design);
    if (wanted == 0)
        return EXHAUSTED;
    double *places = ih_doubles(&scratch, wanted * (earlier.width - 1));
    const size_t count = ih_design_points_pick(&self->design, &self->checked.draws,
                                               priorities(self, &scratch), places);
    ih_backtrack(&self->design, count, places);
    if (count > 0)
        ih_design_points_add(&self->design, count, places);
    ih_pool pool = {0};
    ih_columns columns;
    if (self->design.count == before ||
        !ih_design_points_fit(&self->design, &earlier, &columns, &pool)) {
        ih_pool_free(&pool);
        return EXHAUSTED;
    }
    const bool same_walk = self->columns.kriging;
    ih_marginal_walk *marginal = &self->chain.marginal;
    if (!same_walk)
        marginal->funnels = ih_funnels_of(&marginal->surrogate, self->pool);
    adopt(self, columns, pool);
    if (!explore(self, same_walk, &earlier))
        return FAILED;
    check(self, &self->pilot.draws, self->pilot.weights, IH_PILOT_CHECKS);
    return REFINED;
}

/* Refines until the pilot suffices, and then readies the chain for the posterior itself. */
static bool settle(ih_mode *self, refinement latest)
{
    while (latest == REFINED && !suffices(self))
        latest = refine(self);
    if (latest == FAILED)
        return false;
    ih_delayed *chain = &self->chain;
    const ih_structure *structure = self->region.structure;
    chain->power = 1;
    const bool asked = structure->settings->full_model && ih_nonlinear_count(structure) > 0,
               errs = self->error > tolerance_of(self);
    self->rivals_solver = errs && !asked && rivals_solver(self);
    chain->full_model = asked || (errs && !self->rivals_solver);
    /* A chain sticks where the surrogate is too low, so one that only proposes is a little
     * tempered. */
    const size_t walked = chain->marginal.walk.density.dimension;
    chain->marginal.walk.power = chain->full_model && self->columns.kriging
                                     ? ih_tempering_power(walked, ih_proposal_share)
                                     : 1;
    warm_up_fully(&chain->marginal);
    return ih_delayed_tune(chain, IH_PILOT_DRAWS, &self->random, &self->pilot, self->pool) &&
           chain->moves <= IH_MOST_MOVES;
}

bool ih_mode_start(ih_mode *self, ih_region region, ih_pool *pool)
{
    const ih_structure *given = region.structure;
    const double *peak = region.peaks->items[region.own].x;
    *self = (ih_mode){
        region, pool, .chain.marginal.region = region,
        .random = ih_random_stream(given->settings->seed, IH_STREAM_EMULATOR, 8, region.own)};
    ih_pool own = {0};
    ih_columns columns =
        ih_columns_make(ih_structure_for(given, NULL, pool), peak, given->shared_count, &own);
    if (!ih_columns_fill(&columns, 0)) {
        ih_pool_free(&own);
        return false;
    }
    adopt(self, columns, own);
    if (!explore(self, false, NULL))
        return false;
    const ih_draws *draws = &self->pilot.draws;
    self->design = ih_design_points_make(ih_structure_for(given, draws, pool), peak, draws, pool);
    check(self, draws, self->pilot.weights, IH_PILOT_CHECKS);
    return settle(self, REFINED);
}

bool ih_mode_confirms(ih_mode *self, const ih_draws *draws)
{
    IH_SCRATCH(scratch);
    if (self->chain.full_model)
        return true;
    const ih_draws some = ih_draws_spaced(draws, IH_CHECKED_DRAWS, &scratch);
    check(self, &some, NULL, IH_FINAL_CHECKS);
    if (self->rivals_solver && rivals_solver(self))
        return true;
    return self->error <= tolerance_of(self);
}

bool ih_mode_improve(ih_mode *self)
{
    IH_SCRATCH(scratch);
    ih_meter_explain(
        self->region.structure->settings->meter,
        ih_format(&scratch,
                  "the surrogate errs by %.2g at its draws, so sampling again with a better one",
                  self->error));
    return settle(self, refine(self));
}

void ih_mode_relearn(ih_mode *self, size_t effort)
{
    ih_marginal_walk *marginal = &self->chain.marginal;
    ih_marginal_walk_remember(marginal, &self->draws);
    ih_marginal_walk_warm_up(marginal,
                             (double)effort * ih_final_effective(marginal->walk.density.dimension));
}

void ih_mode_free(ih_mode *self)
{
    ih_surrogate *surrogate = &self->chain.marginal.surrogate;
    if (surrogate->grams)
        ih_grams_free(surrogate->grams);
    surrogate->grams = NULL;
    ih_pool_free(&self->surrogate_pool);
}
