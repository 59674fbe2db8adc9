#include "tests/support/targets.h"

#include "samplers/methods/deficits.h"
#include "study/calibration/known.h"

TEST(the_known_evidences_are_the_published_ones)
{
    EXPECT_NEAR(known_sum(pool).log_evidence, -8.630857, 1e-6);
    EXPECT_NEAR(known_eggbox(pool).log_evidence, 235.856, 1e-3);
}

TEST_EACH(both_tempered_samplers_find_both_evidences, 4)
{
    const known_problem problem = _i % 2 ? known_eggbox(pool) : known_sum(pool);
    ih_settings settings = ih_settings_default();
    settings.draws = _i < 2 ? 2000 : 20000;
    const ih_draws draws = test_sample(_i < 2 ? &ih_smc : &ih_tmcmc, &problem.target, settings);
    EXPECT(draws.evidence_error > 0 && draws.evidence_error < 0.15);
    EXPECT_NEAR(draws.log_evidence, problem.log_evidence, 4 * draws.evidence_error);
}

TEST(smc_finds_the_posterior_of_the_sum)
{
    const known_problem problem = known_sum(pool);
    const ih_draws draws = test_sample(&ih_smc, &problem.target, ih_settings_default());
    ih_draws sums;
    ih_draws_allocate(&sums, draws.chains, 0, draws.length, 1, pool);
    for (size_t i = 0; i < ih_draws_count(&draws); i++)
        sums.values[2 * i + 1] = sqrt(6) * ih_mean(6, ih_draws_point(&draws, i));
    test_expect_moments(&sums, 0, 3.846154, 0.196116);
}

static bool is_positive(const void *context, const double *x)
{
    (void)context;
    return x[0] > 0;
}

static double zero_unless_positive(const void *context, const double *x, double *work)
{
    (void)work;
    return is_positive(context, x) ? 0 : -INFINITY;
}

TEST(a_cut_prior_is_renormalised_but_a_zero_likelihood_is_not)
{
    const ih_target zero = test_target(test_prior(1, IH_UNIFORM, -3, 1), 1, zero_unless_positive);
    const ih_draws quarter = test_sample(&ih_smc, &zero, ih_settings_default());
    EXPECT_NEAR(quarter.log_evidence, log(0.25), 4 * sqrt(3.0 / 4000));
    ih_prior *cut = test_prior(1, IH_UNIFORM, -3, 1);
    cut->allows = is_positive;
    const ih_target flat = test_target(cut, 1, test_flat);
    const ih_draws whole = test_sample(&ih_smc, &flat, ih_settings_default());
    EXPECT_NEAR(whole.log_evidence, 0, 1e-12);
    test_expect_moments(&whole, 0, 0.5, sqrt(1.0 / 12));
}

TEST_EACH(the_quick_variation_of_the_weights_is_the_exact_one, 6)
{
    enum { COUNT = 101 };
    const double step = pow(10, -_i);
    ih_random random = test_random(_i);
    double logs[2 * COUNT] = {7, 0, -INFINITY}, sum = 1, squares = 1;
    for (size_t i = 2; i < COUNT; i++) {
        logs[2 * i] = 7 - exp(ih_random_between(&random, -3, 14));
        sum += exp(step * (logs[2 * i] - 7));
        squares += exp(2 * step * (logs[2 * i] - 7));
    }
    const ih_deficits deficits = ih_deficits_make(COUNT, logs, 2, 7, pool);
    EXPECT_NEAR(ih_deficits_variation(&deficits, step), (COUNT - 1) * squares / (sum * sum) - 1,
                1e-11);
}
