#include "tests/support/test.h"

#include "models/thin_plate/thin_plate.h"

static const double edges[] = {0.02, 0.02, 0.06, 0.06}, levels[] = {0, 500, 500, 0};
static const ih_thin_plate paper = {0.08, 0.002, 15.1, 3866400, 15, 23, {4, edges, levels}};

enum { SERIES = 2 };

static void solve(const ih_thin_plate *plate, int method, const ih_layout *layout, double *readings)
{
    if (method == SERIES)
        ih_thin_plate_series(plate, 400, layout, readings);
    else
        EXPECT_OK(ih_thin_plate_march(plate, (ih_marching)method, 241,
                                      method == IH_EXPLICIT ? 0.005 : 0.02, layout, readings,
                                      error));
}

TEST_EACH(all_three_solvers_meet_the_reference, 3)
{
    const ih_csv table = test_table("tv-denoising.csv");
    const ih_layout layout = {3, (double[]){10, 100, 1200}, 5,
                              (const double[][3]){{0}, {0.01}, {0.02}, {0.03}, {0.04}}};
    double readings[15];
    solve(&paper, _i, &layout, readings);
    EXPECT_NEAR(ih_largest_difference(15, readings, test_column(&table, "T_C")), 0, 1e-3);
}

TEST_EACH(the_solvers_agree_for_any_flux_places_and_times, 5)
{
    ih_random random = test_random(_i);
    double x[5], q[5], times[4], places[3][3], readings[3][12];
    for (size_t i = 0; i < 5; i++) {
        x[i] = 0.08 * ((double)i + ih_random_between(&random, 0, 0.5)) / 5;
        q[i] = 300 * ih_random_normal(&random);
        times[i % 4] = ih_random_between(&random, -20, 100);
        places[i % 3][0] = 0.08 * ih_random_uniform(&random);
    }
    ih_sort(4, times);
    ih_thin_plate plate = paper;
    plate.flux = (ih_profile){5, x, q};
    plate.h = 10 * _i;
    const ih_layout layout = {4, times, 3, (const double(*)[3])places};
    for (int method = 0; method < 3; method++) {
        solve(&plate, method, &layout, readings[method]);
        EXPECT_NEAR(ih_largest_difference(12, readings[method], readings[0]), 0, 1e-3);
    }
}

TEST(only_the_explicit_scheme_has_a_stability_limit)
{
    const ih_layout layout = {1, (double[]){100}, 1, (const double[][3]){{0.04}}};
    double reading = 0;
    EXPECT_OK(ih_thin_plate_march(&paper, IH_EXPLICIT, 50, 0.34, &layout, &reading, error));
    EXPECT_REFUSAL(ih_thin_plate_march(&paper, IH_EXPLICIT, 50, 0.342, &layout, &reading, error),
                   "unstable");
    EXPECT_OK(ih_thin_plate_march(&paper, IH_IMPLICIT, 50, 5, &layout, &reading, error));
    EXPECT_NEAR(reading, 27.35, 0.1);
}
