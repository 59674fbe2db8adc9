/* Adaptive Metropolis (Haario et al. 2001). The warm-up first sizes each coordinate's step, then
 * learns the covariance over doubling windows, pooled across the chains. After it the kernel is
 * frozen, so the draws come from a true Markov chain. Beside the random walk, a chain makes
 * independence proposals from the learnt shape, as often as their acceptance rate warrants. */
#include "samplers/methods/sampler.h"

#include "common/linalg.h"
#include "samplers/methods/shape.h"

#include <math.h>
#include <string.h>

enum { WINDOWS = 7, BATCH = 64 };

typedef struct {
    double *x, *z, *w;
    double density, log_jacobian;
} point;

typedef struct {
    ih_pool pool;
    ih_evaluator evaluator;
    ih_random random;
    point now, next;
    double log_scale;
    size_t independence_proposed, independence_accepted;
    double *sum, *products; /* over the window, of z less its value at the window's start */
    double *origin;
} chain;

typedef struct {
    const ih_settings *settings;
    const ih_prior *prior;
    size_t n;
    chain **chains;
    ih_shape shape;
    double independence_share;
} ensemble;

static point make_point(size_t n, ih_pool *pool)
{
    return (point){ih_doubles(pool, n), ih_doubles(pool, n), ih_doubles(pool, n), 0, 0};
}

static bool start_chain(chain *self, const ih_target *target, const ih_settings *settings,
                        size_t index)
{
    const size_t n = target->prior->dimension;
    self->evaluator = ih_evaluator_make(target, &self->pool);
    self->random = ih_random_stream(settings->seed, IH_STREAM_SAMPLER, 0, index);
    self->now = make_point(n, &self->pool);
    self->next = make_point(n, &self->pool);
    self->sum = ih_doubles(&self->pool, n);
    self->origin = ih_doubles(&self->pool, n);
    self->products = ih_doubles(&self->pool, n * n);
    self->log_scale = log(ih_walk_scale(n));
    point *now = &self->now;
    const ih_draws *pilot = settings->pilot;
    const double *start =
        pilot ? ih_draws_point(pilot, index * ih_draws_count(pilot) / settings->chains)
              : settings->start;
    if (start)
        memcpy(now->x, start, n * sizeof *now->x);
    now->density = start ? ih_evaluate(&self->evaluator, now->x)
                         : ih_find_start(&self->evaluator, &self->random, now->x);
    ih_to_free(target->prior, now->x, now->z);
    now->log_jacobian = ih_from_free(target->prior, now->z, self->next.x);
    return now->density > -INFINITY;
}

/* Accepts or rejects the free coordinates in self->next. */
static bool decide(chain *self, double log_hastings)
{
    point *next = &self->next;
    next->log_jacobian = ih_from_free(self->evaluator.target->prior, next->z, next->x);
    next->density = ih_evaluate(&self->evaluator, next->x);
    const double gain = next->density - self->now.density + next->log_jacobian -
                        self->now.log_jacobian + log_hastings;
    self->evaluator.tally.proposed++;
    if (!(gain >= 0 || log(ih_random_uniform(&self->random)) < gain))
        return false;
    const point earlier = self->now;
    self->now = *next;
    *next = earlier;
    self->evaluator.tally.accepted++;
    return true;
}

static bool move(chain *self, const ensemble *all, double scale)
{
    const double log_hastings =
        ih_propose_white(all->n, self->now.w, scale, &self->random, self->next.w);
    ih_shape_colour(&all->shape, self->next.w, self->next.z);
    return decide(self, log_hastings);
}

/* One coordinate at a time, so that a step can shrink by many decades in few states. */
static void size_steps(chain *self, const ensemble *all, size_t states, double *steps)
{
    for (size_t i = 0; i < all->n; i++)
        steps[i] = all->shape.lower[i * all->n + i];
    for (size_t state = 0, i = 0; state < states; state++, i = i + 1 < all->n ? i + 1 : 0) {
        memcpy(self->next.z, self->now.z, all->n * sizeof(double));
        self->next.z[i] += 2.38 * steps[i] * ih_random_normal(&self->random);
        steps[i] *= pow(decide(self, 0) ? 1.56 : 0.7, 2 * state < states ? 1 : 0.3);
    }
}

static void size_all_steps(ensemble *self, size_t states)
{
    IH_SCRATCH(scratch);
    const size_t n = self->n, count = self->settings->chains;
    double *steps = ih_doubles(&scratch, count * n);
#pragma omp parallel for num_threads(ih_settings_threads(self->settings, count))
    for (size_t c = 0; c < count; c++)
        size_steps(self->chains[c], self, states, steps + c * n);
    for (size_t i = 0; i < n; i++) {
        double log_step = 0;
        for (size_t c = 0; c < count; c++)
            log_step += log(steps[c * n + i]) / (double)count;
        steps[i] = exp(log_step);
        self->shape.centre[i] = self->chains[0]->now.z[i];
    }
    ih_shape_set_diagonal(&self->shape, steps);
}

static void add_batch(chain *self, size_t n, size_t rows, const double *batch, double *products)
{
    for (size_t row = 0; row < rows; row++)
        ih_add_scaled(n, 1, batch + row * n, self->sum);
    ih_multiply(n, n, rows, batch, IH_TRANSPOSED, batch, IH_AS_IS, products);
    ih_add_scaled(n * n, 1, products, self->products);
}

static void explore(chain *self, const ensemble *all, size_t states)
{
    IH_SCRATCH(scratch);
    const size_t n = all->n;
    double *batch = ih_doubles(&scratch, BATCH * n), *products = ih_doubles(&scratch, n * n);
    memcpy(self->origin, self->now.z, n * sizeof(double));
    memset(self->sum, 0, n * sizeof(double));
    memset(self->products, 0, n * n * sizeof(double));
    ih_shape_whiten(&all->shape, self->now.z, self->now.w);
    self->independence_proposed = self->independence_accepted = self->evaluator.tally.accepted = 0;
    self->log_scale = log(ih_walk_scale(n));
    for (size_t state = 0, walks = 0; state < states; state++) {
        if (ih_random_uniform(&self->random) < all->independence_share) {
            self->independence_proposed++;
            self->independence_accepted += move(self, all, 0);
        } else {
            const double accepted = move(self, all, exp(self->log_scale));
            self->log_scale += (accepted - ih_walk_acceptance(n)) / sqrt((double)++walks);
        }
        for (size_t i = 0; i < n; i++)
            batch[state % BATCH * n + i] = self->now.z[i] - self->origin[i];
        if ((state + 1) % BATCH == 0 || state + 1 == states)
            add_batch(self, n, state % BATCH + 1, batch, products);
    }
}

/* Pools the covariance within the chains: one that lags behind must not stretch the others. */
static void learn_shape(ensemble *self, size_t states)
{
    IH_SCRATCH(scratch);
    const size_t n = self->n;
    const double count = (double)self->settings->chains, length = (double)states;
    double *covariance = ih_doubles(&scratch, n * n);
    double moves = 0, log_scale = 0;
    memset(self->shape.centre, 0, n * sizeof(double));
    for (size_t c = 0; c < self->settings->chains; c++) {
        const chain *member = self->chains[c];
        ih_add_scaled(n * n, 1 / (count * length), member->products, covariance);
        for (size_t i = 0; i < n; i++) {
            const double mean = member->sum[i] / length;
            ih_add_scaled(n, -mean / (count * length), member->sum, covariance + i * n);
            self->shape.centre[i] += (member->origin[i] + mean) / count;
        }
        moves += (double)member->evaluator.tally.accepted;
        log_scale += member->log_scale / count;
    }
    ih_shape_update(&self->shape, covariance, moves, exp(log_scale) / ih_walk_scale(n));
}

/* Independence proposals are worth their cost when they beat the walk's efficiency, about 0.3 / n.
 */
static void choose_independence_share(ensemble *self)
{
    double proposed = 1, accepted = 0;
    for (size_t c = 0; c < self->settings->chains; c++) {
        proposed += (double)self->chains[c]->independence_proposed;
        accepted += (double)self->chains[c]->independence_accepted;
    }
    const double advantage = accepted / proposed * (double)self->n / 0.3;
    self->independence_share = fmin(0.8, fmax(0.05, advantage / (advantage + 1)));
}

static void warm_up(ensemble *self, size_t states)
{
    const ih_draws *pilot = self->settings->pilot;
    const size_t count = self->settings->chains, sizing = states / 8;
    size_t done = pilot ? 0 : sizing;
    if (pilot)
        ih_shape_fit(&self->shape, self->prior, pilot, 1);
    else
        size_all_steps(self, sizing);
    self->independence_share = pilot ? 0.5 : 0;
    /* The windows double in length; a short last one only tunes the scale for the final shape. */
    for (int window = pilot ? WINDOWS - 2 : 0; window <= WINDOWS; window++) {
        const size_t length =
            window < WINDOWS ? (states - 2 * sizing) >> (WINDOWS - window) : states - done;
#pragma omp parallel for num_threads(ih_settings_threads(self->settings, count))
        for (size_t c = 0; c < count; c++)
            explore(self->chains[c], self, length);
        done += length;
        ih_meter_show(self->settings->meter, "warming up", (double)done / (double)states);
        if (window < WINDOWS && length > 1)
            learn_shape(self, length);
        if (length > 0)
            choose_independence_share(self);
    }
}

static void sample(chain *self, const ensemble *all, size_t index, ih_draws *draws)
{
    const double scale = exp(self->log_scale);
    self->evaluator.tally.proposed = self->evaluator.tally.accepted = 0;
    for (size_t row = 0; row < draws->length; row++) {
        for (size_t state = 0; state < draws->thin; state++)
            move(self, all, ih_random_uniform(&self->random) < all->independence_share ? 0 : scale);
        ih_draws_store(draws, index, row, self->now.density, self->now.x);
        ih_settings_report(all->settings, "sampling", index, (double)row / (double)draws->length);
    }
}

static int run(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t n = target->prior->dimension, count = settings->chains;
    ensemble self = {settings,
                     target->prior,
                     n,
                     IH_NEW(&scratch, chain *, count),
                     ih_shape_of_prior(target->prior, &scratch),
                     0};
    ih_draws_allocate(draws, count, 0, settings->draws, n, pool);
    draws->warmup =
        ih_settings_warmup(settings, settings->pilot ? 250 + 10 * n * n : 1500 + 25 * n * n);
    draws->thin = ih_settings_thin(settings, settings->pilot ? 1 + n / 3 : 2 + n / 2);
    bool started = true;
    for (size_t c = 0; c < count; c++) {
        self.chains[c] = IH_NEW(&scratch, chain, 1);
        started = started && start_chain(self.chains[c], target, settings, c);
    }
    if (started) {
        warm_up(&self, draws->warmup);
#pragma omp parallel for num_threads(ih_settings_threads(settings, count))
        for (size_t c = 0; c < count; c++)
            sample(self.chains[c], &self, c, draws);
    }
    for (size_t c = 0; c < count; c++) {
        ih_tally_add(&draws->tally, &self.chains[c]->evaluator.tally);
        ih_pool_free(&self.chains[c]->pool);
    }
    return started ? IH_OK : ih_refuse_start(&draws->tally, error);
}

const ih_sampler ih_adaptive = {
    "adaptive", "adaptive Metropolis, several chains on threads; for any problem", NULL, run};
