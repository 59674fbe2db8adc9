#include "tests/support/targets.h"

#include "common/linalg.h"
#include "samplers/posterior/gaussian.h"

enum { NODES = 5 };

static ih_settings settings_for_all(void)
{
    static const double steps[NODES] = {0.15, 0.15, 0.15, 0.15, 0.15};
    ih_settings settings = ih_settings_default();
    settings.steps = steps;
    settings.thin = 25;
    return settings;
}

/* Those that take a bare target; tests/tool/collapsed.c has the last. */
static size_t sampler_count(void)
{
    size_t count = 0;
    while (ih_samplers[count] != &ih_collapsed)
        count++;
    return count;
}

TEST(the_closed_form_matches_a_textbook_case)
{
    /* Two readings, 1 and 3, of one unknown with sd 2, and the prior N(0, 1). */
    ih_linear_likelihood likelihood;
    EXPECT_OK(ih_linear_likelihood_init(&likelihood, 3, 1, (double[]){1, 1, 1},
                                        (double[]){1, NAN, 3}, (double[]){2, 2, 2}, pool, error));
    ih_prior *prior = test_prior(1, IH_NORMAL, 0, 1);
    ih_prior_finish(prior, 1, pool);
    const ih_target target = ih_target_linear(prior, &likelihood);
    ih_gaussian exact;
    EXPECT_OK(ih_gaussian_posterior(&exact, &target, pool, error));
    EXPECT_NEAR(exact.mean[0], 1 / 1.5, 1e-14);
    EXPECT_NEAR(exact.sd[0], sqrt(1 / 1.5), 1e-14);
    EXPECT_NEAR(exact.determined, 0.5 / 1.5, 1e-14);
    double work = 0;
    EXPECT_NEAR(ih_linear_log_likelihood(&likelihood, (double[]){0}, &work),
                -10.0 / 8 - log(2 * M_PI * 4), 1e-13);
}

TEST_EACH(the_reduced_misfit_equals_the_plain_sum, 12)
{
    ih_random random = test_random(_i);
    const size_t m = 1 + ih_random_bits(&random) % 12, n = 1 + ih_random_bits(&random) % 12;
    double matrix[144], y[12], sds[12], x[12], work[12], sum = 0;
    ih_random_normals(&random, m * n, matrix);
    ih_random_normals(&random, m, y);
    ih_random_normals(&random, n, x);
    for (size_t i = 0; i < m; i++) {
        sds[i] = ih_random_between(&random, 0.5, 2);
        sum += pow((y[i] - ih_dot(n, matrix + i * n, x)) / sds[i], 2);
    }
    ih_linear_likelihood likelihood;
    EXPECT_OK(ih_linear_likelihood_init(&likelihood, m, n, matrix, y, sds, pool, error));
    EXPECT_NEAR(ih_linear_misfit(&likelihood, x, work), sum, 1e-12 * sum);
}

TEST_EACH(every_sampler_finds_the_exact_posterior, sampler_count())
{
    const ih_target target = test_blur(test_prior(NODES, IH_NORMAL, 0.2, 0.6), NODES, NODES, 0.3);
    ih_gaussian exact;
    EXPECT_OK(ih_gaussian_posterior(&exact, &target, pool, error));
    const ih_draws draws = test_sample(ih_samplers[_i], &target, settings_for_all());
    for (size_t i = 0; i < NODES; i++)
        test_expect_moments(&draws, i, exact.mean[i], exact.sd[i]);
}

TEST_EACH(draws_depend_on_the_seed_but_not_on_the_threads, sampler_count())
{
    const ih_target target = test_blur(test_prior(NODES, IH_NORMAL, 0, 1), NODES, NODES, 0.3);
    ih_settings settings = settings_for_all();
    settings.draws = 100;
    settings.threads = 1;
    const ih_draws one = test_sample(ih_samplers[_i], &target, settings);
    settings.threads = 3;
    const ih_draws three = test_sample(ih_samplers[_i], &target, settings);
    settings.seed++;
    const ih_draws other = test_sample(ih_samplers[_i], &target, settings);
    const size_t count = one.chains * (one.burn + one.length) * one.width;
    EXPECT(ih_largest_difference(count, one.values, three.values) == 0);
    EXPECT(ih_largest_difference(count, one.values, other.values) > 0);
}

TEST_EACH(metropolis_steps_have_the_stated_sd_and_shape, 2)
{
    const ih_target target = test_target(test_prior(1, IH_UNIFORM, -1e9, 1e9), 1, test_flat);
    ih_settings settings = ih_settings_default();
    settings.chains = 1;
    settings.draws = 20001;
    settings.proposal = (ih_proposal)_i;
    settings.steps = (double[]){50};
    settings.start = (double[]){0};
    const ih_draws draws = test_sample(&ih_metropolis, &target, settings);
    double *steps = ih_draws_column(&draws, 1, pool);
    for (size_t i = 0; i < 20000; i++)
        steps[i] -= steps[i + 1];
    EXPECT_NEAR(ih_sd(20000, steps), 50, 4 * 50 / sqrt(2 * 20000));
    EXPECT((ih_maximum(20000, steps) <= 50 * sqrt(3)) == (_i == IH_UNIFORM_STEPS));
}

TEST(an_inferred_smoothness_weight_matches_a_long_chain)
{
    ih_prior *prior = IH_NEW(pool, ih_prior, 1);
    ih_prior_add_roughness(prior, (ih_roughness){IH_SMOOTHNESS, 0, NODES, 0, NODES, 1}, pool);
    ih_prior_add_marginal(prior, (ih_marginal){NODES, IH_LOGUNIFORM, 0.01, 30}, pool);
    const ih_target target = test_blur(prior, NODES + 1, NODES, 0.2);
    ih_settings settings = ih_settings_default();
    settings.draws = 4000;
    const ih_draws exact = test_sample(&ih_exact, &target, settings);
    const ih_draws chain = test_sample(&ih_adaptive, &target, settings);
    test_expect_same_posterior(&exact, &chain);
}

TEST(the_exact_sampler_refuses_what_is_not_gaussian)
{
    const ih_target target = test_blur(test_prior(NODES, IH_UNIFORM, -1, 1), NODES, NODES, 0.3);
    const ih_settings settings = ih_settings_default();
    ih_draws draws;
    EXPECT_REFUSAL(ih_sample(&ih_exact, &target, &settings, &draws, pool, error),
                   "normal and smooth");
    EXPECT(ih_sampler_choose(&target, &settings) != &ih_exact);
}
