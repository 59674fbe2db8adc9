/* Times library calls for the benchmarks, without the cost of starting a process.
 *   timer solve CASE [SETTING...]    the median seconds of one solve
 *   timer sample CASE [SETTING...]   the seconds, least bulk ESS and worst R-hat of the first run
 *                                    that converges, doubling the effort from run to run; then the
 *                                    mean and sd of the middle unknown
 *   timer export CASE [SETTING...]   for the peers: rows of R and y, where the log-likelihood is
 *                                    -|y - R x|^2 / 2; then the bounds of an inferred weight
 *   timer denoise COUNT SHAPE        the median seconds of denoising noisy steps, or a smooth wave
 */
#include "common/statistics.h"
#include "common/text.h"
#include "samplers/posterior/denoise.h"
#include "study/paper/study.h"

#include <math.h>
#include <omp.h>
#include <time.h>

static void open_case(ih_problem *problem, char **words, ih_purpose purpose, ih_pool *pool)
{
    ih_case *source = IH_NEW(pool, ih_case, 1);
    IH_MUST(ih_case_read(source, *words, pool, error));
    while (*++words)
        IH_MUST(ih_case_set(source, *words, pool, error));
    IH_MUST(ih_problem_open(problem, source, purpose, pool, error));
}

/* Repeats the work for half a second, and at least five times. Time lost to other processes is
 * left out. */
static double median_seconds(void (*work)(const void *context), const void *context)
{
    IH_SCRATCH(scratch);
    double *times = NULL;
    size_t count = 0;
    for (const double end = omp_get_wtime() + 0.5; count < 5 || omp_get_wtime() < end; count++) {
        IH_GROW(&scratch, times, count);
        const clock_t used = clock();
        const double start = omp_get_wtime();
        work(context);
        const double passed = omp_get_wtime() - start;
        times[count] = fmin(passed, (double)(clock() - used + 1) / CLOCKS_PER_SEC);
    }
    return ih_quantile(count, times, 0.5);
}

static void solve(const void *context)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = context;
    IH_MUST(ih_problem_solve(problem, ih_doubles(&scratch, problem->readings), error));
}

static const ih_target *simulated_target(const ih_problem *problem, ih_pool *pool)
{
    double *readings = ih_doubles(pool, problem->readings);
    ih_posterior *posterior = NULL;
    IH_MUST(ih_problem_solve(problem, readings, error));
    ih_problem_add_noise(problem, problem->settings.seed, 0, readings);
    IH_MUST(ih_posterior_make(&posterior, problem, readings, pool, error));
    return &posterior->target;
}

static void export_likelihood(const ih_target *target)
{
    const ih_linear_likelihood *linear = target->linear;
    for (size_t row = 0; row < linear->rank; row++) {
        for (size_t j = 0; j < linear->unknowns; j++)
            printf("%.17g ", linear->factor[row * linear->unknowns + j]);
        printf("%.17g\n", linear->projected[row]);
    }
    for (size_t i = linear->unknowns; i < target->prior->dimension; i++)
        printf("%.17g %.17g\n", target->prior->coordinates[i].low,
               target->prior->coordinates[i].high);
}

static void time_sampler(const ih_problem *problem, ih_pool *pool)
{
    const ih_target *target = simulated_target(problem, pool);
    ih_settings settings = problem->settings;
    const ih_sampler *sampler =
        problem->sampler ? problem->sampler : ih_sampler_choose(target, &settings);
    for (;; settings.effort *= 2) {
        ih_draws draws;
        const double start = omp_get_wtime();
        IH_MUST(ih_sample(sampler, target, &settings, &draws, pool, error));
        const double seconds = omp_get_wtime() - start;
        const ih_summary *summaries = ih_summarise_draws(&draws, settings.threads, pool) + 1;
        double ess = INFINITY, rhat = 0;
        for (size_t i = 0; i < problem->model_dimension; i++) {
            ess = fmin(ess, summaries[i].ess_bulk);
            rhat = fmax(rhat, summaries[i].rhat);
        }
        if (seconds > 60 ||
            !ih_distrust(problem->model_dimension, problem->names, summaries, pool)) {
            const ih_summary *middle = &summaries[problem->model_dimension / 2];
            printf("%g %g %g %g %g\n", seconds, ess, rhat, middle->mean, middle->sd);
            return;
        }
    }
}

typedef struct {
    size_t count;
    double lambda, *y, *x;
} signal;

static void denoise(const void *context)
{
    const signal *self = context;
    ih_denoise(self->count, self->y, self->lambda, self->x);
}

static void time_denoising(const char *count, bool smooth, ih_pool *pool)
{
    signal self = {0};
    IH_MUST(ih_word_count(count, "COUNT", 1, 1e9, &self.count, error));
    self = (signal){self.count, smooth ? 0.01 * (double)self.count : 3,
                    ih_doubles(pool, self.count), ih_doubles(pool, self.count)};
    ih_random random = ih_random_stream(1, IH_STREAM_NOISE, 0, 0);
    for (size_t k = 0; k < self.count; k++)
        self.y[k] = smooth ? sin(6 * (double)k / (double)self.count)
                           : 4 * (double)(k / 500 % 2) + ih_random_normal(&random);
    printf("%g\n", median_seconds(denoise, &self));
}

int main(int argc, char **argv)
{
    IH_SCRATCH(pool);
    ih_problem problem;
    const char *task = argc >= 3 ? argv[1] : "";
    if (ih_same(task, "solve")) {
        open_case(&problem, argv + 2, IH_FOR_SOLVING, &pool);
        printf("%g\n", median_seconds(solve, &problem));
    } else if (ih_same(task, "sample")) {
        open_case(&problem, argv + 2, IH_FOR_FITTING, &pool);
        time_sampler(&problem, &pool);
    } else if (ih_same(task, "export")) {
        open_case(&problem, argv + 2, IH_FOR_FITTING, &pool);
        export_likelihood(simulated_target(&problem, &pool));
    } else if (ih_same(task, "denoise") && argc == 4) {
        time_denoising(argv[2], ih_same(argv[3], "smooth"), &pool);
    } else {
        IH_MUST(ih_refuse(error, "timer", "see the top of tests/bench/timer.c"));
    }
    return IH_OK;
}
