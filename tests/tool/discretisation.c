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
