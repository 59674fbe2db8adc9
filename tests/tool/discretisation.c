#include "tool/fit/discretisation.h"
#include "common/checksum.h"
#include "common/statistics.h"
#include "samplers/search/gauss_newton.h"
#include "tests/support/cases.h"

#include <malloc.h>

/* The readings are simulated on the finest mesh, and the fit starts on the coarsest. */
static const char *sphere(void)
{
    return test_file(
        "a.ini",
        "[model]\nname = layers\nshape = sphere\nthickness = 0.02\nk = polynomial 15 0.02\n"
        "rho_cp = 4e6\nouter_h = 1500\nouter_ambient = 60\ninitial = 800\nrefinement = 3\n"
        "[inversion]\nrefinement = 0\n[sensors]\nT = 0.015\n"
        "[data]\nat = 2 to 60 step 2\nsimulated = yes\n[noise]\nmodel = white\n"
        "[unknowns]\nouter_h = uniform 1000 2000\n[sampler]\ndraws = 300\n");
}

static ih_fit fit_with_noise(double sigma)
{
    return test_fit(sphere(), ih_format(pool, "noise.sigma=%g", sigma));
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

static ih_peak peak_of(const ih_posterior *posterior)
{
    const ih_problem *problem = posterior->problem;
    const ih_structure structure = ih_structure_make(&posterior->target, &problem->settings, pool);
    return ih_gauss_newton(&structure, problem->nominal, NULL, pool);
}

/* A point that is z sds from a Gaussian's peak is lower by z^2 / 2. */
TEST_EACH(the_stated_shift_is_how_far_a_finer_solver_moves_the_peak, 2)
{
    const ih_problem *problem =
        test_case(sphere(), _i ? "noise.sigma=1e-5;unknowns.offset=normal 0 1" : "noise.sigma=1e-5",
                  IH_FOR_FITTING);
    const double *readings = test_solve(sphere(), "");
    ih_refinement refinement = {problem};
    ih_fit fit = {problem, .refinement = &refinement};
    ih_posterior *fine = NULL;
    EXPECT_OK(ih_posterior_make(&fit.posterior, problem, readings, pool, error));
    const ih_peak coarse = peak_of(fit.posterior);
    EXPECT_OK(ih_fit_check_discretisation(&fit, &problem->settings, coarse.x, pool, error));
    EXPECT(refinement.finer && refinement.shift > 5);
    EXPECT_OK(ih_posterior_make(&fine, refinement.finer, readings, pool, error));
    ih_evaluator finely = ih_evaluator_make(&fine->target, pool);
    const double drop = ih_evaluate(&finely, peak_of(fine).x) - ih_evaluate(&finely, coarse.x);
    /* Each search stops within a fifth of an sd. */
    EXPECT_NEAR(refinement.shift, sqrt(2 * drop), 0.4);
}

/* The case's own h is level, so it has no sudden boiling for a lag's fine rows to follow. */
TEST(a_lag_is_followed_where_the_best_fit_bends)
{
    enum { ROWS = 20 };
    const char *path = test_file(
        "c.ini",
        "[model]\nname = layers\nshape = sphere\nthickness = 0.005\nk = 15\nrho_cp = 4e6\n"
        "outer_h = points 200 500, 500 8000, 800 200\nouter_ambient = 60\ninitial = 850\n"
        "[instruments]\nlag = 1\n[sensors]\nT = 0.0045\n"
        "[data]\nat = 1 to 20 step 1\nsimulated = yes\n[noise]\nmodel = white\nsigma = 5\n"
        "[unknowns]\nouter_h = loguniform 10 1e5\nouter_h.nodes = 3\nouter_h.range = 200 800\n");
    const double *truth = test_solve(path, "");
    const char *log = "time_s,T\n";
    for (size_t row = 0; row < ROWS; row++)
        log = ih_format(pool, "%s%zu,%.3f\n", log, 1 + row, truth[row]);
    const char *level = ih_format(pool, "model.outer_h=200;data.at=;data.simulated=;data.file=%s",
                                  test_file("c.csv", log));
    const ih_problem *given = test_case(path, level, IH_FOR_FITTING);
    const ih_fit fit = test_fit(path, level);
    EXPECT(fit.problem->refinements == 0);
    ih_problem *finer = NULL;
    double fine[ROWS], first[ROWS], fitted[ROWS];
    EXPECT_OK(ih_problem_refine(given, fit.mean, &finer, pool, error));
    EXPECT_OK(ih_problem_predict(finer, fit.mean, fine, error));
    EXPECT_OK(ih_problem_predict(given, fit.mean, first, error));
    EXPECT_OK(ih_problem_predict(fit.problem, fit.mean, fitted, error));
    EXPECT_NEAR(ih_rms_difference(ROWS, fitted, fine) / ih_rms_difference(ROWS, first, fine), 0,
                0.5);
}

/* The flux hardly bends these readings, but the solver's steps jump with it. The standard is the
 * full model on a finer discretisation; 0.25 sd is what the coarse one may be out by. */
TEST(a_solvers_jitter_does_not_cost_a_solve_for_each_draw)
{
    const char *name = "tests/bench/cases/long-flux.ini",
               *both = "data.at=0 to 162.5 count 1000;noise.faults=none";
    const ih_fit fit = test_fit(name, both),
                 full = test_fit(
                     name,
                     ih_format(pool,
                               "%s;inversion.refinement=1;sampler.emulator=no;sampler.draws=400",
                               both));
    EXPECT(!fit.draws.route.delayed_acceptance && fit.draws.route.error > 0.05);
    EXPECT(full.draws.route.delayed_acceptance);
    for (size_t j = 1; j <= fit.problem->model_dimension; j++) {
        EXPECT_NEAR(fit.summaries[j].mean, full.summaries[j].mean, 0.25 * full.summaries[j].sd);
        EXPECT_NEAR(fit.summaries[j].sd / full.summaries[j].sd, 1, 0.12);
    }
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

/* Each block of a pool starts with the address of the next. */
static uint64_t checksum_of(const ih_pool *blocks)
{
    uint64_t sum = IH_CHECKSUM_START;
    for (void *block = blocks->newest; block; block = *(void **)block)
        sum = ih_checksum_add(sum, block, malloc_usable_size(block));
    return sum;
}

/* The fit refines the mesh, and with it the scale of the flux's prior. */
TEST(a_fit_writes_nothing_to_its_problem)
{
    ih_pool own __attribute__((cleanup(ih_pool_free))) = {0}; /* all of it in blocks */
    ih_case *source = IH_NEW(&own, ih_case, 1);
    ih_problem *problem = IH_NEW(&own, ih_problem, 1);
    const char *path = test_file(
        "b.ini",
        "[model]\nname = layers\nthickness = 0.02\nk = polynomial 15 0.02\nrho_cp = 4e6\n"
        "front_flux = points 0 0, 60 6e5\ninitial = 20\nrefinement = 3\n"
        "[inversion]\nrefinement = 0\n[sensors]\nT = 0.002\n"
        "[data]\nat = 2 to 60 step 2\nsimulated = yes\n[noise]\nsigma = 1e-6\n"
        "[unknowns]\nfront_flux = smooth auto\nfront_flux.nodes = 4\n[sampler]\ndraws = 50\n");
    EXPECT_OK(ih_case_read(source, path, &own, error));
    EXPECT_OK(ih_problem_open(problem, source, IH_FOR_FITTING, &own, error));
    const uint64_t before = checksum_of(&own);
    ih_fit fit;
    EXPECT_OK(ih_fit_run(&fit, problem, NULL, pool, error));
    ih_fit_explain(&fit, pool);
    EXPECT(fit.problem->refinements > 0);
    EXPECT(checksum_of(&own) == before);
}
