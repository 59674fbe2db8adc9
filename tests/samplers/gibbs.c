#include "tests/support/targets.h"

enum { NODES = 4 };

static const struct {
    ih_penalty penalty;
    double weight, low, high;
    bool unknown_noise;
} variants[] = {
    {IH_TOTAL_VARIATION, 2, -INFINITY, INFINITY, false},
    {IH_TOTAL_VARIATION, 0, -INFINITY, INFINITY, false},
    {IH_TOTAL_VARIATION, 0, 0, INFINITY, false},
    {IH_TOTAL_VARIATION, 0, -0.2, 0.8, true},
    {IH_SMOOTHNESS, 0, 0, INFINITY, true},
    {IH_SMOOTHNESS, 3, -1, 0.7, false},
};

TEST_EACH(gibbs_matches_a_long_adaptive_chain, IH_LENGTH(variants))
{
    const bool scaled = variants[_i].unknown_noise;
    ih_prior *prior = test_prior(isfinite(variants[_i].low) ? NODES : 0, IH_UNIFORM,
                                 variants[_i].low, variants[_i].high);
    size_t dimension = NODES;
    if (scaled)
        ih_prior_add_marginal(prior, (ih_marginal){dimension++, IH_LOGNORMAL, 0, 0.5}, pool);
    ih_prior_add_roughness(
        prior, (ih_roughness){variants[_i].penalty, 0, NODES, variants[_i].weight, dimension, 1},
        pool);
    if (variants[_i].weight == 0)
        ih_prior_add_marginal(prior, (ih_marginal){dimension++, IH_LOGUNIFORM, 0.3, 6}, pool);
    ih_target target = test_blur(prior, dimension, NODES, 0.3);
    ih_linear_likelihood likelihood = *target.linear;
    likelihood.scaled = scaled;
    target = ih_target_linear(prior, &likelihood);
    ih_settings settings = ih_settings_default();
    settings.draws = 5000;
    EXPECT(ih_sampler_choose(&target, &settings) == &ih_gibbs);
    const ih_draws gibbs = test_sample(&ih_gibbs, &target, settings);
    settings.effort = 6;
    const ih_draws chain = test_sample(&ih_adaptive, &target, settings);
    test_expect_same_posterior(&gibbs, &chain);
}

TEST(a_box_that_the_data_say_nothing_about_is_sampled_uniformly)
{
    ih_linear_likelihood blind;
    EXPECT_OK(ih_linear_likelihood_init(&blind, 1, 1, (double[]){0}, (double[]){0}, (double[]){1},
                                        pool, error));
    ih_prior *prior = test_prior(1, IH_UNIFORM, 3, 5);
    ih_prior_finish(prior, 1, pool);
    const ih_target target = ih_target_linear(prior, &blind);
    ih_settings settings = ih_settings_default();
    settings.draws = 50000;
    const ih_draws draws = test_sample(&ih_gibbs, &target, settings);
    test_expect_moments(&draws, 0, 4, 2 / sqrt(12));
}
