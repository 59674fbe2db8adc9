/* The total-variation paper's stand-in sampler, against the exact filter and a closed form. */
#include "papers/tv-denoising/lockstep.h"

#include "samplers/diagnostics/diagnostics.h"
#include "samplers/posterior/denoise.h"
#include "samplers/posterior/gaussian.h"
#include "tests/support/cases.h"
#include "tool/problem/posterior.h"

static const float lambdas[] = {0.9F, 2, 9, 20};

/* On a candidate like the chain's: a step, with the proposal's noise on it. */
TEST_EACH(the_iterative_filter_is_within_a_hundredth_of_a_step_of_the_exact_one, IH_LENGTH(lambdas))
{
    enum { COUNT = 50 };
    const float step = 5;
    ih_random random = test_random(0);
    lanes signal[COUNT], sums[COUNT + 1];
    double exact[LANES][COUNT], found[LANES][COUNT];
    for (size_t l = 0; l < LANES; l++) {
        double noisy[COUNT];
        for (size_t k = 0; k < COUNT; k++)
            noisy[k] = signal[k][l] = (float)(500 * (k > 24) + step * ih_random_normal(&random));
        ih_denoise(COUNT, noisy, lambdas[_i], exact[l]);
    }
    lockstep_denoise(COUNT, signal, lambdas[_i], step, sums);
    for (size_t l = 0; l < LANES; l++) {
        for (size_t k = 0; k < COUNT; k++)
            found[l][k] = signal[k][l];
        EXPECT_NEAR(ih_rms_difference(COUNT, found[l], exact[l]), 0, 0.01 * step);
    }
}

#define FLAT "unknowns.flux=uniform -1e4 1e4;sampler.start=100;sampler.chains=1;"

static const ih_problem *open_plate(const char *overrides)
{
    return test_case("study/calibration/cases/thin-plate.ini", overrides, IH_FOR_FITTING);
}

static ih_target target_of(const ih_problem *problem, size_t replicate)
{
    double *readings = ih_doubles(pool, problem->readings);
    EXPECT_OK(ih_problem_solve(problem, readings, error));
    ih_problem_add_noise(problem, 1, replicate, readings);
    ih_posterior *posterior = NULL;
    EXPECT_OK(ih_posterior_make(&posterior, problem, readings, pool, error));
    return posterior->target;
}

static ih_draws run(const ih_problem *problem)
{
    ih_target targets[LANES];
    for (size_t l = 0; l < LANES; l++)
        targets[l] = target_of(problem, l);
    EXPECT(lockstep_can_run(targets, &problem->settings));
    return lockstep_run(targets, &problem->settings, pool);
}

TEST(each_lane_samples_the_posterior_of_its_own_readings)
{
    const ih_draws draws = run(open_plate(FLAT "sampler.draws=4000;sampler.thin=40"));
    const ih_problem *wide = open_plate("unknowns.flux=normal 0 1e6");
    for (size_t l = 0; l < LANES; l++) {
        const ih_target target = target_of(wide, l);
        ih_gaussian exact;
        EXPECT_OK(ih_gaussian_posterior(&exact, &target, pool, error));
        for (size_t j = 0; j < exact.n; j++) {
            const double *column = ih_draws_column(&draws, j + 1, pool);
            const ih_summary found = ih_describe(draws.length, column + l * draws.length);
            EXPECT_NEAR(found.mean, exact.mean[j], 0.08 * exact.sd[j]);
            EXPECT_NEAR(found.sd, exact.sd[j], 0.06 * exact.sd[j]);
        }
    }
}

TEST(no_state_leaves_the_prior)
{
    const ih_draws draws = run(open_plate(FLAT "unknowns.flux=uniform 50 260"));
    const double *column = ih_draws_column(&draws, 1, pool);
    EXPECT(ih_minimum(ih_draws_count(&draws), column) >= 50);
    EXPECT_NEAR(ih_maximum(ih_draws_count(&draws), column), 259, 1);
}

static const char *const beyond_it[] = {
    FLAT "unknowns.flux=normal 250 100", FLAT "sampler.proposal=uniform",
    FLAT "sampler.start=", FLAT "sampler.method=metropolis;sampler.denoise=200"};

TEST_EACH(it_declines_what_it_cannot_run, IH_LENGTH(beyond_it))
{
    const ih_problem *problem = open_plate(beyond_it[_i]);
    const ih_target target = target_of(problem, 0);
    EXPECT(!lockstep_can_run(&target, &problem->settings));
}
