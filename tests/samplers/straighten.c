#include "samplers/collapsed/straighten.h"
#include "tests/support/test.h"

/* The first coordinate's logarithm is normal; of the other two, the value and the inverse are. */
TEST(each_coordinate_gets_the_power_that_makes_it_normal)
{
    enum { STATES = 900 };
    ih_random random = test_random(0);
    double states[STATES][3];
    for (size_t k = 0; k < STATES; k++) {
        const double shared = ih_random_normal(&random);
        states[k][0] = shared;
        states[k][1] = log(5 + shared + 0.03 * ih_random_normal(&random));
        states[k][2] = -log(5 + shared + 0.03 * ih_random_normal(&random));
    }
    const double last = states[STATES - 1][2];
    ih_bend bends[3] = {{0}};
    EXPECT(ih_straighten(3, (bool[]){false, true, true}, bends, STATES, *states));
    EXPECT(bends[0].power == 0 && bends[1].power == 1 && bends[2].power == -1);
    EXPECT_NEAR(ih_bend_undo(bends[2], states[STATES - 1][2]), last, 1e-12);
    const double z = states[0][2], step = 1e-6, u = ih_bend_undo(bends[2], z);
    EXPECT_NEAR(log((ih_bend_undo(bends[2], z + step) - u) / step), ih_bend_log_slope(bends[2], u),
                1e-5);
    EXPECT(!ih_straighten(3, (bool[]){false, true, true}, bends, STATES, *states));
}
