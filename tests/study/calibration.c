/* The report's simulation-based calibration, with fewer replicates. */
#include "study/calibration/honesty.h"
#include "study/calibration/ranks.h"
#include "tests/support/cases.h"

static calibration_set simulate(const char *name, size_t replicates)
{
    const ih_problem *problem =
        test_case(ih_format(pool, "study/calibration/cases/%s.ini", name), "", IH_FOR_FITTING);
    return calibration_simulate(problem, replicates, 1, pool);
}

static const struct {
    const char *name;
    const ih_sampler *sampler;
} pairs[] = {{"wall-flux", &ih_exact},          {"total-variation", &ih_gibbs},
             {"inlet-profile", &ih_metropolis}, {"thin-plate", &ih_smc},
             {"block", &ih_adaptive},           {"heat-sink", &ih_adaptive}};

TEST_EACH(the_truth_has_a_uniform_rank, IH_LENGTH(pairs))
{
    const calibration_set set = simulate(pairs[_i].name, 150);
    const calibration found = calibrate(&set, (calibration_method){pairs[_i].sampler});
    EXPECT(found.p > 1e-3);
    EXPECT_NEAR(found.coverage, 0.95, 4 * sqrt(0.95 * 0.05 / 150));
}

TEST(transitional_mcmc_ranks_the_truth_uniformly_after_many_stages)
{
    const calibration_set set = simulate("many-stages", 50);
    const calibration found = calibrate(&set, (calibration_method){&ih_tmcmc});
    EXPECT(found.p > 1e-3);
    EXPECT_NEAR(found.coverage, 0.95, 4 * sqrt(0.95 * 0.05 / 50));
}

TEST(a_likelihood_counted_twice_is_caught)
{
    const calibration_set set = simulate("wall-flux", 150);
    EXPECT(calibrate(&set, (calibration_method){&ih_adaptive, .counted_twice = true}).p < 1e-3);
}

TEST_EACH(the_shortcuts_rank_the_truth_uniformly, 3)
{
    static const char *const names[] = {"linearised", "delayed-kriged", "scaled-exact"};
    const calibration_set set = simulate(names[_i], 60);
    const calibration found = calibrate(&set, (calibration_method){set.problem->sampler});
    EXPECT(found.p > 1e-3);
    EXPECT_NEAR(found.coverage, 0.95, 4 * sqrt(0.95 * 0.05 / 60));
}

TEST_EACH(error_bars_hold_where_white_ones_do_not, 2)
{
    enum { REPLICATES = 30 };
    static const size_t noises[] = {HONESTY_SHORT_LOG, HONESTY_SPIKES};
    const honesty_noise *noise = &honesty_noises[noises[_i]];
    const honesty found = honesty_measure(
        test_case("study/calibration/cases/honest.ini", noise->settings, IH_FOR_FITTING), noise,
        REPLICATES, 1);
    EXPECT_NEAR(found.coverage[0], 0.95, 4 * sqrt(0.95 * 0.05 / REPLICATES));
    EXPECT(noise->spikes > 0 ? found.width[0] < 1.2 : found.white_coverage[0] < 0.7);
}
