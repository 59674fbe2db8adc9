#include "tests/support/targets.h"

ih_prior *test_prior(size_t dimension, ih_family family, double a, double b)
{
    ih_prior *prior = IH_NEW(pool, ih_prior, 1);
    for (size_t i = 0; i < dimension; i++)
        ih_prior_add_marginal(prior, (ih_marginal){i, family, a, b}, pool);
    return prior;
}

ih_target test_target(ih_prior *prior, size_t dimension, ih_log_likelihood *likelihood)
{
    ih_prior_finish(prior, dimension, pool);
    return (ih_target){prior, likelihood};
}

ih_target test_blur(ih_prior *prior, size_t dimension, size_t unknowns, double noise)
{
    const size_t readings = unknowns + 3;
    ih_random random = test_random(0);
    double *matrix = ih_doubles(pool, readings * unknowns), *y = ih_doubles(pool, readings);
    double *sds = ih_doubles(pool, readings);
    for (size_t i = 0; i < readings; i++) {
        for (size_t j = 0; j < unknowns; j++) {
            matrix[i * unknowns + j] = exp(-pow(((double)i - 1.5 - (double)j) / 1.5, 2));
            y[i] += matrix[i * unknowns + j] * sin((double)j);
        }
        sds[i] = noise;
        y[i] += noise * ih_random_normal(&random);
    }
    ih_linear_likelihood *likelihood = IH_NEW(pool, ih_linear_likelihood, 1);
    EXPECT_OK(
        ih_linear_likelihood_init(likelihood, readings, unknowns, matrix, y, sds, pool, error));
    ih_prior_finish(prior, dimension, pool);
    return ih_target_linear(prior, likelihood);
}

double test_flat(const void *context, const double *x, double *work)
{
    (void)context, (void)x, (void)work;
    return 0;
}

ih_draws test_sample(const ih_sampler *sampler, const ih_target *target, ih_settings settings)
{
    ih_draws draws;
    EXPECT_OK(ih_sample(sampler, target, &settings, &draws, pool, error));
    return draws;
}

/* The summaries of a coordinate and of its squared distance from `centre`. */
static void moments(const ih_draws *draws, size_t coordinate, double centre, ih_summary found[2])
{
    double *values = ih_draws_column(draws, coordinate + 1, pool);
    found[0] = ih_summarise(draws->chains, draws->length, values);
    for (size_t i = 0; i < ih_draws_count(draws); i++)
        values[i] = pow(values[i] - centre, 2);
    found[1] = ih_summarise(draws->chains, draws->length, values);
    /* Otherwise a sampler could pass by being too noisy to be caught. */
    EXPECT(found[0].ess_bulk > 200);
}

void test_expect_moments(const ih_draws *draws, size_t coordinate, double mean, double sd)
{
    ih_summary found[2];
    moments(draws, coordinate, mean, found);
    EXPECT_NEAR(found[0].mean, mean, 4.5 * found[0].mcse_mean);
    EXPECT_NEAR(found[1].mean, sd * sd, 4.5 * found[1].mcse_mean);
}

void test_expect_same_posterior(const ih_draws *a, const ih_draws *b)
{
    for (size_t i = 0; i + 1 < a->width; i++) {
        const double centre = ih_mean(ih_draws_count(a), ih_draws_column(a, i + 1, pool));
        ih_summary first[2], second[2];
        moments(a, i, centre, first);
        moments(b, i, centre, second);
        for (size_t k = 0; k < 2; k++)
            EXPECT_NEAR(first[k].mean, second[k].mean,
                        4.5 * hypot(first[k].mcse_mean, second[k].mcse_mean));
    }
}
