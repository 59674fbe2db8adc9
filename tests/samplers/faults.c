/* Posteriors that have broken other samplers. Each gets the right answer or a clear error. */
#include "tests/support/targets.h"
#include "tool/fit/fit.h"

#include <string.h>
#include <unistd.h>

static const ih_sampler *const general[] = {&ih_adaptive, &ih_smc};

typedef struct {
    double mean[2], sd[2], level;
} bump;

static double bump_likelihood(const void *context, const double *x, double *work)
{
    (void)work;
    const bump *self = context;
    return self->level - 0.5 * pow((x[0] - self->mean[0]) / self->sd[0], 2) -
           0.5 * pow((x[1] - self->mean[1]) / self->sd[1], 2);
}

static ih_draws expect_bump(const ih_sampler *sampler, ih_prior *prior, bump peak)
{
    ih_target target = test_target(prior, 2, bump_likelihood);
    target.context = &peak;
    const ih_draws draws = test_sample(sampler, &target, ih_settings_default());
    for (size_t i = 0; i < 2; i++)
        test_expect_moments(&draws, i, peak.mean[i], peak.sd[i]);
    return draws;
}

static int try_sample(const ih_sampler *sampler, const ih_target *target, ih_settings settings)
{
    ih_draws draws;
    return ih_sample(sampler, target, &settings, &draws, pool, error);
}

static double broken_below_zero(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    return x[0] > 0 ? 0 : x[0] > -1 ? NAN : INFINITY;
}

TEST_EACH(points_with_a_nan_or_infinite_likelihood_are_left_out_and_counted, 2)
{
    const ih_target target = test_target(test_prior(1, IH_NORMAL, 0, 1), 1, broken_below_zero);
    const ih_draws draws = test_sample(general[_i], &target, ih_settings_default());
    test_expect_moments(&draws, 0, sqrt(2 / M_PI), sqrt(1 - 2 / M_PI));
    EXPECT(draws.tally.invalid > 0);
}

TEST_EACH(a_start_where_the_likelihood_is_nan_is_refused, 2)
{
    const ih_target target = test_target(test_prior(1, IH_NORMAL, 0, 1), 1, broken_below_zero);
    ih_settings settings = ih_settings_default();
    settings.start = (double[]){-0.5};
    settings.steps = (double[]){1};
    EXPECT_REFUSAL(try_sample(_i ? &ih_metropolis : &ih_adaptive, &target, settings), "NaN");
}

TEST_EACH(a_likelihood_that_is_nan_everywhere_is_refused, 4)
{
    const ih_sampler *const samplers[] = {&ih_adaptive, &ih_smc, &ih_tmcmc, &ih_metropolis};
    const ih_target target = test_target(test_prior(1, IH_UNIFORM, -1, 0), 1, broken_below_zero);
    ih_settings settings = ih_settings_default();
    settings.steps = (double[]){1};
    EXPECT_REFUSAL(try_sample(samplers[_i], &target, settings), "at every starting point");
}

TEST(weights_that_all_underflow_give_the_right_evidence)
{
    const ih_draws draws =
        expect_bump(&ih_smc, test_prior(2, IH_UNIFORM, -1, 1), (bump){{0, 0}, {0.1, 0.1}, -1e6});
    EXPECT_NEAR(draws.log_evidence, -1e6 + log(2 * M_PI * 0.01 / 4), 4 * draws.evidence_error);
}

TEST_EACH(a_likelihood_a_million_times_narrower_than_the_prior_is_found, 2)
{
    expect_bump(general[_i], test_prior(2, IH_UNIFORM, -1, 1), (bump){{0.3, -0.7}, {1e-6, 1e-6}});
}

TEST_EACH(unknowns_may_differ_in_scale_by_fourteen_decades, 2)
{
    ih_prior prior = {0};
    ih_prior_add_marginal(&prior, (ih_marginal){0, IH_UNIFORM, 0, 1e-6}, pool);
    ih_prior_add_marginal(&prior, (ih_marginal){1, IH_UNIFORM, 0, 1e8}, pool);
    expect_bump(general[_i], &prior, (bump){{1e-7, 1e7}, {1e-9, 1e5}});
}

TEST_EACH(fewer_particles_than_unknowns_still_give_draws_that_differ, 2)
{
    const ih_target target = test_blur(test_prior(12, IH_NORMAL, 0, 1), 12, 12, 0.5);
    ih_settings settings = ih_settings_default();
    settings.draws = 8;
    const ih_draws draws = test_sample(_i ? &ih_tmcmc : &ih_smc, &target, settings);
    const ih_summary *summaries = ih_summarise_draws(&draws, 1, pool);
    for (size_t i = 1; i <= 12; i++)
        EXPECT(summaries[i].sd > 0.05 && summaries[i].sd < 2 &&
               !ih_summary_converged(&summaries[i]));
}

static double ridge(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    return -0.5 * pow((x[0] - x[1]) / 1e-6, 2);
}

TEST(a_covariance_that_is_singular_to_six_digits_is_followed)
{
    const ih_target target = test_target(test_prior(2, IH_NORMAL, 0, 1), 2, ridge);
    const ih_draws draws = test_sample(&ih_smc, &target, ih_settings_default());
    test_expect_moments(&draws, 0, 0, sqrt(0.5));
}

static double only_inside(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    if (x[0] < 0 || x[0] > 1)
        _exit(1);
    return -20 * x[0];
}

TEST_EACH(the_likelihood_never_sees_a_proposal_outside_the_prior, 3)
{
    const ih_target target = test_target(test_prior(1, IH_UNIFORM, 0, 1), 1, only_inside);
    ih_settings settings = ih_settings_default();
    settings.steps = (double[]){0.2};
    settings.thin = 5;
    const ih_draws draws = test_sample(_i < 2 ? general[_i] : &ih_metropolis, &target, settings);
    test_expect_moments(&draws, 0, 0.05, 0.05);
}

/* A quarter of the mass at -5, and the rest at 5. */
static double two_modes(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    return log(x[0] < 0 ? 1 : 3) - 0.5 * pow((fabs(x[0]) - 5) / 0.01, 2);
}

TEST(smc_and_adaptive_weigh_two_separated_modes_and_chains_that_split_are_distrusted)
{
    const ih_target target = test_target(test_prior(1, IH_UNIFORM, -10, 10), 1, two_modes);
    ih_settings settings = ih_settings_default();
    const ih_draws tempered = test_sample(&ih_smc, &target, settings);
    test_expect_moments(&tempered, 0, 2.5, sqrt(25 - 2.5 * 2.5));
    settings.chains = 16;
    const ih_draws adapted = test_sample(&ih_adaptive, &target, settings);
    test_expect_moments(&adapted, 0, 2.5, sqrt(25 - 2.5 * 2.5));
    settings.steps = (double[]){0.1};
    const ih_draws chains = test_sample(&ih_metropolis, &target, settings);
    EXPECT(ih_distrust(1, (const char *[]){"x"}, ih_summarise_draws(&chains, 1, pool) + 1, pool));
}

static double unbounded(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    return pow(x[0], 4);
}

TEST(tempering_that_cannot_advance_ends_with_an_error)
{
    const ih_target target = test_target(test_prior(1, IH_NORMAL, 0, 1), 1, unbounded);
    ih_settings settings = ih_settings_default();
    settings.draws = 200;
    EXPECT(try_sample(&ih_smc, &target, settings) == IH_FAILED);
    EXPECT(strstr(error->message, "cannot advance"));
}

TEST_EACH(no_two_chains_or_seeds_share_a_stream, 6)
{
    const ih_target target = test_blur(test_prior(2, IH_NORMAL, 0, 1), 2, 2, 0.5);
    ih_settings settings = ih_settings_default();
    settings.start = (double[]){0, 0};
    settings.steps = (double[]){0.5, 0.5};
    settings.draws = 200;
    double last[8];
    for (size_t run = 0; run < 2; run++, settings.seed++) {
        const ih_draws draws = test_sample(ih_samplers[_i], &target, settings);
        for (size_t c = 0; c < 4; c++)
            last[4 * run + c] = ih_draws_row(&draws, c, draws.burn + draws.length - 1)[1];
    }
    for (size_t a = 0; a < 8; a++)
        for (size_t b = 0; b < a; b++)
            EXPECT(last[a] != last[b]);
}

static double trap_below_zero(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    return x[0] < 0 ? 0 : -0.5 * pow((x[0] - 500) / 100, 2);
}

static bool is_far_from_zero(const void *context, const double *x)
{
    (void)context;
    return x[0] < -999.99 || x[0] > 0;
}

TEST(one_stuck_chain_among_moving_ones_is_named)
{
    ih_prior *prior = test_prior(1, IH_UNIFORM, -1000, 1000);
    prior->allows = is_far_from_zero;
    const ih_target target = test_target(prior, 1, trap_below_zero);
    ih_settings settings = ih_settings_default();
    settings.steps = (double[]){100};
    settings.start = (double[]){500};
    const ih_draws moving = test_sample(&ih_metropolis, &target, settings);
    settings.start = (double[]){-999.995};
    const ih_draws stuck = test_sample(&ih_metropolis, &target, settings);
    memcpy(moving.values, stuck.values, (stuck.burn + stuck.length) * stuck.width * sizeof(double));
    const char *why =
        ih_distrust(1, (const char *[]){"x"}, ih_summarise_draws(&moving, 1, pool) + 1, pool);
    EXPECT(why && strstr(why, "constant in 1 of the chains"));
}
