#include "tests/support/test.h"

#include "models/profile.h"

TEST(a_profile_interpolates_jumps_and_levels_off)
{
    const ih_profile ramp = {3, (double[]){1, 3, 3}, (double[]){0, 4, 10}};
    EXPECT_NEAR(ih_profile_at(&ramp, 0), 0, 0);
    EXPECT_NEAR(ih_profile_at(&ramp, 2), 2, 1e-15);
    EXPECT_NEAR(ih_profile_at(&ramp, 3), 7, 1e-15);
    EXPECT_NEAR(ih_profile_at(&ramp, 9), 10, 0);
    EXPECT_NEAR(ih_profile_mean(&ramp, 0, 4), (4 + 10) / 4.0, 1e-15);
}

TEST_EACH(a_decayed_piece_matches_quadrature, 9)
{
    enum { POINTS = 200000 };
    const ih_piece piece = {1, 3, 5, -2};
    const double rate = _i == 0 ? 0 : pow(7, _i - 7);
    double sum = 0;
    for (size_t i = 0; i < POINTS; i++) {
        const double share = ((double)i + 0.5) / POINTS;
        sum += (5 - 7 * share) * exp(-rate * 2 * (1 - share)) * 2 / POINTS;
    }
    EXPECT_NEAR(ih_piece_decayed(&piece, rate), sum, 1e-9);
}
