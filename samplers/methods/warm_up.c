/* How the walk of walk.h adapts. */
#include "samplers/methods/walk.h"

#include "common/statistics.h"
#include "samplers/diagnostics/ess.h"

#include <string.h>

/* Of a window's states. */
static size_t most_kept(size_t dimension)
{
    const double n = (double)dimension;
    return (size_t)fmax(IH_WINDOW_STATES,
                        fmin(IH_WINDOW_STATES_PER_COORDINATE * n, ih_window_numbers / n));
}

ih_walk ih_walk_make(ih_density density, const ih_settings *settings, size_t chains,
                     ih_stream stream, uint64_t stage, ih_pool *pool)
{
    const size_t n = density.dimension, room = most_kept(n);
    ih_walk self = {density,
                    1,
                    ih_transport_make(n, pool),
                    ih_shape_make(n, pool),
                    ih_student_mixture_make(n, pool),
                    ih_walk_scale(n),
                    .independence_share = 1,
                    ih_doubles(pool, n),
                    settings,
                    IH_NEW(pool, ih_walk_chain *, chains),
                    chains,
                    ih_doubles(pool, room * n),
                    ih_doubles(pool, room)};
    for (size_t c = 0; c < chains; c++) {
        /* Each in a block of its own, so that threads share no cache line. */
        self.chains[c] = IH_NEW(pool, ih_walk_chain, 1);
        *self.chains[c] = (ih_walk_chain){ih_walker_make(&self, pool), ih_walker_make(&self, pool),
                                          ih_random_stream(settings->seed, stream, stage, c)};
    }
    return self;
}

static void whiten_chains(const ih_walk *self)
{
    for (size_t c = 0; c < self->chain_count; c++)
        ih_walker_whiten(self->chains[c]->now, self);
}

/* One coordinate at a time, so that a width can change by many decades in few steps. The factors
 * balance at an acceptance of 0.44, which is best in one dimension. */
static void size_steps(const ih_walk *self, ih_walk_chain *chain, size_t steps, double *widths)
{
    const size_t n = self->density.dimension;
    for (size_t step = 0, i = 0; step < steps; step++, i = i + 1 < n ? i + 1 : 0) {
        ih_walker *next = chain->next;
        memcpy(next->z, chain->now->z, n * sizeof(double));
        next->z[i] += ih_walk_scale(1) * widths[i] * ih_random_normal(&chain->random);
        next->density = self->density.log_at(self->density.context, next->z, next->work);
        const double gain = self->power * (next->density - chain->now->density);
        const bool accepted = ih_walk_settle(chain, ih_metropolis_accepts(gain, &chain->random));
        widths[i] *= pow(accepted ? 1.56 : 0.7, 2 * step < steps ? 1 : 0.3);
    }
}

void ih_walk_size_steps(ih_walk *self, const double *widths, size_t steps)
{
    IH_SCRATCH(scratch);
    const size_t n = self->density.dimension, count = self->chain_count;
    double *found = ih_doubles(&scratch, count * n);
#pragma omp parallel for num_threads(ih_settings_threads(self->settings, count))
    for (size_t c = 0; c < count; c++)
        size_steps(self, self->chains[c], steps, memcpy(found + c * n, widths, n * sizeof *found));
    for (size_t i = 0; i < n; i++) {
        double log_width = 0;
        for (size_t c = 0; c < count; c++)
            log_width += log(found[c * n + i]) / (double)count;
        found[i] = exp(log_width);
    }
    memcpy(self->shape.centre, self->chains[0]->now->z, n * sizeof(double));
    ih_shape_set_diagonal(&self->shape, found);
    whiten_chains(self);
}

/* Every few of a window's states, chain after chain. */
typedef struct {
    size_t steps, thin, length;
    double *states, *densities;
} window;

static void run_chain(const ih_walk *self, size_t index, const window *kept)
{
    ih_walk_chain *chain = self->chains[index];
    const size_t n = self->density.dimension;
    size_t row = index * kept->length;
    chain->log_scale = log(ih_walk_scale(n));
    chain->moves = chain->independence_proposed = chain->independence_accepted = 0;
    for (size_t step = 1, walks = 0; step <= kept->steps; step++) {
        const ih_step_kind kind = ih_walk_choose(self, &chain->random);
        const bool accepted =
            ih_walk_settle(chain, ih_walk_try(self, kind, exp(chain->log_scale), chain->now,
                                              chain->next, &chain->random));
        chain->independence_proposed += kind == IH_INDEPENDENCE;
        chain->independence_accepted += kind == IH_INDEPENDENCE && accepted;
        if (kind == IH_RANDOM_WALK)
            chain->log_scale += (accepted - ih_walk_acceptance(n)) / sqrt((double)++walks);
        if (step % kept->thin == 0) {
            memcpy(kept->states + row * n, chain->now->z, n * sizeof(double));
            kept->densities[row++] = chain->now->density;
        }
    }
}

static double independence_acceptance(const ih_walk *self)
{
    size_t proposed = 1, accepted = 0;
    for (size_t c = 0; c < self->chain_count; c++) {
        proposed += self->chains[c]->independence_proposed;
        accepted += self->chains[c]->independence_accepted;
    }
    return (double)accepted / (double)proposed;
}

/* Appends `wanted` of `count` states, evenly spaced, which may repeat some. */
static void append(ih_walk *self, size_t wanted, size_t count, const double *states,
                   const double *densities)
{
    const size_t n = self->density.dimension;
    for (size_t k = 0; k < wanted; k++, self->held++) {
        memcpy(self->states + self->held * n, states + k * count / wanted * n, n * sizeof *states);
        self->densities[self->held] = densities ? densities[k * count / wanted] : 0;
    }
}

/* Earlier states and the window's share the room by their evidence, once the earlier have lost half
 * of theirs. States far below the best are dropped: a chain that lags behind, or a density that has
 * changed, must not stretch the shape. */
static void blend(ih_walk *self, const window *latest, double evidence)
{
    IH_SCRATCH(scratch);
    const size_t n = self->density.dimension, held = self->held,
                 count = self->chain_count * latest->length;
    const double *states = ih_doubles_copy(&scratch, self->states, held * n),
                 *densities = ih_doubles_copy(&scratch, self->densities, held),
                 earlier = self->evidence / 2, share = earlier / (earlier + evidence),
                 total =
                     fmin((double)most_kept(n), fmin(share > 0 ? (double)held / share : INFINITY,
                                                     (double)count / (1 - share)));
    self->held = 0;
    append(self, (size_t)(share * total), held, states, densities);
    append(self, (size_t)total - self->held, count, latest->states, latest->densities);
    const size_t all = self->held;
    const double lowest = ih_maximum(all, self->densities) -
                          (ih_negligible + ih_typical_drop * (double)n) / self->power;
    self->held = 0;
    for (size_t k = 0; k < all; k++) {
        if (self->densities[k] < lowest)
            continue;
        memmove(self->states + self->held * n, self->states + k * n, n * sizeof(double));
        self->densities[self->held++] = self->densities[k];
    }
    self->evidence = (earlier + evidence) * (double)self->held / (double)all;
}

void ih_walk_run_window(ih_walk *self, size_t steps)
{
    IH_SCRATCH(scratch);
    const size_t n = self->density.dimension, count = self->chain_count;
    if (steps == 0)
        return;
    const size_t sparse = (count * steps - 1) / most_kept(n) + 1,
                 thin = sparse < steps ? sparse : steps, length = steps / thin;
    const window kept = {steps, thin, length, ih_doubles(&scratch, count * length * n),
                         ih_doubles(&scratch, count * length)};
#pragma omp parallel for num_threads(ih_settings_threads(self->settings, count))
    for (size_t c = 0; c < count; c++)
        run_chain(self, c, &kept);
    self->memory = (double)thin * ih_longest_memory(count, length, n, kept.states);
    /* The slowest coordinate alone would undervalue what the others have seen. */
    double moves = 0;
    for (size_t c = 0; c < count; c++)
        moves += (double)self->chains[c]->moves;
    blend(self, &kept, fmax((double)(count * steps) / self->memory, moves / (double)(n + 1)));
    double log_scale = 0;
    for (size_t c = 0; c < count; c++)
        log_scale += self->chains[c]->log_scale / (double)count;
    self->scale = exp(log_scale);
    /* Against the random walk, whose efficiency is about 0.3 / n (Roberts et al. 1997). */
    const double advantage = independence_acceptance(self) * (double)n / 0.3;
    self->global_share =
        fmin(ih_most_global_share, fmax(ih_least_global_share, advantage / (advantage + 0.5)));
    self->independence_share = fmin(1, ih_least_independence_share + independence_acceptance(self));
}

static void weigh_axes(const ih_walk *self)
{
    IH_SCRATCH(scratch);
    const size_t n = self->density.dimension;
    double *column = ih_doubles(&scratch, self->held), sum = 0;
    for (size_t j = 0; j < n; j++) {
        for (size_t k = 0; k < self->held; k++)
            column[k] = self->states[k * n + j];
        self->axis_chances[j] = sum += ih_sd(self->held, column) / self->density.units[j];
    }
}

static void learn(ih_walk *self, bool curved)
{
    IH_SCRATCH(scratch);
    const size_t n = self->density.dimension, count = self->held;
    double *states = ih_doubles_copy(&scratch, self->states, count * n), evidence = self->evidence;
    const double stretch = self->scale / ih_walk_scale(n);
    double *point = ih_doubles(&scratch, n);
    if (curved)
        weigh_axes(self);
    if (curved && evidence >= ih_evidence_per_coordinate * (double)(n + 1)) {
        const bool was_curved = self->transport.curved;
        ih_transport_learn(&self->transport, count, states, self->density.units);
        /* The old shape is then in other coordinates. */
        evidence = was_curved || self->transport.curved ? INFINITY : evidence;
    }
    for (double *state = states; state != states + count * n; state += n) {
        ih_transport_invert(&self->transport, state, point);
        memcpy(state, point, n * sizeof *point);
    }
    /* The old shape counts as one state, which keeps the new one proper without holding it back. */
    ih_shape_learn(&self->shape, count, states, evidence * (double)(n + 1), stretch);
    for (double *state = states; curved && state != states + count * n; state += n) {
        ih_shape_whiten(&self->shape, state, point);
        memcpy(state, point, n * sizeof *point);
    }
    ih_student_mixture_fit(&self->mixture, curved ? count : 0, states, &self->chains[0]->random);
    self->scale = ih_walk_scale(n) * fmin(1, stretch);
    whiten_chains(self);
}

void ih_walk_learn(ih_walk *self, bool may_curve)
{
    const bool gaussian = !self->transport.curved && self->mixture.count == 1 &&
                          independence_acceptance(self) > ih_good_acceptance;
    if (self->held > 1)
        learn(self, may_curve && !gaussian);
}

void ih_walk_hold(ih_walk *self, size_t count, const double *states)
{
    const size_t n = self->density.dimension;
    self->held = 0;
    append(self, count < most_kept(n) ? count : most_kept(n), count, states, NULL);
    self->evidence = (double)self->held / ih_longest_memory(1, self->held, n, self->states);
}

void ih_walk_take_shape(ih_walk *self, bool may_curve)
{
    IH_SCRATCH(scratch);
    const size_t n = self->density.dimension;
    double *widths = ih_doubles(&scratch, n);
    /* Only states that hardly differ are widened by it. */
    for (size_t i = 0; i < n; i++)
        widths[i] = 1e-10 * self->density.units[i];
    ih_shape_set_diagonal(&self->shape, widths);
    learn(self, may_curve);
    self->global_share = 0.5;
}

void ih_walk_reassess(ih_walk *self)
{
    const size_t n = self->density.dimension, count = self->chain_count;
#pragma omp parallel for num_threads(ih_settings_threads(self->settings, count))
    for (size_t c = 0; c < count; c++) {
        ih_walk_chain *chain = self->chains[c];
        double highest = -INFINITY;
        for (size_t k = c * self->held / count; k < (c + 1) * self->held / count; k++) {
            ih_walker_place(chain->next, self, self->states + k * n);
            self->densities[k] = chain->next->density;
            ih_walk_settle(chain, self->densities[k] > highest);
            highest = fmax(highest, self->densities[k]);
        }
    }
}
