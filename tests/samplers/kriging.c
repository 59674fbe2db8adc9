#include "samplers/surrogate/kriging.h"
#include "tests/support/test.h"

enum { CANDIDATES = 300, MOST = 80 };

typedef double function(double u, double v);

/* Its design is picked among random points of a square. Returns the largest error at others. */
static double error_of(function *truth, size_t count, ih_kernel *kernel)
{
    ih_random random = test_random(0);
    double candidates[2 * CANDIDATES], weights[CANDIDATES], variances[CANDIDATES];
    double points[2 * MOST], values[MOST], work[MOST + 2], worst = 0;
    size_t picked[MOST];
    for (size_t i = 0; i < IH_LENGTH(candidates); i++) {
        candidates[i] = ih_random_between(&random, -1.5, 1.5);
        weights[i / 2] = 1;
    }
    *kernel = ih_kernel_make(2, 4, pool);
    EXPECT(ih_kernel_pick(kernel, 0, CANDIDATES, candidates, weights, count, picked, variances) ==
           count);
    for (size_t k = 0; k < count; k++) {
        points[k] = candidates[picked[k]];
        points[count + k] = candidates[CANDIDATES + picked[k]];
        values[k] = truth(points[k], points[count + k]);
        EXPECT_NEAR(variances[picked[k]], 0, 1e-10);
    }
    const ih_sample_values table = {count, 1, points, values};
    ih_kriging kriging;
    ih_kernel_tune(kernel, table, true);
    EXPECT(ih_kriging_fit(&kriging, kernel, table, pool));
    for (size_t k = 0; k < CANDIDATES; k++) {
        const double u[] = {ih_random_between(&random, -1.3, 1.3),
                            ih_random_between(&random, -1.3, 1.3)};
        double found = 0;
        ih_kriging_predict(&kriging, u, work, &found);
        worst = fmax(worst, fabs(found - truth(u[0], u[1])));
    }
    return worst;
}

static double plane(double u, double v)
{
    return 3 + 2 * u - v;
}

/* Two conductances in series, by their logarithms. */
static double in_series(double u, double v)
{
    return 1 / (exp(-u) + exp(-v));
}

static double with_an_inverse(double u, double v)
{
    return exp(-u) + 2 * v;
}

static double with_a_step(double u, double v)
{
    return in_series(u, v) + (u > 0.2 ? 1e-3 : 0);
}

TEST(three_points_give_a_plane)
{
    ih_kernel kernel;
    EXPECT_NEAR(error_of(plane, 3, &kernel), 0, 1e-9);
}

TEST(the_error_of_a_smooth_function_falls_faster_than_the_cube_of_the_points)
{
    ih_kernel kernel;
    const double rough = error_of(in_series, 20, &kernel),
                 fine = error_of(in_series, MOST, &kernel);
    EXPECT(rough < 0.1 && fine < rough / 64);
}

TEST(tuning_finds_the_power_that_makes_a_function_linear)
{
    ih_kernel kernel;
    EXPECT_NEAR(error_of(with_an_inverse, 20, &kernel), 0, 1e-8);
    EXPECT(kernel.powers[0] == -1 && kernel.powers[1] == 0);
}

/* As where a solver changes its mesh. */
TEST(a_small_step_is_smoothed_over_rather_than_magnified)
{
    ih_kernel kernel;
    EXPECT_NEAR(error_of(with_a_step, MOST, &kernel), 0, 3e-3);
}

TEST(points_on_a_line_give_no_surrogate)
{
    const ih_kernel kernel = ih_kernel_make(2, 4, pool);
    const ih_sample_values table = {4, 1, (double[]){0, 1, 2, 3, 0, 2, 4, 6},
                                    (double[]){1, 2, 4, 8}};
    ih_kriging kriging;
    EXPECT(!ih_kriging_fit(&kriging, &kernel, table, pool));
}
