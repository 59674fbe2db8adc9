#include "papers/thermal-properties/method.h"

#include "common/linalg.h"
#include "common/statistics.h"
#include "study/models/block.h"

#include <math.h>

/* Sections 6.1 and 6.3. The thesis states one uncertainty, which we take for both likelihoods. */
static const double first_time = 10, sigma = 0.15;
static const properties least = {1e-6, 1}, most = {1e-4, 200};

run run_of(const ih_problem *problem, const double *readings, ih_pool *pool)
{
    run self = {ih_block_of(&problem->inputs), problem->layout,
                ih_doubles_copy(pool, readings, problem->readings)};
    self.block.initial = 0;
    for (size_t s = 0; s < SENSORS; s++) {
        double sum = 0, count = 0;
        for (size_t row = 0; row < self.layout.rows && (self.layout.axis[row] <= 0 || count == 0);
             row++) {
            const double reading = readings[row * SENSORS + s];
            sum += isnan(reading) ? 0 : reading;
            count += !isnan(reading);
        }
        for (size_t row = 0; row < self.layout.rows; row++)
            self.rises[row * SENSORS + s] -= sum / count;
    }
    return self;
}

double *run_model(const run *self, double alpha, double k, ih_pool *pool)
{
    ih_block block = self->block;
    block.alpha = alpha;
    block.k = k;
    double *rises = ih_doubles(pool, self->layout.rows * SENSORS);
    ih_block_solve(&block, &self->layout, rises);
    return rises;
}

static double grid_step(void)
{
    return log(most.alpha / least.alpha) / (GRID - 1);
}

void misfit_tabulate(misfit *self, const run *subject)
{
    *self = (misfit){0};
    for (size_t g = 0; g < GRID; g++) {
        IH_SCRATCH(scratch);
        const double *model =
            run_model(subject, least.alpha * exp((double)g * grid_step()), 1, &scratch);
        for (size_t row = 0; row < subject->layout.rows; row++) {
            const double *theta = model + row * SENSORS, *y = subject->rises + row * SENSORS;
            if (subject->layout.axis[row] <= first_time || isnan(y[0] + y[1]))
                continue;
            /* [excerpt two-steps] */
            self->ratio[g] += pow(theta[0] / theta[1] - y[0] / y[1], 2);
            self->cross[g] += ih_dot(SENSORS, theta, y);
            self->model[g] += ih_dot(SENSORS, theta, theta);
            /* [end] */
            self->measured += g == 0 ? ih_dot(SENSORS, y, y) : 0;
        }
    }
}

/* By the polynomial through the six nearest points of the grid. */
static double interpolate(const double table[GRID], double alpha)
{
    static const double weights[] = {-1.0 / 120, 1.0 / 24,  -1.0 / 12,
                                     1.0 / 12,   -1.0 / 24, 1.0 / 120};
    const double place = log(alpha / least.alpha) / grid_step();
    const size_t first = place < 3 ? 0 : place > GRID - 4 ? GRID - 6 : (size_t)place - 2;
    double sum = 0, product = 1;
    for (size_t i = 0; i < IH_LENGTH(weights); i++) {
        const double distance = place - (double)(first + i);
        sum = sum * distance + product * weights[i] * table[first + i];
        product *= distance;
    }
    return sum;
}

/* One step's likelihood: of alpha while `model` is 0, and then of k. */
typedef struct {
    const misfit *sums;
    double cross, model;
} step;

static step second_step(const misfit *sums, double alpha)
{
    return (step){sums, interpolate(sums->cross, alpha), interpolate(sums->model, alpha)};
}

static double log_likelihood(const void *context, const double *x, double *work)
{
    (void)work;
    const step *self = context;
    if (self->model > 0)
        return *x > 0 ? -(self->sums->measured - (2 * self->cross - self->model / *x) / *x) /
                            (2 * sigma * sigma)
                      : -INFINITY;
    const bool inside = *x >= least.alpha && *x <= most.alpha;
    return inside ? -fabs(interpolate(self->sums->ratio, *x)) / (2 * sigma * sigma) : -INFINITY;
}

static size_t most_probable(const estimate *self, size_t first)
{
    size_t best = first;
    for (size_t i = first; i < self->count; i++)
        best = self->log_densities[i] > self->log_densities[best] ? i : best;
    return best;
}

/* Eq. 4.10 to 4.12 */
static estimate weigh_draws(const step *likelihood, double low, double high, size_t count,
                            ih_random *random, ih_pool *pool)
{
    estimate self = {.count = count, ih_doubles(pool, count), ih_doubles(pool, count)};
    /* [excerpt offline] */
    for (size_t i = 0; i < count; i++) {
        self.values[i] = ih_random_between(random, low, high);
        self.log_densities[i] = log_likelihood(likelihood, &self.values[i], NULL);
    }
    const size_t best = most_probable(&self, 0);
    double total = 0, shift = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double gap = self.log_densities[i] - self.log_densities[best];
        const double weight = gap > -50 ? exp(gap) : 0, away = self.values[i] - self.values[best];
        total += weight, shift += weight * away, squares += weight * away * away;
    }
    /* [end] */
    self.map = self.values[best];
    self.mean = self.map + shift / total;
    self.variance = squares / total - pow(shift / total, 2);
    return self;
}

estimates estimate_offline(const misfit *self, size_t draws, ih_random *random, ih_pool *pool)
{
    const estimate alpha = weigh_draws(&(step){self}, least.alpha, most.alpha, draws, random, pool);
    const step second = second_step(self, alpha.mean);
    return (estimates){alpha, weigh_draws(&second, least.k, most.k, draws, random, pool)};
}

static estimate walk(const step *likelihood, double start, double mean, chain_settings chain,
                     uint64_t seed, ih_pool *pool)
{
    const double sd = chain.spread * mean;
    ih_prior prior = {0};
    ih_prior_add_marginal(&prior, (ih_marginal){0, IH_NORMAL, mean, sd}, pool);
    ih_prior_finish(&prior, 1, pool);
    const ih_settings settings = {seed,      .threads = 1,    .chains = 1, .draws = chain.states,
                                  .thin = 1, .start = &start, .steps = &sd};
    ih_draws draws;
    IH_MUST(ih_sample(&ih_metropolis, &(ih_target){&prior, log_likelihood, likelihood}, &settings,
                      &draws, pool, error));
    estimate self = {
        .count = chain.states, ih_draws_column(&draws, 1, pool), ih_draws_column(&draws, 0, pool)};
    self.mean = ih_mean(self.count - BURN_IN, self.values + BURN_IN);
    self.variance = pow(ih_sd(self.count - BURN_IN, self.values + BURN_IN), 2);
    self.map = self.values[most_probable(&self, BURN_IN)];
    return self;
}

estimates estimate_by_chain(const misfit *self, chain_settings settings, uint64_t seed,
                            ih_pool *pool)
{
    const estimate alpha =
        walk(&(step){self}, settings.start.alpha, settings.prior.alpha, settings, seed, pool);
    const step second = second_step(self, alpha.mean);
    return (estimates){alpha,
                       walk(&second, settings.start.k, settings.prior.k, settings, ~seed, pool)};
}

properties estimate_exactly(const misfit *self)
{
    enum { POINTS = 400000 };
    double alpha = 0, best = -INFINITY;
    for (size_t i = 0; i < POINTS; i++) {
        const double tried = exp(ih_spaced(log(least.alpha), log(most.alpha), POINTS, i));
        const double value = log_likelihood(&(step){self}, &tried, NULL);
        alpha = value > best ? tried : alpha;
        best = fmax(best, value);
    }
    const step second = second_step(self, alpha);
    return (properties){alpha, second.model / second.cross};
}

chain_settings chain_settings_of(const ih_problem *problem)
{
    const ih_marginal *prior = problem->prior.marginals;
    const double *start = problem->settings.start;
    return (chain_settings){
        128, {start[0], start[1]}, {prior[0].a, prior[1].a}, prior[0].b / prior[0].a};
}
