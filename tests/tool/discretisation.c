#include "common/statistics.h"
#include "tests/support/cases.h"

/* The readings are simulated on the finest mesh, and the fit starts on the coarsest. */
static ih_fit fit_with_noise(double sigma)
{
    const char *path = test_file(
        "a.ini",
        "[model]\nname = layers\nshape = sphere\nthickness = 0.02\nk = polynomial 15 0.02\n"
        "rho_cp = 4e6\nouter_h = 1500\nouter_ambient = 60\ninitial = 800\nrefinement = 3\n"
        "[inversion]\nrefinement = 0\n[sensors]\nT = 0.015\n"
        "[data]\nat = 2 to 60 step 2\nsimulated = yes\n[noise]\nmodel = white\n"
        "[unknowns]\nouter_h = uniform 1000 2000\n[sampler]\ndraws = 300\n");
    return test_fit(path, ih_format(pool, "noise.sigma=%g", sigma));
}

TEST(ordinary_noise_needs_no_refinement)
{
    EXPECT(fit_with_noise(0.1).problem->refinements == 0);
}

TEST(precise_readings_are_fitted_again_more_finely)
{
    const ih_fit fit = fit_with_noise(1e-4);
    const ih_summary h = test_summary(&fit, "outer_h");
    EXPECT(fit.problem->refinements > 0 && fit.note_count > 0);
    EXPECT_NEAR(h.mean, 1500, 3.5 * h.sd);
}

/* A search of the prior meets such curves, whose sharp dips a long step crosses to and fro. */
TEST_EACH(a_ragged_h_is_solved_as_a_finer_solve_has_it, 12)
{
    const char *cooling = "data/examples/experiments/cooling.ini";
    ih_random random = test_random(_i);
    double h[] = {24351, 0.2769, 1303, 17.63};
    for (size_t i = 0; _i > 0 && i < IH_LENGTH(h); i++)
        h[i] = pow(10, ih_random_between(&random, -1, 5));
    const char *curve = ih_format(pool, "model.outer_h=points 29 %g, 49.34 %g, 69.67 %g, 90 %g",
                                  h[0], h[1], h[2], h[3]);
    const double *found = test_solve(cooling, curve),
                 *finer = test_solve(cooling, ih_format(pool, "%s;model.refinement=2", curve));
    EXPECT_NEAR(ih_rms_difference(361, found, finer), 0, 0.02);
}
