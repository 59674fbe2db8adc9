#include "tests/support/targets.h"

static const struct {
    ih_marginal factors[2];
    size_t count;
    double mean, sd;
} known[] = {
    {{{0, IH_UNIFORM, 2, 8}}, 1, 5, 1.7320508},
    {{{0, IH_LOGUNIFORM, 1, 7.389056099}}, 1, 3.1945280, 1.7873243},
    {{{0, IH_NORMAL, -3, 0.5}}, 1, -3, 0.5},
    {{{0, IH_LOGNORMAL, 1, 0.3}}, 1, 2.8433985, 0.8725769},
    /* a half normal, and two normals */
    {{{0, IH_NORMAL, 0, 1}, {0, IH_UNIFORM, 0, 50}}, 2, 0.7978846, 0.6028103},
    {{{0, IH_NORMAL, 0, 1}, {0, IH_NORMAL, 2, 1}}, 2, 1, 0.7071068},
};

static ih_target prior_alone(int which)
{
    ih_prior *prior = IH_NEW(pool, ih_prior, 1);
    for (size_t i = 0; i < known[which].count; i++)
        ih_prior_add_marginal(prior, known[which].factors[i], pool);
    return test_target(prior, 1, test_flat);
}

TEST_EACH(direct_draws_have_the_known_moments, IH_LENGTH(known))
{
    const ih_target target = prior_alone(_i);
    ih_random random = test_random(_i);
    ih_draws draws;
    ih_draws_allocate(&draws, 1, 0, 20000, 1, pool);
    for (size_t i = 0; i < draws.length; i++)
        EXPECT(ih_prior_draw(target.prior, &random, ih_draws_row(&draws, 0, i) + 1));
    test_expect_moments(&draws, 0, known[_i].mean, known[_i].sd);
}

TEST_EACH(chains_on_the_density_have_the_known_moments, IH_LENGTH(known))
{
    const ih_target target = prior_alone(_i);
    const ih_draws draws = test_sample(&ih_adaptive, &target, ih_settings_default());
    test_expect_moments(&draws, 0, known[_i].mean, known[_i].sd);
}

/* With the first nodes pinned, the last is a Laplace or a normal step away. */
TEST_EACH(roughness_gives_laplace_or_normal_differences, 2)
{
    const size_t count = _i ? 3 : 2;
    ih_prior *prior = test_prior(count - 1, IH_NORMAL, 0, 1e-4);
    ih_prior_add_roughness(prior, (ih_roughness){(ih_penalty)_i, 0, count, 4, 0, 1}, pool);
    const ih_target target = test_target(prior, count, test_flat);
    const ih_draws draws = test_sample(&ih_adaptive, &target, ih_settings_default());
    test_expect_moments(&draws, count - 1, 0, _i ? 0.5 : sqrt(2) / 4);
}

/* Only if the density carries the right power of the weight does the weight keep its own prior. */
TEST_EACH(an_unknown_weight_is_normalised, 2)
{
    ih_prior *prior = test_prior(_i ? 2 : 1, IH_NORMAL, 0, 1);
    ih_prior_add_roughness(prior, (ih_roughness){(ih_penalty)_i, 0, 4, 0, 4, 1}, pool);
    ih_prior_add_marginal(prior, (ih_marginal){4, IH_LOGUNIFORM, 1, exp(2)}, pool);
    const ih_target target = test_target(prior, 5, test_flat);
    ih_settings settings = ih_settings_default();
    /* The posterior is a funnel: short chains understate their own Monte Carlo error. */
    settings.effort = 32;
    const ih_draws draws = test_sample(&ih_adaptive, &target, settings);
    test_expect_moments(&draws, 4, known[1].mean, known[1].sd);
}
