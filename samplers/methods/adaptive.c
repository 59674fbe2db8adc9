/* The walk of walk.h on the whole posterior, with windows that double in length. */
#include "samplers/methods/sampler.h"

#include "samplers/methods/walk.h"

#include <string.h>

typedef struct {
    ih_evaluator evaluator;
    double *x, density;
} point;

static void *make_point(const void *context, ih_pool *pool)
{
    const ih_target *target = context;
    point *self = IH_NEW(pool, point, 1);
    *self = (point){ih_evaluator_make(target, pool), ih_doubles(pool, target->prior->dimension)};
    return self;
}

static double log_density(const void *context, const double *z, void *work)
{
    const ih_target *target = context;
    point *self = work;
    const double log_jacobian = ih_from_free(target->prior, z, self->x);
    self->density = ih_evaluate(&self->evaluator, self->x);
    return self->density > -INFINITY ? self->density + log_jacobian : -INFINITY;
}

static bool start_chain(const ih_walk *walk, size_t index)
{
    const ih_settings *settings = walk->settings;
    const ih_draws *pilot = settings->pilot;
    const double *start =
        pilot ? ih_draws_point(pilot, index * ih_draws_count(pilot) / settings->chains)
              : settings->start;
    ih_walk_chain *chain = walk->chains[index];
    point *now = chain->now->work;
    if (start)
        memcpy(now->x, start, walk->density.dimension * sizeof *start);
    now->density = start ? ih_evaluate(&now->evaluator, now->x)
                         : ih_find_start(&now->evaluator, &chain->random, now->x);
    const ih_prior *prior = now->evaluator.target->prior;
    ih_to_free(prior, now->x, chain->now->z);
    chain->now->density = now->density + ih_from_free(prior, chain->now->z, chain->now->y);
    return now->density > -INFINITY;
}

static void take_pilot(ih_walk *walk, const ih_prior *prior, const ih_draws *pilot)
{
    IH_SCRATCH(scratch);
    const size_t n = prior->dimension, count = ih_draws_count(pilot);
    double *states = ih_doubles(&scratch, count * n);
    for (size_t k = 0; k < count; k++)
        ih_to_free(prior, ih_draws_point(pilot, k), states + k * n);
    ih_walk_hold(walk, count, states);
    ih_walk_take_shape(walk, false);
}

/* A pilot saves the sizing of the steps, and all but the two longest windows. A short last one only
 * tunes the scale. */
static void warm_up(ih_walk *walk, const ih_prior *prior, size_t steps)
{
    const ih_draws *pilot = walk->settings->pilot;
    const size_t sizing = steps / 8, least = ih_adaptive_least_states(prior->dimension);
    size_t done = pilot ? 0 : sizing;
    if (pilot)
        take_pilot(walk, prior, pilot);
    else
        ih_walk_size_steps(walk, walk->density.units, sizing);
    for (int halvings = pilot ? 2 : IH_ADAPTIVE_WINDOWS; halvings > 0; halvings--) {
        const size_t length = (steps - 2 * sizing) >> halvings;
        /* The shape may have to grow by much, and earlier states would hold it back. */
        walk->evidence = 0;
        ih_walk_run_window(walk, length);
        if (length * walk->chain_count >= least)
            ih_walk_learn(walk, halvings <= 2 && walk->evidence >= (double)least);
        done += length;
        ih_meter_show(walk->settings->meter, "warming up", (double)done / (double)steps);
    }
    walk->evidence = 0;
    ih_walk_run_window(walk, steps - done);
}

static void sample(const ih_walk *walk, size_t index, ih_draws *draws)
{
    ih_walk_chain *chain = walk->chains[index];
    chain->moves = 0;
    for (size_t row = 0; row < draws->length; row++) {
        for (size_t step = 0; step < draws->thin; step++)
            ih_walk_settle(chain, ih_walk_step(walk, chain->now, chain->next, 1, &chain->random));
        const point *now = chain->now->work;
        ih_draws_store(draws, index, row, now->density, now->x);
        ih_settings_report(walk->settings, "sampling", index, (double)row / (double)draws->length);
    }
}

static int run(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t n = target->prior->dimension, count = settings->chains;
    double *units = ih_doubles(&scratch, n);
    for (size_t i = 0; i < n; i++)
        units[i] =
            target->prior->coordinates[i].logarithmic ? 1 : target->prior->coordinates[i].spread;
    ih_walk walk = ih_walk_make((ih_density){n, units, target, make_point, log_density}, settings,
                                count, IH_STREAM_SAMPLER, 0, &scratch);
    ih_draws_allocate(draws, count, 0, settings->draws, n, pool);
    draws->warmup = ih_settings_warmup(settings, ih_adaptive_warmup(n, settings->pilot));
    draws->thin = ih_settings_thin(settings, ih_adaptive_thin(n, settings->pilot));
    bool started = true;
    for (size_t c = 0; c < count && started; c++)
        started = start_chain(&walk, c);
    if (started) {
        warm_up(&walk, target->prior, draws->warmup);
#pragma omp parallel for num_threads(ih_settings_threads(settings, count))
        for (size_t c = 0; c < count; c++)
            sample(&walk, c, draws);
    }
    for (size_t c = 0; c < count; c++) {
        const ih_walk_chain *chain = walk.chains[c];
        ih_tally_add(&draws->tally, &((point *)chain->now->work)->evaluator.tally);
        ih_tally_add(&draws->tally, &((point *)chain->next->work)->evaluator.tally);
        ih_tally_add(&draws->tally, &(ih_tally){0, 0, draws->length * draws->thin, chain->moves});
    }
    return started ? IH_OK : ih_refuse_start(&draws->tally, error);
}

const ih_sampler ih_adaptive = {
    "adaptive", "adaptive Metropolis, several chains on threads; for any problem", NULL, run};
