#include "tests/support/test.h"

#include "models/heat_sink/section.h"

enum { TIMES = 3, PLACES = 8, READINGS = TIMES * PLACES };

static ih_heat_sink example(int which)
{
    static const double h_i[3][3] = {{750}, {950, -1e4}, {1500, -35e3, 0.5e6}};
    const double *c = h_i[which];
    return (ih_heat_sink){
        0.04, 0.02, 0.001, 225e-6, 0.158, 1.565e6,           4.187e6 * 0.5e-6 / 60,
        500,  20,   20,    50,     15,    {c[0], c[1], c[2]}};
}

static ih_layout reference_layout(void)
{
    static const double times[] = {30, 120, 300};
    static double places[PLACES][3];
    const ih_csv table = test_table("heat-sink-2d.csv");
    for (size_t s = 0; s < PLACES; s++) {
        places[s][0] = test_column(&table, "x_m")[s];
        places[s][1] = test_column(&table, "y_m")[s];
    }
    return (ih_layout){TIMES, times, PLACES, (const double(*)[3])places};
}

static const double *reference(const char *name, int which)
{
    const ih_csv table = test_table(name);
    return test_column(&table, "T_C") + (size_t)which * READINGS;
}

static double *lumped(const ih_heat_sink *sink, ih_heat_sink_grid grid)
{
    const ih_layout layout = reference_layout();
    double *readings = ih_doubles(pool, READINGS);
    grid.dt = grid.dt > 0 ? grid.dt : ih_heat_sink_default_dt(sink, grid.nx, grid.ny);
    EXPECT_OK(ih_heat_sink_explicit(sink, grid, &layout, readings, NULL, error));
    return readings;
}

static double *solid(const ih_heat_sink *sink, size_t refinement)
{
    const ih_layout layout = reference_layout();
    double *readings = ih_doubles(pool, READINGS);
    EXPECT_OK(ih_heat_sink_3d(sink, refinement, &layout, readings, error));
    return readings;
}

static double order(const double *coarse, const double *medium, const double *fine)
{
    return log2(ih_rms_difference(READINGS, coarse, medium) /
                ih_rms_difference(READINGS, medium, fine));
}

TEST_EACH(the_refined_lumped_plate_meets_the_reference, 3)
{
    const ih_heat_sink sink = example(_i);
    const double *found = lumped(&sink, (ih_heat_sink_grid){161, 161});
    EXPECT_NEAR(ih_largest_difference(READINGS, found, reference("heat-sink-2d.csv", _i)), 0, 0.02);
}

TEST_EACH(every_vector_width_gives_the_same_field, 12)
{
    const ih_heat_sink sink = example(2);
    ih_heat_sink_grid grid = {3 + 3 * (size_t)_i, 3 + (size_t)_i};
    const double *widest = lumped(&sink, grid);
    for (grid.lane_limit = 2; grid.lane_limit <= 4; grid.lane_limit *= 2)
        EXPECT_NEAR(ih_largest_difference(READINGS, lumped(&sink, grid), widest), 0, 1e-10);
}

TEST(the_scheme_is_first_order_in_time_and_second_across_the_plate)
{
    const ih_heat_sink sink = example(1);
    double *in_time[3], *in_y[3];
    for (size_t level = 0; level < 3; level++) {
        in_time[level] = lumped(&sink, (ih_heat_sink_grid){21, 41, 0.2 / (1 << level)});
        in_y[level] = lumped(&sink, (ih_heat_sink_grid){21, 1 + ((size_t)40 << level), 0.02});
    }
    EXPECT_NEAR(order(in_time[0], in_time[1], in_time[2]), 1, 0.05);
    EXPECT_NEAR(order(in_y[0], in_y[1], in_y[2]), 2, 0.05);
}

TEST_EACH(without_heating_any_grid_stays_within_its_extreme_temperatures, 20)
{
    ih_random random = test_random(_i);
    ih_heat_sink sink = example(2);
    sink.flux = 0;
    sink.h_e = 100 * ih_random_uniform(&random);
    sink.h_i[0] += 20000 * ih_random_uniform(&random);
    ih_heat_sink_grid grid = {3 + ih_random_bits(&random) % 30, 3 + ih_random_bits(&random) % 30};
    grid.dt = ih_heat_sink_stable_dt(&sink, grid.nx, grid.ny);
    const double *readings = lumped(&sink, grid);
    EXPECT(ih_minimum(READINGS, readings) >= 20 && ih_maximum(READINGS, readings) <= 50);
    grid.dt *= 1.01;
    const ih_layout layout = reference_layout();
    EXPECT_REFUSAL(
        ih_heat_sink_explicit(&sink, grid, &layout, ih_doubles(pool, READINGS), NULL, error),
        "unstable");
}

TEST(with_no_air_the_fluid_ends_up_carrying_all_the_heat)
{
    ih_heat_sink sink = example(0);
    sink.h_e = 0;
    sink.half_width = 0.004;
    const ih_layout layout = {1, (double[]){3000}, 1, (const double[][3]){{0}}};
    const ih_heat_sink_grid grid = {81, 9, ih_heat_sink_stable_dt(&sink, 81, 9)};
    double reading = 0, outlet = 0;
    EXPECT_OK(ih_heat_sink_explicit(&sink, grid, &layout, &reading, &outlet, error));
    const double heating = sink.flux * sink.length * 2 * sink.half_width;
    EXPECT_NEAR(sink.capacity_rate * (outlet - sink.inlet) / heating, 1, 0.005);
}

TEST(the_range_of_h_i_includes_a_turning_point)
{
    const ih_heat_sink sink = example(2);
    double range[2];
    ih_heat_sink_h_i_range(&sink, range);
    EXPECT_NEAR(range[0], 887.5, 1e-9);
    EXPECT_NEAR(range[1], 1500, 1e-9);
}

TEST(the_mesh_has_the_section_s_area_and_boundaries)
{
    const ih_heat_sink sink = example(0);
    const ih_section section = ih_section_make(&sink, 8, pool);
    const double nodes = (double)section.nodes, hole = M_PI * sink.radius * sink.radius / 2;
    EXPECT_NEAR(nodes * ih_mean(section.nodes, section.area), 0.02 * 0.001 - hole, 0.002 * hole);
    EXPECT_NEAR(nodes * ih_mean(section.nodes, section.heated), 0.02, 1e-12);
    EXPECT_NEAR(nodes * ih_mean(section.nodes, section.cooled), 0.021, 1e-12);
}

TEST_EACH(the_3d_model_meets_the_reference, 3)
{
    const ih_heat_sink sink = example(_i);
    EXPECT_NEAR(ih_largest_difference(READINGS, solid(&sink, 6), reference("heat-sink-3d.csv", _i)),
                0, 0.1);
}

TEST(the_3d_model_converges_at_least_at_second_order)
{
    const ih_heat_sink sink = example(2);
    EXPECT(order(solid(&sink, 2), solid(&sink, 4), solid(&sink, 8)) > 1.9);
}
