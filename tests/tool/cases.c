#include "tests/support/cases.h"

#include <string.h>

static const char channel[] = "[model]\nname = wall-flux\nlength = 1\ngap = 0.01\n" /* 1-4 */
                              "velocity = 0.04\nk = 0.137\nrho_cp = 1.8e6\n"        /* 5-7 */
                              "inlet = 20\nflux = 5000\n"                           /* 8-9 */
                              "[sensors]\nT = 0.009\n"                              /* 10-11 */
                              "[data]\nat = 0.1 to 1 step 0.1\nsimulated = yes\n"   /* 12-14 */
                              "[noise]\nsigma = 0.5\n"                              /* 15-16 */
                              "[unknowns]\nk = uniform 0.05 0.5\n";                 /* 17-18 */

static const char *edited(const char *old, const char *replacement)
{
    const char *at = strstr(channel, old);
    EXPECT(at != NULL);
    return test_file("a.ini", ih_format(pool, "%.*s%s%s", (int)(at - channel), channel, replacement,
                                        at + strlen(old)));
}

static const struct {
    const char *old, *replacement, *message;
} faults[] = {
    {"gap =", "gapp =", "a.ini:4: unknown key 'gapp'"},
    {"gap = 0.01\n", "", "a.ini:2: [model] lacks the key 'gap'"},
    {"k = 0.137", "k = -1", "a.ini:6: k must be positive"},
    {"k = 0.137", "k = 0,137", "a.ini:6: '0,137' is not a finite number; write decimals"},
    {"k = 0.137", "k = nan", "a.ini:6: 'nan' is not"},
    {"k = 0.137", "k = 1\nk = 2", "a.ini:7: 'k' was already given at"},
    {"k = 0.137", "k 0.137", "a.ini:6: expected [section] or key = value"},
    {"k = 0.137", "k =", "a.ini:6: 'k =' needs both"},
    {"wall-flux", "pipe", "a.ini:2: no model named 'pipe'"},
    {"[noise]", "[nois]", "a.ini:15: unknown section [nois]"},
    {"[model]\n", "", "a.ini:1: 'name' stands before any [section]"},
    {"flux = 5000", "flux = points 1 2, 0 3", "a.ini:9: point 2 is out of order"},
    {"flux = 5000", "flux = sine 1 2", "a.ini:9: 'sine 1 2' is not a number or a function"},
    {"flux = 5000", "flux = 1\nsolver = explicit\ndx = 1", "a.ini:11: dx = 1 m makes"},
    {"T = 0.009", "T = 0.02", "a.ini:11: sensor 'T' is outside the body"},
    {"T = 0.009", "T = 0.009 1", "a.ini:11: sensor 'T' needs 1 coordinate"},
    {"to 1 step", "to 2 step", "a.ini:13: x (m) must lie from 0 to 1"},
    {"step 0.1", "step 0", "a.ini:13: write 'A to B count N'"},
    {"simulated = yes\n", "", "no readings to fit"},
    {"sigma = 0.5", "sigma = -1", "a.ini:16: sigma cannot be negative"},
    {"sigma = 0.5", "sigma.U = 1", "a.ini:16: no sensor named 'U'"},
    {"sigma = 0.5", "sigma = 0", "a fit needs a positive noise sd"},
    {"uniform 0.05 0.5", "uniform 2 1", "a.ini:18: the uniform prior of k needs LOW below HIGH"},
    {"uniform 0.05 0.5", "loguniform 0 1", "a.ini:18: the loguniform prior of k needs a positive"},
    {"uniform 0.05 0.5", "normal 1 0", "a.ini:18: the normal prior of k needs a positive sd"},
    {"uniform 0.05 0.5", "gamma 1 1", "a.ini:18: no prior named 'gamma'"},
    {"uniform 0.05 0.5", "tv 1", "a.ini:18: tv is a prior for a function"},
    {"k = uniform", "kk = uniform", "a.ini:18: unknown key 'kk'"},
    {"k = uniform", "modes = uniform", "a.ini:18: modes cannot be an unknown"},
    {"k = uniform", "offset.U = uniform", "a.ini:18: offset.U applies to no sensor"},
    {"0.05 0.5\n", "0.05 0.5\n[sampler]\nmethod = magic", "a.ini:20: method cannot be 'magic'"},
    {"0.05 0.5\n", "0.05 0.5\n[sampler]\nchains = 1.5", "a.ini:20: chains: '1.5' is not a whole"},
    {"0.05 0.5\n", "0.05 0.5\n[sampler]\nstart = 9", "a.ini:20: the start of k, 9, is outside"},
};

TEST_EACH(a_fault_is_refused_with_its_file_line_and_cause, IH_LENGTH(faults))
{
    ih_problem problem;
    EXPECT_REFUSAL(
        test_try_case(&problem, edited(faults[_i].old, faults[_i].replacement), "", IH_FOR_FITTING),
        faults[_i].message);
}

TEST(indents_comments_and_windows_line_ends_change_nothing)
{
    const double plain = test_solve(test_file("b.ini", channel), "")[9];
    EXPECT(test_solve(edited("gap = 0.01\n", "  gap = 0.01 ; m\r\n# note\r\n"), "")[9] == plain);
    EXPECT(test_solve(edited("[model]", "\xEF\xBB\xBF[model]"), "")[9] == plain);
}

TEST(set_replaces_adds_and_removes)
{
    const char *path = test_file("a.ini", channel);
    EXPECT_NEAR(test_solve(path, "model.inlet=25")[3] - test_solve(path, "")[3], 5, 1e-9);
    EXPECT(test_case(path, "sensors.U=0 to 0.01 count 3", IH_FOR_SOLVING)->layout.sensors == 4);
    EXPECT(test_case(path, "unknowns.k=", IH_FOR_SOLVING)->dimension == 0);
    ih_problem problem;
    EXPECT_REFUSAL(test_try_case(&problem, path, "model.kk=1", IH_FOR_SOLVING),
                   "--set model.kk=1: unknown key");
}

TEST(every_way_of_writing_a_ramp_is_the_same_function)
{
    const char *path = test_file("a.ini", channel);
    const double *points = test_solve(path, "model.flux=points 0 100, 1 900");
    EXPECT_NEAR(test_solve(path, "model.flux=polynomial 100 800")[9], points[9], 1e-9);
    EXPECT_NEAR(test_solve(path, "model.flux=values 100 500 900")[9], points[9], 1e-9);
}

TEST(a_missing_column_names_the_sensor_s_line_and_the_file)
{
    test_file("run.csv", "x,U\n0.1,30\n");
    ih_problem problem;
    const char *path = edited("simulated = yes", "file = run.csv");
    EXPECT_REFUSAL(test_try_case(&problem, path, "", IH_FOR_FITTING), "a.ini:11: ");
    EXPECT(strstr(error->message, "run.csv:1: no column named 'T'") != NULL);
    EXPECT(test_case(path, "columns.T=2", IH_FOR_FITTING)->observed[0] == 30);
}

TEST(the_matrix_of_a_linear_model_predicts_what_its_solver_does)
{
    const char *path = edited("k = uniform 0.05 0.5", "flux = normal 0 1\nflux.nodes = 3\n"
                                                      "inlet = normal 0 1");
    const ih_problem *problem = test_case(path, "", IH_FOR_FITTING);
    double predicted[10];
    EXPECT(problem->matrix != NULL);
    EXPECT_OK(ih_problem_predict(problem, (double[]){100, 7000, -300, 31}, predicted, error));
    const double *solved = test_solve(path, "model.flux=values 100 7000 -300;model.inlet=31");
    EXPECT_NEAR(ih_largest_difference(10, predicted, solved), 0, 1e-9);
}

TEST(noise_in_percent_scales_with_the_reading)
{
    const ih_problem *problem = test_case(
        test_file("a.ini", channel), "noise.sigma=2%;data.at=0 to 1 count 9999", IH_FOR_SIMULATING);
    double *readings = ih_doubles(pool, problem->readings);
    for (size_t i = 0; i < problem->readings; i++)
        readings[i] = -50;
    ih_problem_add_noise(problem, 1, 0, readings);
    EXPECT_NEAR(ih_sd(problem->readings, readings), 1, 4 / sqrt(2 * 9999));
}

TEST(a_nonlinear_fit_matches_quadrature)
{
    enum { POINTS = 400 };
    const ih_fit fit = test_fit(test_file("a.ini", channel), "model.modes=12;noise.faults=none");
    const ih_summary k = test_summary(&fit, "k");
    ih_evaluator evaluator = ih_evaluator_make(&fit.posterior->target, pool);
    double mass = 0, moment = 0;
    for (size_t i = 0; i < POINTS; i++) {
        const double value = ih_spaced(0.1, 0.18, POINTS, i);
        const double density = exp(ih_evaluate(&evaluator, &value));
        mass += density;
        moment += density * value;
    }
    EXPECT(!fit.distrust);
    EXPECT_NEAR(k.mean, moment / mass, 4.5 * k.mcse_mean);
    EXPECT_NEAR(k.mean, 0.137, 4 * k.sd);
}
