/* Lags, gains and drifts; an uncertain size; and runs that vary. */
#include "tests/support/cases.h"

static const char *lump(void)
{
    /* It warms evenly, by 1 K/s for each 1e6 W/m3. */
    return test_file("a.ini", "[model]\nname = layers\nthickness = 0.01\nk = 2\nrho_cp = 1e6\n"
                              "source = 1e6\ninitial = 20\n[sensors]\nT = 0\n[data]\n"
                              "at = 0.3 4 4 5.7 31 100\nsimulated = yes\n[noise]\nsigma = 0.1\n");
}

static double lagged_ramp(double t, double lag)
{
    return t > 0 ? t + lag * expm1(-t / lag) : 0;
}

TEST_EACH(a_lag_sees_a_pulse_between_coarse_rows, 4)
{
    const double lag = pow(10, _i - 2);
    const ih_problem *problem = test_case(
        lump(),
        ih_format(pool,
                  "model.source=pulse 1e7 4.5 1;instruments.lag=%g;instruments.gain.T=1.1;"
                  "instruments.offset=-2;instruments.drift=0.01",
                  lag),
        IH_FOR_SOLVING);
    double readings[6];
    EXPECT_OK(ih_problem_solve(problem, readings, error));
    for (size_t row = 0; row < 6; row++) {
        const double t = problem->layout.axis[row];
        const double rise = 10 * (lagged_ramp(t - 4.5, lag) - lagged_ramp(t - 5.5, lag));
        EXPECT_NEAR(readings[row], 1.1 * (20 + rise) - 2 + 0.01 * t, 1e-3);
    }
}

TEST_EACH(an_unknown_lag_follows_a_sine_that_the_rows_miss, 3)
{
    const ih_problem *problem = test_case(
        lump(),
        "model.source=;model.front_temperature=sine 20 5 7;unknowns.lag=loguniform 0.01 100",
        IH_FOR_FITTING);
    const double lag = 0.2 * pow(5, _i), w = 2 * M_PI / 7, a = w * lag;
    double readings[6];
    EXPECT_OK(ih_problem_predict(problem, &lag, readings, error));
    for (size_t row = 0; row < 6; row++) {
        const double t = problem->layout.axis[row];
        EXPECT_NEAR(readings[row],
                    20 + 5 * (sin(w * t) - a * cos(w * t) + a * exp(-t / lag)) / (1 + a * a), 1e-3);
    }
}

TEST(a_gain_is_linear_unless_it_multiplies_a_linear_unknown)
{
    const char *both = "unknowns.gain=normal 1 0.1;unknowns.drift=normal 0 1";
    EXPECT(test_case(lump(), both, IH_FOR_FITTING)->matrix != NULL);
    const ih_problem *problem =
        test_case(lump(), ih_format(pool, "%s;unknowns.initial=normal 20 1", both), IH_FOR_FITTING);
    EXPECT(!problem->matrix && !problem->unknowns[0].linear && problem->unknowns[1].linear);
}

TEST(a_block_of_unknown_size_carries_its_sensors_and_heater)
{
    const char *block = "data/examples/block.ini";
    const ih_problem *problem = test_case(block, "unknowns.size=normal model 5%", IH_FOR_FITTING);
    double *x = ih_doubles_copy(pool, problem->nominal, problem->dimension);
    x[ih_problem_unknown(problem, "size.x")->first] = 0.048;
    x[ih_problem_unknown(problem, "size.y")->first] = 0.01;
    double *readings = ih_doubles(pool, problem->readings);
    EXPECT_OK(ih_problem_predict(problem, x, readings, error));
    const double *wanted =
        test_solve(block, "model.size=0.048 0.01 0.05;model.heater=0 0.048 0 0.02067;"
                          "sensors.T1=0.02121 0.01 0.02491;sensors.T2=0.01709 0.01 0.04456");
    EXPECT(ih_rms_difference(problem->readings, readings, wanted) < 1e-9);
}

/* One reading a run, of its start, with an sd of 0.1. */
static const char *runs(const char *settings)
{
    const double starts[] = {19, 20.5, 22, 21.5};
    const char *all = ih_format(pool, "model.source=;unknowns.initial.runs=vary;%s", settings);
    for (size_t r = 0; r < IH_LENGTH(starts); r++)
        all = ih_format(pool, "%s;data.file.%zu=%s", all, r + 1,
                        test_file(ih_format(pool, "%zu.csv", r),
                                  ih_format(pool, "time_s,T\n1,%g\n2,\n", starts[r])));
    return all;
}

TEST(the_common_value_counts_the_scatter)
{
    const ih_fit fit = test_fit(lump(), runs("unknowns.initial=uniform 0 40;"
                                             "unknowns.initial.scatter=uniform 0.5 3"));
    /* The runs' values integrate out, and then the common one: a quadrature over the scatter. */
    double mass = 0, variance = 0;
    for (int i = 0; i < 1000; i++) {
        const double v = pow(0.5 + 2.5 * (i + 0.5) / 1000, 2) + 0.01;
        const double density = pow(v, -1.5) * exp(-5.25 / (2 * v));
        mass += density;
        variance += density * v / 4;
    }
    const ih_summary common = test_summary(&fit, "initial");
    const double sd = sqrt(variance / mass), error_of_mean = sd / sqrt(common.ess_bulk);
    EXPECT_NEAR(common.mean, 20.75, 4 * error_of_mean);
    EXPECT_NEAR(common.sd, sd, 4 * error_of_mean);
    EXPECT_NEAR(test_summary(&fit, "initial_run1").mean, 19, 0.03);
}

TEST(runs_are_drawn_about_their_common_value)
{
    const ih_problem *problem = test_case(
        lump(), runs("unknowns.initial.runs=;unknowns.k=uniform 1 9;unknowns.k.runs=vary"),
        IH_FOR_FITTING);
    enum { DRAWS = 2000 };
    double z[DRAWS], x[6];
    ih_random random = test_random(0);
    for (size_t i = 0; i < DRAWS; i++) {
        EXPECT(ih_prior_draw(&problem->prior, &random, x));
        z[i] = log(x[i % 4] / x[4]) / x[5];
    }
    EXPECT_NEAR(ih_mean(DRAWS, z), 0, 4 / sqrt(DRAWS));
    EXPECT_NEAR(ih_sd(DRAWS, z), 1, 3 / sqrt(DRAWS));
    /* The log-normal density of a run's value. */
    x[0] = x[4];
    const double at_centre = ih_prior_log_density(&problem->prior, x);
    x[0] *= exp(x[5]);
    EXPECT_NEAR(at_centre - ih_prior_log_density(&problem->prior, x), 0.5 + x[5], 1e-9);
}

static const char *const faults[][2] = {
    {"instruments.lag.T=-1", "cannot be negative"},
    {"instruments.gain.U=1", "no sensor named 'U'"},
    {"unknowns.flux_gain=normal 1 1", "applies to no sensor"},
    {"unknowns.k=uniform 1 2;unknowns.k.scatter=uniform 0 1", "needs k.runs = vary"},
    {"unknowns.source=smooth 1;unknowns.source.runs=vary", "only a number can vary"},
};

TEST_EACH(faults_are_named, IH_LENGTH(faults))
{
    ih_problem problem;
    EXPECT_REFUSAL(test_try_case(&problem, lump(), faults[_i][0], IH_FOR_SOLVING), faults[_i][1]);
}

TEST(a_lag_needs_times)
{
    ih_problem problem;
    EXPECT_REFUSAL(
        test_try_case(&problem, "data/examples/wall-flux.ini", "instruments.lag=1", IH_FOR_SOLVING),
        "rows are times");
}
