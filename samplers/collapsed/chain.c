#include "samplers/collapsed/chain.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <string.h>

enum { START_ATTEMPTS = 300, TUNING_MOVES = 150, BURNT_DRAWS = 10, WATCHED = 24 };
static const double aimed_acceptance = 0.3;

typedef struct {
    double *normals, *x;
    double log_posterior, log_ratio;
} point;

typedef struct {
    const ih_kernel *kernel;
    ih_random *random;
    ih_walker *walkers[3], *at;
    point now, next;
    double *readings;
    ih_tally tally;
} chain;

static const ih_structure *structure_of(const ih_kernel *kernel)
{
    return kernel->walk.surrogate->columns->structure;
}

static chain chain_make(const ih_kernel *kernel, ih_random *random, ih_pool *pool)
{
    const ih_forward *forward = structure_of(kernel)->forward;
    const size_t n = forward->prior->dimension;
    chain self = {
        kernel, random, .now = {ih_doubles(pool, n), ih_doubles(pool, n)},
        .next = {ih_doubles(pool, n), ih_doubles(pool, n)},
        .readings = ih_doubles(pool, kernel->full_model || kernel->judge ? forward->readings : 0)};
    for (size_t i = 0; i < IH_LENGTH(self.walkers); i++)
        self.walkers[i] = ih_walker_make(&kernel->walk, pool);
    self.at = self.walkers[0];
    return self;
}

static bool region_holds(const ih_region *self, const double *x)
{
    if (self->peaks->count < 2)
        return true;
    const double own = ih_peak_distance(&self->peaks->items[self->own], self->structure, x);
    for (size_t k = 0; k < self->peaks->count; k++)
        if (ih_peak_distance(&self->peaks->items[k], self->structure, x) < own)
            return false;
    return true;
}

static double log_likelihood(chain *self, const ih_conditional *conditional)
{
    const ih_kernel *kernel = self->kernel;
    const point *next = &self->next;
    if (kernel->full_model)
        return ih_structure_log_likelihood(structure_of(kernel), next->x, self->readings);
    if (!kernel->judge)
        return ih_conditional_log_likelihood(conditional, next->normals, next->x);
    return ih_columns_residuals(kernel->judge, next->x, self->readings)
               ? ih_residuals_log_likelihood(structure_of(kernel), self->readings, false, next->x)
               : -INFINITY;
}

/* Completes the walker's state with the normals of self->next. */
static void complete(chain *self, ih_walker *walker)
{
    const ih_structure *structure = structure_of(self->kernel);
    const ih_prior_stand_in *prior = &self->kernel->walk.surrogate->prior;
    ih_conditional *conditional = &walker->conditional;
    point *next = &self->next;
    memcpy(next->x, walker->x, structure->forward->prior->dimension * sizeof(double));
    ih_conditional_draw(conditional, next->normals, next->x);
    next->log_posterior = region_holds(&self->kernel->region, next->x)
                              ? ih_prior_log_density(structure->forward->prior, next->x)
                              : -INFINITY;
    next->log_ratio = -INFINITY;
    if (!(next->log_posterior > -INFINITY))
        return;
    next->log_posterior += log_likelihood(self, conditional);
    next->log_ratio = next->log_posterior - walker->density + conditional->log_volume +
                      ih_dot(prior->slot_count, next->normals, next->normals) / 2;
    for (size_t j = 0; j < structure->forward->prior->dimension; j++)
        next->log_ratio += structure->logarithmic[j] ? log(next->x[j]) : 0;
}

static void accept(chain *self, ih_walker *walker)
{
    const point earlier = self->now;
    self->now = self->next;
    self->next = earlier;
    self->at = walker;
}

/* Where the readings press an input far past a bound, no draw of the Gaussian is allowed. The later
 * attempts keep near the origin, which is. */
static bool start(chain *self)
{
    const ih_walk *walk = &self->kernel->walk;
    const size_t slots = walk->surrogate->prior.slot_count,
                 shared = walk->surrogate->columns->collapsed_count;
    for (int attempt = 0; attempt < START_ATTEMPTS; attempt++) {
        const size_t state = (size_t)(ih_random_uniform(self->random) * (double)walk->state_count);
        ih_walker_place(self->at, walk, walk->states + state * walk->shape.dimension);
        double *normals = self->next.normals;
        ih_random_normals(self->random, slots, normals);
        for (size_t i = 0; 2 * attempt > START_ATTEMPTS && i < shared; i++)
            normals[i] = self->at->conditional.half[i] + normals[i] / 100;
        complete(self, self->at);
        if (self->next.log_ratio > -INFINITY) {
            accept(self, self->at);
            return true;
        }
    }
    return false;
}

static bool move(chain *self, double boldness)
{
    const ih_walk *walk = &self->kernel->walk;
    const size_t slots = walk->surrogate->prior.slot_count;
    ih_walker *end = self->at;
    for (size_t step = 0; step < walk->steps; step++) {
        ih_walker **spare = self->walkers;
        while (*spare == self->at || *spare == end)
            spare++;
        end = ih_walk_step(walk, end, *spare, boldness, self->random) ? *spare : end;
    }
    ih_random_normals(self->random, slots, self->next.normals);
    for (size_t i = 0; boldness < 1 && i < slots; i++)
        self->next.normals[i] =
            boldness * self->next.normals[i] + sqrt(1 - boldness * boldness) * self->now.normals[i];
    complete(self, end);
    const double gain = self->next.log_ratio - self->now.log_ratio;
    const bool accepted = gain >= 0 || log(ih_random_uniform(self->random)) < gain;
    if (accepted)
        accept(self, end);
    ih_tally_add(&self->tally, &(ih_tally){walk->steps + 1, 0, 1, accepted});
    return accepted;
}

/* Over the first shared inputs: the local ones follow them. */
static double longest_memory(const ih_structure *structure, const ih_draws *draws)
{
    IH_SCRATCH(scratch);
    const size_t count = ih_draws_count(draws),
                 width = structure->shared_count < WATCHED ? structure->shared_count : WATCHED;
    double *rows = ih_doubles(&scratch, count * width);
    for (size_t k = 0; k < count; k++)
        for (size_t l = 0; l < width; l++)
            rows[k * width + l] =
                ih_draws_point(draws, k)[structure->shared[structure->shared_count - 1 - l]];
    return ih_longest_memory(count, width, rows);
}

bool ih_kernel_tune(ih_kernel *self, size_t count, ih_random *random, ih_draws *pilot,
                    ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = structure_of(self);
    chain own = chain_make(self, random, &scratch);
    if (!start(&own))
        return false;
    double log_boldness = 1;
    for (size_t k = 1; k <= TUNING_MOVES; k++) {
        const bool accepted = move(&own, exp(fmin(0, log_boldness)));
        log_boldness =
            fmin(1, log_boldness + 2 * (accepted - aimed_acceptance) / sqrt(9 + (double)k));
    }
    self->boldness = exp(fmin(0, log_boldness));
    /* Short moves wander, and take the square of their shortness to get anywhere. */
    const size_t thin =
        (size_t)fmin(self->full_model || self->judge ? 4 : 30, pow(self->boldness, -2));
    own.tally = (ih_tally){0};
    ih_draws_allocate(pilot, 1, 0, count, structure->forward->prior->dimension, pool);
    for (size_t row = 0; row < count; row++) {
        for (size_t k = 0; k < thin; k++)
            move(&own, self->boldness);
        ih_draws_store(pilot, 0, row, own.now.log_posterior, own.now.x);
        ih_meter_show(structure->settings->meter, "warming up", (double)row / (double)count);
    }
    self->acceptance = (double)own.tally.accepted / (double)own.tally.proposed;
    const bool mixing = self->boldness == 1 && self->acceptance > 0.8;
    self->moves = mixing ? 1 : (size_t)ceil((double)thin * longest_memory(structure, pilot) / 3.5);
    return true;
}

static bool run_chain(const ih_kernel *self, const ih_settings *settings, uint64_t stage,
                      size_t index, ih_draws *draws)
{
    IH_SCRATCH(scratch);
    ih_random random = ih_random_stream(settings->seed, IH_STREAM_SAMPLER, stage, index);
    chain own = chain_make(self, &random, &scratch);
    if (!start(&own))
        return false;
    for (size_t k = 0; k < draws->warmup; k++)
        move(&own, self->boldness);
    for (size_t row = 0; row < draws->length; row++) {
        for (size_t k = 0; k < draws->thin; k++)
            move(&own, self->boldness);
        ih_draws_store(draws, index, row, own.now.log_posterior, own.now.x);
        ih_settings_report(settings, "sampling", index, (double)row / (double)draws->length);
    }
#pragma omp critical
    ih_tally_add(&draws->tally, &own.tally);
    return true;
}

bool ih_kernel_run(const ih_kernel *self, const ih_settings *settings, uint64_t stage,
                   ih_draws *draws)
{
    draws->thin = ih_settings_thin(settings, self->moves);
    draws->warmup = ih_settings_warmup(settings, BURNT_DRAWS * self->moves);
    size_t failures = 0;
#pragma omp parallel for reduction(+ : failures) num_threads(ih_settings_threads(settings, draws->chains))
    for (size_t index = 0; index < draws->chains; index++)
        failures += !run_chain(self, settings, stage, index, draws);
    return failures == 0;
}

double ih_kernel_log_evidence(const ih_kernel *self, size_t count, ih_random *random)
{
    IH_SCRATCH(scratch);
    const ih_walk *walk = &self->walk;
    chain own = chain_make(self, random, &scratch);
    double *log_weights = ih_doubles(&scratch, count), sum = 0;
    for (size_t k = 0; k < count; k++) {
        log_weights[k] = ih_walker_scatter(own.at, walk, random);
        if (!(log_weights[k] > -INFINITY))
            continue;
        ih_random_normals(random, walk->surrogate->prior.slot_count, own.next.normals);
        complete(&own, own.at);
        log_weights[k] += own.next.log_ratio;
    }
    const double highest = ih_maximum(count, log_weights);
    for (size_t k = 0; k < count; k++)
        sum += exp(log_weights[k] - highest);
    return highest > -INFINITY ? highest + log(sum / (double)count) : -INFINITY;
}
