/* The quick methods of papers/heat-sink, against closed forms and the full solver. */
#include "tests/support/cases.h"
#include "tests/support/targets.h"

#include "papers/heat-sink/emulation.h"
#include "papers/heat-sink/least_squares.h"
#include "papers/heat-sink/stand_in.h"
#include "study/calibration/known.h"

static const char quadratic[] = "papers/heat-sink/cases/3a.ini";
#define COARSE "model.nodes_x=9;model.nodes_y=9;model.dt=1;sampler.emulator=no"

TEST(the_stand_in_finds_a_known_posterior_and_counts_stages_as_tmcmc_does)
{
    const known_problem problem = known_sum(pool);
    ih_settings settings = ih_settings_default();
    settings.chains = 1;
    settings.draws = 5000;
    const ih_draws full = test_sample(&ih_tmcmc, &problem.target, settings);
    enum { RUNS = 20, COUNT = RUNS * STAND_IN_SAMPLES };
    double *sums = ih_doubles(pool, COUNT), stages = 0;
    for (size_t run = 0; run < RUNS; run++) {
        settings.seed = run;
        const ih_draws quick = test_sample(&stand_in, &problem.target, settings);
        for (size_t i = 0; i < STAND_IN_SAMPLES; i++)
            sums[run * STAND_IN_SAMPLES + i] = sqrt(6) * ih_mean(6, ih_draws_point(&quick, i));
        stages += (double)quick.stages / RUNS;
    }
    EXPECT_NEAR(ih_mean(COUNT, sums), 3.846154, 0.015);
    EXPECT_NEAR(ih_sd(COUNT, sums), 0.196116, 0.01);
    EXPECT_NEAR(stages, (double)full.stages, 0.75);
}

TEST(the_compressed_emulator_has_the_solver_s_likelihood_and_the_problem_s_prior)
{
    ih_study study = {.name = "test"};
    const ih_problem *problem = test_case(quadratic, COARSE, IH_FOR_FITTING);
    double *readings = test_solve(quadratic, COARSE);
    ih_posterior *posterior = NULL;
    EXPECT_OK(ih_posterior_make(&posterior, problem, readings, pool, error));
    const emulation *model = emulation_make(&study, problem, &posterior->forward);
    ih_problem_add_noise(problem, 1, 0, readings);
    ih_trial trial = {0};
    emulation_aim(model, &trial, readings);
    ih_evaluator quick = ih_evaluator_make(&trial.target, pool);
    ih_evaluator full = ih_evaluator_make(&posterior->target, pool);
    const double truth[] = {0.5, -35, 1500, 15}, near[] = {0.6, -39, 1560, 15.05};
    const double fall = ih_evaluate(&full, truth) - ih_evaluate(&full, near);
    EXPECT(fabs(fall) > 1);
    EXPECT_NEAR(ih_evaluate(&quick, truth) - ih_evaluate(&quick, near), fall, 0.02);
    EXPECT(ih_prior_log_density(&model->prior, (double[]){0.1, -30, 1041, 15}) > -INFINITY);
    EXPECT(ih_prior_log_density(&model->prior, (double[]){0.1, -30, 1039, 15}) == -INFINITY);
    ih_pool_free(&trial.pool);
    ih_pool_free(&study.pool);
}

TEST(least_squares_recovers_the_inputs_and_the_sampled_spread)
{
    ih_study study = {.name = "test"};
    const char *path = "papers/heat-sink/cases/1a.ini";
    const ih_problem *problem = test_case(path, COARSE, IH_FOR_FITTING);
    const best_fit moved =
        fit_least_squares(&study, problem, test_solve(path, COARSE ";model.h_i=900;model.h_e=18"));
    EXPECT_NEAR(moved.x[0], 900, 0.1 * moved.sd[0]);
    EXPECT_NEAR(moved.x[1], 18, 0.1 * moved.sd[1]);

    double *readings = test_solve(path, COARSE), *noise = ih_doubles(pool, problem->readings);
    const best_fit exact = fit_least_squares(&study, problem, readings);
    ih_problem_add_noise(problem, 1, 0, noise);
    for (size_t i = 0; i < problem->readings; i++) {
        readings[i] += noise[i];
        noise[i] /= problem->sensors[0].sd;
    }
    const best_fit noisy = fit_least_squares(&study, problem, readings);
    EXPECT_NEAR(fit_chi_square(&exact, noise),
                fit_chi_square(&noisy, ih_doubles(pool, problem->readings)), 0.1);
    const ih_fit sampled = test_fit(path, COARSE ";sampler.emulator=;sampler.method=smc");
    EXPECT_NEAR(noisy.sd[0] / test_summary(&sampled, "h_i").sd, 1, 0.05);
    EXPECT_NEAR(noisy.sd[1] / test_summary(&sampled, "h_e").sd, 1, 0.05);
    ih_pool_free(&study.pool);
}
