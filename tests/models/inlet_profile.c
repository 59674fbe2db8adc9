#include "tests/support/test.h"

#include "common/text.h"
#include "models/inlet_profile/inlet_profile.h"

static const double ends[] = {0, 1}, ones[] = {1, 1};

/* 0 intervals means the modal solver. */
static double theta(const ih_inlet_profile *channel, size_t intervals, double x, double y)
{
    const ih_layout layout = {1, &y, 1, (const double[][3]){{x}}};
    double reading = 0;
    EXPECT_OK(intervals ? ih_inlet_profile_implicit(channel, intervals, intervals / 2, &layout,
                                                    &reading, error)
                        : ih_inlet_profile_modal(channel, 40, &layout, &reading, error));
    return reading;
}

TEST_EACH(both_solvers_meet_the_reference, 2)
{
    const ih_csv table = test_table("inlet-profile.csv");
    const double *x = test_column(&table, "X"), *y = test_column(&table, "Y");
    const double *wanted = test_column(&table, "theta");
    for (size_t row = 0; row < table.rows; row++) {
        const bool ramp = ih_same(ih_csv_cell(&table, row, 0), "ramp");
        const ih_inlet_profile channel = {0.025, 2, 1.5, 2, {2, ends, ramp ? ends : ones}};
        EXPECT_NEAR(theta(&channel, _i ? 180 : 0, x[row], y[row]), wanted[row], _i ? 1e-4 : 1e-6);
    }
}

/* Far downstream theta decays as exp(-Nu X), with Nu on the hydraulic diameter. */
TEST_EACH(isothermal_walls_without_slip_give_nusselt_7_5407, 2)
{
    const ih_inlet_profile channel = {0, 1e8, 1.5, 2, {2, ends, ones}};
    const size_t intervals = _i ? 1200 : 0;
    const double decay =
        theta(&channel, intervals, 0.2, 0.5) / theta(&channel, intervals, 0.3, 0.5);
    EXPECT_NEAR(log(decay) / 0.1, 7.5407, 1e-4);
}

TEST(the_implicit_solver_is_of_second_order_on_a_jump)
{
    const ih_inlet_profile step = {0.025, 2, 1.5, 2, {2, (double[]){0.3, 0.3}, ends}};
    const double exact = theta(&step, 0, 0.05, 0.2);
    const double ratio =
        (theta(&step, 100, 0.05, 0.2) - exact) / (theta(&step, 200, 0.05, 0.2) - exact);
    EXPECT_NEAR(log2(ratio), 2, 0.1);
}

TEST_EACH(insulated_walls_mix_any_inlet_to_its_bulk_value, 10)
{
    ih_random random = test_random(_i);
    const double slope = ih_random_normal(&random), knudsen = 0.1 * ih_random_uniform(&random);
    const ih_inlet_profile channel = {knudsen, 0, 1.5, 2, {2, ends, (double[]){1, 1 + slope}}};
    EXPECT_NEAR(theta(&channel, 0, 10, ih_random_uniform(&random)), 1 + slope / 2, 1e-9);
}
