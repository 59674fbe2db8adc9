#include "samplers/methods/laplace.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum { ITERATION_LIMIT = 200, TRIES_PER_SEARCH = 12, PILOT_DRAWS = 400 };

/* Steps are in free coordinates over the prior's spreads, so the prior's curvature is near 1. */
typedef struct {
    const ih_forward *forward;
    size_t n;
    double *x, *predicted, density;
    double *curvature, *gradient;
    bool converged;
} search;

static double log_prior(const ih_prior *prior, const double *x)
{
    double sum = ih_prior_log_density(prior, x);
    for (size_t i = 0; i < prior->dimension && sum > -INFINITY; i++)
        sum += prior->coordinates[i].logarithmic ? log(x[i]) : 0;
    return sum;
}

/* Sets an unknown noise scale to the residuals' rms, as far as its prior allows. Returns how many
 * readings it rests on. */
static double fit_scale(const ih_forward *forward, size_t index, const double *predicted, double *x)
{
    double squares = 0, count = 0;
    for (size_t i = 0; i < forward->readings; i++) {
        if (isnan(forward->observed[i]) || ih_forward_scale(forward, i) != index)
            continue;
        squares += pow((forward->observed[i] - predicted[i]) / forward->sds[i], 2);
        count++;
    }
    const ih_coordinate *range = &forward->prior->coordinates[index];
    const double rms = count > 0 ? sqrt(squares / count) + 1e-150 : x[index];
    x[index] = fmin(range->high, fmax(range->low, rms));
    return count;
}

static double evaluate(const ih_forward *forward, double *x, double *predicted)
{
    if (!(ih_prior_log_density(forward->prior, x) > -INFINITY) ||
        !forward->predict(forward->context, x, predicted))
        return -INFINITY;
    for (size_t index = forward->inputs; index < forward->prior->dimension; index++)
        fit_scale(forward, index, predicted, x);
    const double density =
        log_prior(forward->prior, x) + ih_forward_log_likelihood(forward, x, predicted);
    return isnan(density) ? -INFINITY : density;
}

static double shifted(const ih_coordinate *range, double x, double step)
{
    return range->logarithmic ? x * exp(step * range->spread) : x + step * range->spread;
}

static double prior_slope(const search *self, size_t j)
{
    const ih_prior *prior = self->forward->prior;
    const double here = self->x[j], level = log_prior(prior, self->x), step = 1e-6;
    self->x[j] = shifted(&prior->coordinates[j], here, step);
    const double slope = (log_prior(prior, self->x) - level) / step;
    self->x[j] = here;
    return isfinite(slope) ? slope : 0;
}

static bool linearise(search *self)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = self->forward;
    const size_t n = self->n, m = forward->readings;
    double *rows = ih_doubles(&scratch, n * m), *residuals = ih_doubles(&scratch, m);
    if (!ih_forward_derivatives(forward, self->x, self->predicted, rows))
        return false;
    for (size_t i = 0; i < m; i++) {
        const bool present = !isnan(forward->observed[i]);
        const double weight = present ? 1 / ih_forward_sd(forward, i, self->x) : 0;
        residuals[i] = present ? (forward->observed[i] - self->predicted[i]) * weight : 0;
        for (size_t j = 0; j < n; j++)
            rows[j * m + i] *= weight * forward->prior->coordinates[j].spread;
    }
    ih_multiply(n, n, m, rows, IH_AS_IS, rows, IH_TRANSPOSED, self->curvature);
    ih_apply(n, m, rows, residuals, self->gradient);
    for (size_t j = 0; j < n; j++) {
        self->curvature[j * (n + 1)] += 1;
        self->gradient[j] += prior_slope(self, j);
    }
    return true;
}

/* A coordinate that presses on its bound stays there, and the others move without it. */
static bool propose(const search *self, double damping, double *x, ih_pool *pool)
{
    const size_t n = self->n;
    const ih_coordinate *ranges = self->forward->prior->coordinates;
    double *root = ih_doubles_copy(pool, self->curvature, n * n),
           *step = ih_doubles_copy(pool, self->gradient, n);
    for (size_t j = 0; j < n; j++) {
        const bool pressed = self->x[j] == (step[j] > 0 ? ranges[j].high : ranges[j].low);
        root[j * (n + 1)] *= pressed ? 1e20 : 1 + damping;
    }
    if (!ih_cholesky(n, root))
        return false;
    ih_solve_lower(n, root, IH_AS_IS, step);
    ih_solve_lower(n, root, IH_TRANSPOSED, step);
    memcpy(x, self->x, self->forward->prior->dimension * sizeof *x);
    for (size_t j = 0; j < n; j++)
        x[j] = fmin(ranges[j].high, fmax(ranges[j].low, shifted(&ranges[j], x[j], step[j])));
    return true;
}

static void climb(search *self, ih_meter *meter)
{
    const size_t dimension = self->forward->prior->dimension;
    double damping = 1e-3;
    for (int iteration = 0; iteration < ITERATION_LIMIT && !self->converged && linearise(self);
         iteration++) {
        IH_SCRATCH(scratch);
        double *x = ih_doubles(&scratch, dimension),
               *predicted = ih_doubles(&scratch, self->forward->readings);
        double density = -INFINITY;
        ih_meter_show(meter, "searching for the best fit", -1);
        while (damping < 1e8 && !(density > self->density)) {
            density = propose(self, damping, x, &scratch) ? evaluate(self->forward, x, predicted)
                                                          : -INFINITY;
            damping *= density > self->density ? 0.1 : 5;
        }
        self->converged = !(density > self->density + (damping < 1e-3 ? 0.01 : 1e-4));
        if (density > self->density) {
            self->density = density;
            memcpy(self->x, x, dimension * sizeof *x);
            memcpy(self->predicted, predicted, self->forward->readings * sizeof *x);
        }
    }
}

/* Fills the searches' starts with the guess and the best draws. */
static void choose_starts(search *searches, size_t count, const double *guess,
                          const ih_settings *settings)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = searches->forward;
    const size_t dimension = forward->prior->dimension,
                 tries = count > 1 || !guess ? TRIES_PER_SEARCH * count : 1;
    double *points = ih_doubles(&scratch, tries * dimension), *costs = ih_doubles(&scratch, tries);
#pragma omp parallel for schedule(dynamic) num_threads(ih_settings_threads(settings, tries))
    for (size_t i = 0; i < tries; i++) {
        IH_SCRATCH(own);
        ih_random random = ih_random_stream(settings->seed, IH_STREAM_SEARCH, 0, i);
        double *x = points + i * dimension;
        ih_prior_draw(forward->prior, &random, x);
        if (i == 0 && guess)
            memcpy(x, guess, forward->inputs * sizeof *x);
        costs[i] = -evaluate(forward, x, ih_doubles(&own, forward->readings));
    }
    costs[0] = guess && costs[0] < INFINITY ? -INFINITY : costs[0];
    size_t *order = IH_NEW(&scratch, size_t, tries);
    ih_order(tries, costs, order);
    for (size_t s = 0; s < count; s++)
        memcpy(searches[s].x, points + order[s] * dimension, dimension * sizeof(double));
}

/* Another mode matters when it is nearly as high, and the density dips between the two. */
static bool rivals(const search *best, const search *other)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = best->forward;
    double *x = ih_doubles_copy(&scratch, best->x, forward->prior->dimension);
    for (size_t j = 0; j < best->n; j++)
        x[j] = forward->prior->coordinates[j].logarithmic ? sqrt(x[j] * other->x[j])
                                                          : (x[j] + other->x[j]) / 2;
    return other->density > best->density - 10 &&
           evaluate(forward, x, ih_doubles(&scratch, forward->readings)) < other->density - 3;
}

static double reflected(const ih_coordinate *range, double x)
{
    x = x < range->low ? 2 * range->low - x : x > range->high ? 2 * range->high - x : x;
    return fmin(range->high, fmax(range->low, x));
}

static bool draw_pilot(search *best, uint64_t seed, ih_draws *pilot, ih_pool *pool)
{
    const ih_prior *prior = best->forward->prior;
    const size_t n = best->n;
    /* On a bound the density falls off with its slope, which may be far steeper than its curvature.
     */
    for (size_t j = 0; j < n; j++)
        if (best->x[j] == prior->coordinates[j].low || best->x[j] == prior->coordinates[j].high)
            best->curvature[j * (n + 1)] += best->gradient[j] * best->gradient[j];
    if (!ih_cholesky(n, best->curvature))
        return false;
    double *widths = ih_doubles(pool, prior->dimension), *step = ih_doubles(pool, prior->dimension);
    for (size_t j = n; j < prior->dimension; j++)
        widths[j] = 1 / sqrt(2 + 2 * fit_scale(best->forward, j, best->predicted, best->x));
    ih_random random = ih_random_stream(seed, IH_STREAM_SEARCH, 1, 0);
    ih_draws_allocate(pilot, 1, 0, PILOT_DRAWS, prior->dimension, pool);
    for (size_t row = 0; row < PILOT_DRAWS; row++) {
        double *x = ih_draws_row(pilot, 0, row) + 1;
        ih_random_normals(&random, prior->dimension, step);
        ih_solve_lower(n, best->curvature, IH_TRANSPOSED, step);
        for (size_t j = 0; j < prior->dimension; j++)
            x[j] = reflected(&prior->coordinates[j],
                             j < n ? shifted(&prior->coordinates[j], best->x[j], step[j])
                                   : best->x[j] * exp(widths[j] * step[j]));
        if (!(ih_prior_log_density(prior, x) > -INFINITY))
            memcpy(x, best->x, prior->dimension * sizeof *x);
    }
    return true;
}

ih_modes ih_laplace(const ih_forward *forward, const double *guess, size_t searches,
                    const ih_settings *settings, ih_draws *pilot, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t n = forward->inputs;
    if (n == 0 || forward->prior->roughness_count > 0)
        return IH_NO_MODE;
    search *all = IH_NEW(&scratch, search, searches), *best = all;
    for (size_t s = 0; s < searches; s++)
        all[s] = (search){forward,
                          n,
                          ih_doubles(&scratch, forward->prior->dimension),
                          ih_doubles(&scratch, forward->readings),
                          0,
                          ih_doubles(&scratch, n * n),
                          ih_doubles(&scratch, n)};
    choose_starts(all, searches, guess, settings);
#pragma omp parallel for schedule(dynamic) num_threads(ih_settings_threads(settings, searches))
    for (size_t s = 0; s < searches; s++) {
        all[s].density = evaluate(forward, all[s].x, all[s].predicted);
        if (all[s].density > -INFINITY)
            climb(&all[s], omp_get_thread_num() == 0 ? settings->meter : NULL);
    }
    for (size_t s = 1; s < searches; s++)
        best = all[s].density > best->density ? &all[s] : best;
    if (!(best->density > -INFINITY) || !linearise(best) ||
        !draw_pilot(best, settings->seed, pilot, pool))
        return IH_NO_MODE;
    for (size_t s = 0; s < searches; s++)
        if (&all[s] != best && rivals(best, &all[s]))
            return IH_RIVAL_MODES;
    return IH_ONE_MODE;
}
