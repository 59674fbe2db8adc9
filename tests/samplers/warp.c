#include "samplers/collapsed/warp.h"
#include "tests/support/test.h"

static const ih_warp wanted[] = {{1, 0}, {0, 0}, {-0.5, 0}, {-1, 3}, {-1, 200}};

static bool predict(const void *context, const double *x, double *readings)
{
    const ih_warp *warp = context;
    *readings = warp->power == 0 ? log(*x) : pow(*x + warp->shift, warp->power);
    return true;
}

TEST_EACH(the_warp_that_makes_a_model_linear_is_found_and_undone, IH_LENGTH(wanted))
{
    const ih_forward forward = {&(ih_prior){1}, 1, 1, predict, &wanted[_i]};
    const ih_structure structure = {
        .forward = &forward, .logarithmic = (bool[]){true}, .solves = (size_t[]){0}};
    const ih_warp found = ih_warp_find(&structure, (double[]){10}, 0, 1, 1000);
    EXPECT(found.power == wanted[_i].power);
    EXPECT_NEAR(found.shift, wanted[_i].shift, 1e-6);
    EXPECT_NEAR(ih_warp_undo(found, 10, ih_warp_apply(found, 10, 70)), 70, 1e-9);
}
