#include "tests/support/test.h"

#include "models/channel_modes.h"
#include "models/wall_flux/wall_flux.h"

static const double sensor[][3] = {{0.009}};

static ih_wall_flux example(bool triangle)
{
    const size_t knots = triangle ? 3 : 4001;
    double *x = ih_doubles(pool, knots), *q = ih_doubles(pool, knots);
    for (size_t i = 0; i < knots; i++) {
        x[i] = ih_spaced(0, 1.6, knots, i);
        q[i] =
            triangle ? 10000 - 8750 * fabs(x[i] - 0.8) : 7000 + 3000 * sin(2.5 * M_PI * x[i] / 1.6);
    }
    return (ih_wall_flux){0.01, 0.04, 0.137, 840 * 2200, 20, {knots, x, q}};
}

/* Against the reference; 0 intervals means the modal solver. */
static double worst_error(bool triangle, size_t intervals)
{
    const ih_csv table = test_table("wall-flux.csv");
    const ih_layout layout = {table.rows, test_column(&table, "x_m"), 1, sensor};
    const ih_wall_flux channel = example(triangle);
    double *readings = ih_doubles(pool, table.rows);
    if (intervals == 0)
        EXPECT_OK(ih_wall_flux_modal(&channel, 40, &layout, readings, error));
    else
        EXPECT_OK(ih_wall_flux_explicit(&channel, ih_wall_flux_stable_dx(&channel, intervals),
                                        intervals, &layout, readings, error));
    return ih_largest_difference(table.rows, readings,
                                 test_column(&table, triangle ? "T_triangle_C" : "T_sine_C"));
}

TEST_EACH(modes_meet_the_reference, 2)
{
    EXPECT_NEAR(worst_error(_i, 0), 0, 0.001);
}

TEST_EACH(the_refined_march_meets_the_reference, 2)
{
    EXPECT_NEAR(worst_error(_i, 450), 0, 0.02);
}

TEST(the_march_is_of_second_order_across_the_gap)
{
    EXPECT_NEAR(log2(worst_error(false, 80) / worst_error(false, 160)), 2, 0.1);
}

TEST(the_march_refuses_an_unstable_step)
{
    const ih_wall_flux channel = example(true);
    const ih_layout layout = {1, (double[]){0.1}, 1, sensor};
    double reading = 0;
    EXPECT_OK(ih_wall_flux_explicit(&channel, 2.79e-4, 83, &layout, &reading, error));
    EXPECT_REFUSAL(ih_wall_flux_explicit(&channel, 2.81e-4, 83, &layout, &reading, error),
                   "unstable");
}

TEST_EACH(developed_flow_conserves_energy_and_has_nusselt_70_over_13, 2)
{
    enum { POINTS = 201 };
    const double q = 1000, far = 8;
    const ih_wall_flux channel = {0.01, 0.04, 1.37, 1.848e6, 0, {1, (double[]){0}, &q}};
    double places[POINTS][3], field[POINTS], bulk = 0;
    for (size_t j = 0; j < POINTS; j++)
        places[j][0] = ih_spaced(0, channel.gap, POINTS, j);
    const ih_layout layout = {1, &far, POINTS, (const double(*)[3])places};
    EXPECT_OK(_i ? ih_wall_flux_explicit(&channel, ih_wall_flux_stable_dx(&channel, 100), 100,
                                         &layout, field, error)
                 : ih_wall_flux_modal(&channel, 20, &layout, field, error));
    for (size_t j = 0; j < POINTS; j++)
        bulk += field[j] * ih_channel_velocity(0, places[j][0] / channel.gap) / (POINTS - 1);
    const double tolerance = _i ? 2e-3 : 2e-4;
    EXPECT_NEAR(bulk * channel.rho_cp * channel.velocity * channel.gap / (q * far), 1, tolerance);
    EXPECT_NEAR(2 * channel.gap * q / (channel.k * (field[POINTS - 1] - bulk)) / (70.0 / 13), 1,
                tolerance);
}
