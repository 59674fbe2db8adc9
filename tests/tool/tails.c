/* Posteriors with long tails, against quadrature. A sampler that cuts a tail off does so for only
 * some seeds, and the diagnostics do not show it. */
#include "common/linalg.h"
#include "tests/support/cases.h"

static ih_fit with_seed(const ih_fit *first, uint64_t seed)
{
    ih_problem *problem = IH_NEW(pool, ih_problem, 1);
    *problem = *first->problem;
    problem->settings.seed = seed;
    ih_fit fit = {problem};
    EXPECT_OK(ih_posterior_make(&fit.posterior, problem, first->posterior->observed, pool, error));
    EXPECT_OK(ih_fit_sample(&fit, NULL, pool, error));
    EXPECT(fit.sampler == &ih_collapsed && !fit.distrust);
    return fit;
}

TEST(a_curved_ridge_has_the_posterior_of_a_quadrature)
{
    enum { SIDE = 500, SEEDS = 60 };
    const ih_fit first = test_fit("tests/data/series.ini", "");
    const double *observed = first.posterior->observed;
    double mass = 0, mean = 0, sum = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        const double a = ih_spaced(-5, 5, SIDE, i / SIDE), b = ih_spaced(-5, 5, SIDE, i % SIDE);
        const double k = exp(0.4 * a), flux = 20 / (0.1 / k + exp(-2.3 - 0.4 * b));
        const double density = exp(-(a * a + b * b) / 2 -
                                   (pow(observed[0] - flux, 2) + pow(observed[1] - flux, 2)) / 8);
        mass += density;
        mean += density * k;
    }
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        const ih_summary k = with_seed(&first, seed).summaries[1];
        const double z = (k.mean - mean / mass) / k.mcse_mean;
        EXPECT_NEAR(z, 0, 4);
        sum += z;
    }
    EXPECT_NEAR(sum / SEEDS, 0, 4 / sqrt(SEEDS));
}

/* T = air + (start - air) exp(-t / tau), with the normal priors of air and start integrated out. */
static double lump_likelihood(const ih_fit *fit, double h, double sigma)
{
    enum { ROWS = 8 };
    double left[ROWS], residuals[ROWS], covariance[ROWS * ROWS], density = 1;
    for (size_t i = 0; i < ROWS; i++) {
        left[i] = exp(-fit->problem->layout.axis[i] * 3 * h / (0.025 * 2.4e6));
        residuals[i] = fit->posterior->observed[i] - 22 - (90 - 22) * left[i];
    }
    for (size_t i = 0; i < ROWS; i++)
        for (size_t j = 0; j < ROWS; j++)
            covariance[i * ROWS + j] = 30 * 30 * (1 - left[i]) * (1 - left[j]) +
                                       50 * 50 * left[i] * left[j] + (i == j ? sigma * sigma : 0);
    EXPECT(ih_cholesky(ROWS, covariance));
    ih_solve_lower(ROWS, covariance, IH_AS_IS, residuals);
    for (size_t i = 0; i < ROWS; i++)
        density *= exp(-residuals[i] * residuals[i] / 2) / covariance[i * (ROWS + 1)];
    return density;
}

TEST(the_upper_limit_of_a_long_tail_is_that_of_a_quadrature)
{
    enum { HS = 2000, SIGMAS = 60, SEEDS = 12 };
    const ih_fit first = test_fit("tests/data/cooling-tail.ini", "noise.faults=none");
    double hs[HS], below[HS], mass = 0;
    for (size_t i = 0; i < HS; i++) {
        hs[i] = exp(ih_spaced(log(0.1), log(1e5), HS, i));
        for (size_t j = 0; j < SIGMAS; j++)
            mass += lump_likelihood(&first, hs[i], 10 * exp(-((double)j + 0.5) / 15));
        below[i] = mass;
    }
    const ih_profile cumulative = {HS, hs, below};
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        const ih_summary h = with_seed(&first, seed).summaries[1];
        EXPECT_NEAR(ih_profile_at(&cumulative, h.high) / mass, 0.975,
                    4 * sqrt(0.975 * 0.025 / h.ess_tail));
    }
}

/* A simulated needle in glycerol, whose posterior has a thin arm on which k_2 runs up to its
 * prior's bound. A quadrature of the full model, too slow for a test, puts the share `arm` above
 * k_2 = 2. */
TEST(a_thin_arm_of_the_posterior_is_found_with_its_share)
{
    enum { SEEDS = 6 };
    const double arm = 0.174;
    const ih_fit first =
        test_fit("data/examples/experiments/needle.ini",
                 "unknowns.k_2=loguniform 0.005 50;unknowns.rho_cp_2=loguniform 1e4 1e7;"
                 "given.power=0.103691214;given.duration=76.0397987;given.length=0.12;"
                 "given.diameter=0.0024;given.sample=0.06;given.start=16;"
                 "data.time_zero=0;noise.faults=none;"
                 "data.at=;data.simulated=;data.file=tests/data/needle-ridge.csv");
    double shares[SEEDS] = {0};
    for (size_t seed = 0; seed < SEEDS; seed++) {
        const ih_fit fit = with_seed(&first, 1 + seed);
        for (size_t k = 0; k < ih_draws_count(&fit.draws); k++)
            shares[seed] +=
                (*ih_draws_point(&fit.draws, k) > 2) / (double)ih_draws_count(&fit.draws);
    }
    EXPECT_NEAR(ih_quantile(SEEDS, shares, 0.5), arm, 3 * sqrt(arm * (1 - arm) / IH_ESS_FLOOR));
}
