#include "tests/support/cases.h"

static const char sink[] = "papers/heat-sink/cases/1a.ini";
enum { READINGS = 4 };

static const double *solve(const char *overrides)
{
    return test_solve(sink, ih_format(pool,
                                      "model.refinement=2;data.at=30 90;sensors.Y=0.02 0.001;"
                                      "sensors.X=0.04 0;%s",
                                      overrides));
}

static double gap(const char *one, const char *other)
{
    return ih_largest_difference(READINGS, solve(one), solve(other));
}

TEST(an_offset_of_y_moves_the_3d_model_s_sensors_and_no_others)
{
    const char *moved = "model.solver=3d;sensors.Y=0.02 0.0013;sensors.X=0.04 0.0003";
    EXPECT(gap(moved, "model.solver=3d") > 1);
    EXPECT_NEAR(gap(moved, "model.solver=3d;model.y_offset=3e-4"), 0, 1e-9);
    EXPECT_NEAR(gap(moved, "model.solver=3d;model.y_from=wall;model.y_offset=75e-6"), 0, 1e-9);
    EXPECT(gap("", "model.y_from=wall;model.y_offset=3e-4") == 0);
}

TEST(an_offset_of_y_stays_on_the_plate)
{
    ih_problem problem;
    EXPECT_REFUSAL(test_try_case(&problem, sink, "model.y_offset=0.175", IH_FOR_SOLVING),
                   "under half the width");
    EXPECT_REFUSAL(test_try_case(&problem, sink, "model.y_offset=-1e-4", IH_FOR_SOLVING),
                   "zero or positive");
}

TEST_EACH(a_fluid_that_does_not_warm_is_the_limit_of_a_great_flow, 2)
{
    const char *warm = _i ? "model.solver=3d" : "model.solver=explicit";
    const char *cold = ih_format(pool, "%s;model.fluid_warms=no", warm);
    EXPECT(gap(cold, warm) > 1);
    EXPECT_NEAR(gap(cold, ih_format(pool, "%s;model.flow=1", warm)), 0, 1e-6);
}
