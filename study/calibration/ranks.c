#include "study/calibration/ranks.h"

#include "study/paper/trial.h"
#include "tool/problem/slow_noise.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

/* Forty ranks: all but the first and last make a 95 % interval. */
enum { DRAWS = 39, WARMUP = 600, PAPER_PARTICLES = 5000 };

/* A function under total variation alone is a random walk with Laplace steps. */
static bool is_random_walk(const ih_prior *prior)
{
    const ih_roughness *factor = prior->roughness;
    bool walks = prior->roughness_count == 1 && factor->penalty == IH_TOTAL_VARIATION;
    for (size_t m = 0; m < prior->marginal_count; m++)
        walks &= prior->marginals[m].family != IH_NORMAL;
    return walks;
}

/* Rejection would never end for many nodes; here only a walk that leaves its bounds is refused. */
static void draw_random_walk(const ih_prior *prior, ih_random *random, double *x)
{
    const ih_roughness *factor = prior->roughness;
    do {
        ih_prior_draw(prior, random, x);
        for (size_t i = factor->first + 1; i < factor->first + factor->count; i++) {
            const double size = -log(ih_random_uniform(random)) / ih_roughness_weight(factor, x);
            x[i] = x[i - 1] + (ih_random_uniform(random) < 0.5 ? size : -size);
        }
    } while (!(ih_prior_log_density(prior, x) > -INFINITY));
}

/* By rejection, so a roughness factor needs a weight with an upper bound. */
static void draw_truth(const ih_prior *prior, ih_random *random, double *x)
{
    double penalty = 0;
    do {
        ih_prior_draw(prior, random, x);
        penalty = 0;
        for (size_t r = 0; r < prior->roughness_count; r++) {
            const ih_roughness *factor = &prior->roughness[r];
            const double weight = ih_roughness_weight(factor, x);
            penalty += weight * ih_roughness_sum(factor, x);
            if (factor->weight == 0)
                penalty += ih_roughness_power(factor) *
                           log(prior->coordinates[factor->weight_index].high / weight);
        }
    } while (log(ih_random_uniform(random)) > -penalty);
}

calibration_set calibration_simulate(const ih_problem *problem, size_t replicates, uint64_t seed,
                                     ih_pool *pool)
{
    double *exact = ih_doubles(pool, problem->readings);
    IH_MUST(ih_problem_solve(problem, exact, error));
    calibration_set set = {problem, ih_shared_emulator(problem, exact, problem->source->path, pool),
                           replicates, seed};
    set.truths = IH_NEW(pool, double *, replicates);
    set.readings = IH_NEW(pool, double *, replicates);
    for (size_t r = 0; r < replicates; r++) {
        ih_random random = ih_random_stream(seed, IH_STREAM_NOISE, 1, r);
        double *x = set.truths[r] = ih_doubles(pool, problem->dimension);
        double *y = set.readings[r] = ih_doubles(pool, problem->readings);
        (is_random_walk(&problem->prior) ? draw_random_walk : draw_truth)(&problem->prior, &random,
                                                                          x);
        IH_MUST(ih_problem_predict(problem, x, y, error));
        for (size_t i = 0; i < problem->readings; i++) {
            const ih_sensor *sensor = &problem->sensors[i % problem->layout.sensors];
            y[i] += ih_random_normal(&random) *
                    (sensor->sd_index == IH_NONE ? sensor->sd : x[sensor->sd_index]);
        }
        ih_add_slow_draw(problem, x, &random, y);
    }
    return set;
}

/* Enough to leave a sampler's draws of these small cases nearly independent. A tempered sampler has
 * DRAWS times as many particles, which gives transitional MCMC the heat-sink paper's 5000. */
static size_t thinning(const ih_sampler *sampler, const ih_target *target)
{
    if (sampler == &ih_tmcmc)
        return PAPER_PARTICLES / DRAWS;
    if (sampler == &ih_collapsed)
        return 4;
    if (sampler == &ih_gibbs)
        return target->linear ? 3 : 8;
    if (sampler == &ih_exact)
        return target->linear->scaled ? 6 : 1;
    return sampler == &ih_metropolis ? 40 : 6;
}

static double twice(const void *context, const double *x, double *work)
{
    const ih_target *target = context;
    return 2 * target->log_likelihood(target->context, x, work);
}

/* True if the collapsed sampler declined, and adaptive chains took over as in a fit. */
static bool rank_one(const calibration_set *set, calibration_method method, size_t index,
                     size_t *ranks, ih_route *route)
{
    IH_SCRATCH(scratch);
    const size_t unknowns = set->problem->dimension;
    const double *truth = set->truths[index];
    ih_posterior *posterior = NULL;
    IH_MUST(ih_posterior_make(&posterior, set->problem, set->readings[index], &scratch, error));
    ih_target target = posterior->target;
    if (set->emulator)
        IH_MUST(ih_emulator_target(set->emulator, set->readings[index], &target, &scratch, error));
    const ih_target doubled = {target.prior, twice, &target, target.work_size};
    ih_random random = ih_random_stream(set->seed, IH_STREAM_REPLICATE, 1, index);
    ih_settings settings = set->problem->settings;
    settings.seed = ih_random_bits(&random);
    settings.threads = settings.chains = 1;
    settings.draws = DRAWS;
    settings.full_model = !set->problem->may_emulate;
    settings.warmup =
        method.sampler == &ih_gibbs || method.sampler == &ih_collapsed ? WARMUP / 20 : WARMUP;
    if (settings.thin == IH_AUTOMATIC)
        settings.thin = thinning(method.sampler, &target);
    settings.denoise = method.denoise;
    ih_draws draws;
    const ih_target *sampled = method.counted_twice ? &doubled : &target;
    ih_error reason;
    const bool declined =
        ih_sample(method.sampler, sampled, &settings, &draws, &scratch, &reason) != IH_OK;
    settings.warmup = WARMUP;
    if (declined)
        IH_MUST(method.sampler == &ih_collapsed
                    ? ih_sample(&ih_adaptive, sampled, &settings, &draws, &scratch, error)
                    : ih_fail(error, "%s", reason.message));
    ih_evaluator evaluator = ih_evaluator_make(&target, &scratch);
    const double at_truth = ih_evaluate_likelihood(&evaluator, truth);
    for (size_t d = 0; d < DRAWS; d++) {
        const double *draw = ih_draws_point(&draws, d);
        for (size_t i = 0; i < unknowns; i++)
            ranks[i] += draw[i] < truth[i];
        ranks[unknowns] += ih_evaluate_likelihood(&evaluator, draw) < at_truth;
    }
    *route = draws.route;
    return declined;
}

static bool follows(ih_route taken, ih_route meant)
{
    return (!meant.surrogate || taken.surrogate == meant.surrogate) &&
           (!meant.modes || taken.modes == meant.modes) &&
           taken.delayed_acceptance == meant.delayed_acceptance;
}

calibration calibrate(const calibration_set *set, calibration_method method)
{
    IH_SCRATCH(scratch);
    const size_t n = set->problem->dimension, count = set->replicates;
    size_t *ranks = IH_NEW(&scratch, size_t, count * (n + 1));
    size_t declined = 0, on_route = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : declined, on_route) num_threads((int)set->problem->settings.threads)
    for (size_t r = 0; r < count; r++) {
        ih_route route = {0};
        const bool left = rank_one(set, method, r, ranks + r * (n + 1), &route);
        declined += left;
        on_route += !left && follows(route, method.route);
    }
    calibration result = {.declined = declined, .on_route = on_route};
    const double expected = (double)count / CALIBRATION_BINS;
    double greatest = -1;
    for (size_t i = 0; i <= n; i++) {
        double bins[CALIBRATION_BINS] = {0}, chi_square = 0;
        for (size_t r = 0; r < count; r++) {
            const size_t rank = ranks[r * (n + 1) + i];
            bins[rank * CALIBRATION_BINS / (DRAWS + 1)]++;
            result.coverage += (double)(i < n && rank > 0 && rank < DRAWS) / (double)(count * n);
        }
        for (size_t b = 0; b < CALIBRATION_BINS; b++)
            chi_square += pow(bins[b] - expected, 2) / expected;
        if (chi_square > greatest)
            memcpy(result.worst, bins, sizeof bins);
        greatest = fmax(greatest, chi_square);
    }
    result.p = fmin(1, (double)(n + 1) * gsl_cdf_chisq_Q(greatest, CALIBRATION_BINS - 1));
    return result;
}
