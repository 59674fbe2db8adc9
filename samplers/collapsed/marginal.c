#include "samplers/collapsed/marginal.h"

#include "samplers/collapsed/free.h"

/* A broad peak may be the nearer one, in sds, to much of a narrow mode. So a peak first keeps what
 * lies within the reach of its own draws, and under halfway to any other peak: that is negative. */
static double remoteness(const ih_region *self, const ih_peak *peak, const double *x)
{
    const double distance = ih_peak_distance(peak, self->structure, x),
                 reach = sqrt((double)ih_nonlinear_count(self->structure)) + ih_owned_sds;
    bool kept = distance < reach;
    for (size_t k = 0; kept && k < self->peaks->count; k++) {
        const ih_peak *other = &self->peaks->items[k];
        kept = other == peak || 2 * distance < ih_peak_distance(peak, self->structure, other->x);
    }
    return kept ? distance - reach : distance;
}

bool ih_region_holds(const ih_region *self, const double *x)
{
    if (self->peaks->count < 2)
        return true;
    const double own = remoteness(self, &self->peaks->items[self->own], x);
    for (size_t k = 0; k < self->peaks->count; k++)
        if (k != self->own && remoteness(self, &self->peaks->items[k], x) < own)
            return false;
    return true;
}

static void *make_point(const void *context, ih_pool *pool)
{
    const ih_surrogate *surrogate = &((const ih_marginal_walk *)context)->surrogate;
    const ih_columns *columns = surrogate->columns;
    ih_marginal_point *self = IH_NEW(pool, ih_marginal_point, 1);
    *self = (ih_marginal_point){
        ih_doubles_copy(pool, columns->origin, columns->structure->forward->prior->dimension),
        ih_conditional_make(surrogate, pool)};
    return self;
}

static double log_density(const void *context, const double *z, void *work)
{
    const ih_marginal_walk *self = context;
    ih_marginal_point *point = work;
    point->log_jacobian = ih_surrogate_from_free(&self->surrogate, &self->funnels, z, point->x);
    return ih_region_holds(&self->region, point->x)
               ? ih_conditional_factor(&point->conditional, point->x) + point->log_jacobian
               : -INFINITY;
}

/* Rounding could take a point on a bound over it, on its way to free coordinates and back. */
static double *free_origin(const ih_marginal_walk *self, ih_pool *pool)
{
    const ih_surrogate *surrogate = &self->surrogate;
    const ih_prior *prior = surrogate->columns->structure->forward->prior;
    double *x = ih_doubles_copy(pool, surrogate->columns->origin, prior->dimension),
           *z = ih_doubles(pool, surrogate->prior.other_count);
    for (size_t i = 0; i < surrogate->prior.other_count; i++) {
        const size_t j = surrogate->prior.others[i];
        const double hair = 1e-9 * fabs(x[j]);
        x[j] =
            fmin(prior->coordinates[j].high - hair, fmax(prior->coordinates[j].low + hair, x[j]));
    }
    ih_surrogate_to_free(surrogate, &self->funnels, x, z);
    return z;
}

/* Puts the chains at the origin, or else each at the highest of its share of the states held. */
bool ih_marginal_walk_resume(ih_marginal_walk *self, ih_pool *pool)
{
    ih_walk *walk = &self->walk;
    const double *origin = free_origin(self, pool);
    for (size_t c = 0; c < walk->chain_count; c++) {
        ih_walk_chain *chain = walk->chains[c];
        chain->now->work = make_point(self, pool);
        chain->next->work = make_point(self, pool);
        if (!ih_walker_place(chain->now, walk, origin))
            return false;
    }
    ih_walk_reassess(walk);
    return true;
}

static void hold(ih_marginal_walk *self, const ih_draws *draws)
{
    IH_SCRATCH(scratch);
    const size_t n = self->walk.density.dimension, count = ih_draws_count(draws);
    double *states = ih_doubles(&scratch, count * n);
    for (size_t k = 0; k < count; k++)
        ih_surrogate_to_free(&self->surrogate, &self->funnels, ih_draws_point(draws, k),
                             states + k * n);
    ih_walk_hold(&self->walk, count, states);
}

bool ih_marginal_walk_start(ih_marginal_walk *self, const ih_draws *earlier, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_columns *columns = self->surrogate.columns;
    const ih_structure *structure = columns->structure;
    const size_t n = self->surrogate.prior.other_count;
    double *units = ih_doubles(pool, n), *widths = ih_doubles(&scratch, n);
    for (size_t i = 0; i < n; i++) {
        const size_t j = self->surrogate.prior.others[i];
        units[i] = ih_natural_unit(structure, j, columns->origin[j]);
        widths[i] = units[i] / sqrt((double)structure->forward->readings);
    }
    ih_walk *walk = &self->walk;
    *walk = ih_walk_make((ih_density){n, units, self, make_point, log_density}, structure->settings,
                         IH_WARM_UP_CHAINS, IH_STREAM_EMULATOR,
                         16 + 2 * self->region.own + (earlier != NULL), pool);
    if (n > 0 && earlier) {
        hold(self, earlier);
        ih_walk_take_shape(walk, true);
    }
    if (!ih_marginal_walk_resume(self, pool))
        return false;
    if (n > 0 && !earlier)
        ih_walk_size_steps(walk, widths, IH_SIZING_STEPS * n);
    walk->global_share = 0.5;
    return true;
}

void ih_marginal_walk_warm_up(ih_marginal_walk *self, double effective)
{
    ih_walk *walk = &self->walk;
    const double chains = (double)walk->chain_count;
    /* Each window is long enough for this autocorrelation time. */
    double allowed = ih_least_memory;
    for (bool done = walk->density.dimension == 0; !done;) {
        ih_meter_show(walk->settings->meter, "warming up", log(allowed) / log(ih_most_memory));
        ih_walk_run_window(walk, (size_t)ceil(effective * allowed / chains));
        ih_walk_learn(walk, true);
        done = walk->memory <= allowed || allowed >= ih_most_memory;
        allowed *= 2;
    }
}

void ih_marginal_walk_remember(ih_marginal_walk *self, const ih_draws *draws)
{
    if (self->walk.density.dimension == 0)
        return;
    hold(self, draws);
    ih_walk_reassess(&self->walk);
}
