#include "tests/support/test.h"

#include "samplers/posterior/denoise.h"

#include <float.h>

typedef void denoiser(size_t count, const double *y, double lambda, double *x);
static denoiser *const methods[] = {ih_denoise, ih_denoise_by_taut_string};

/* These conditions are necessary and sufficient, and the minimum is unique. */
static void expect_optimal(size_t count, const double *y, double lambda, const double *x,
                           double tolerance)
{
    double sum = 0;
    for (size_t k = 0; k + 1 < count; k++) {
        sum += y[k] - x[k];
        EXPECT(fabs(sum) <= lambda + tolerance);
        if (fabs(x[k + 1] - x[k]) > tolerance)
            EXPECT_NEAR(sum, x[k + 1] < x[k] ? lambda : -lambda, tolerance);
    }
    EXPECT_NEAR(sum + y[count - 1] - x[count - 1], 0, tolerance);
}

TEST_EACH(random_signals_with_ties_meet_the_optimality_conditions, 2)
{
    ih_random random = test_random(0);
    for (int trial = 0; trial < 5000; trial++) {
        const size_t count = 1 + ih_random_bits(&random) % 40;
        const bool tied = trial % 2;
        double y[40], x[40], lambda = exp(3 * ih_random_normal(&random));
        for (size_t k = 0; k < count; k++) {
            y[k] = 2 * ih_random_normal(&random) + (trial % 3 == 0 && k > 0 ? y[k - 1] : 0);
            y[k] = tied ? round(y[k]) : y[k];
        }
        lambda = tied ? round(2 * lambda) / 2 : lambda;
        methods[_i](count, y, lambda, x);
        expect_optimal(count, y, lambda, x, 1e-10);
    }
}

TEST(lambda_0_changes_nothing_and_one_point_is_kept)
{
    const double y[] = {1e9, 1e-9, 0.1};
    double x[3];
    ih_denoise(3, y, 0, x);
    EXPECT(ih_largest_difference(3, x, y) == 0);
    ih_denoise(1, y + 2, 5, x);
    EXPECT(x[0] == 0.1);
}

TEST_EACH(a_huge_lambda_gives_the_mean, 2)
{
    const double y[] = {1, 7, -2, 4};
    double x[4];
    methods[_i](4, y, DBL_MAX, x);
    for (size_t k = 0; k < 4; k++)
        EXPECT_NEAR(x[k], 2.5, 1e-14);
}

TEST(a_long_smooth_signal_on_a_large_offset_is_solved)
{
    const size_t count = 300000;
    double *y = ih_doubles(pool, count), *x = ih_doubles(pool, count);
    for (size_t k = 0; k < count; k++)
        y[k] = 1000 + sin(6 * (double)k / (double)count);
    ih_denoise(count, y, 3000, x);
    expect_optimal(count, y, 3000, x, 1e-6);
}
