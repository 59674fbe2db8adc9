/* What `[noise] model = auto` adds, and what it says. */
#include "common/statistics.h"
#include "tests/support/cases.h"
#include "tool/problem/slow_noise.h"

#include <string.h>

#define CASE "study/calibration/cases/honest.ini"
#define CHAINS "sampler.chains=;sampler.thin=;"

typedef double disturbance(size_t row, size_t sensor);

/* Fits a log that was simulated under other settings, and then disturbed. */
static ih_fit fit_log(const char *simulated, disturbance *disturb, const char *fitted)
{
    const ih_problem *source = test_case(CASE, simulated, IH_FOR_SIMULATING);
    double *readings = ih_doubles(pool, source->readings);
    EXPECT_OK(ih_problem_solve(source, readings, error));
    ih_problem_add_noise(source, 1, 0, readings);
    for (size_t i = 0; disturb && i < source->readings; i++)
        readings[i] += disturb(i / 2, i % 2);
    const char *path = test_file("log.csv", "");
    FILE *file = fopen(path, "w");
    ih_problem_write_readings(source, readings, false, file);
    fclose(file);
    return test_fit(CASE, ih_format(pool, CHAINS "data.file=%s;%s", path, fitted));
}

static const char *note_with(const ih_fit *fit, const char *words)
{
    for (size_t i = 0; i < fit->note_count; i++)
        if (strstr(fit->notes[i], words))
            return fit->notes[i];
    return NULL;
}

TEST(white_readings_give_the_draws_of_the_white_likelihood)
{
    const ih_fit open = test_fit(CASE, CHAINS), white = test_fit(CASE, CHAINS "noise.model=white");
    EXPECT(open.note_count == 0 && open.warning_count == 0 && !open.misfit);
    EXPECT(open.draws.width == 5 && white.draws.width == 5);
    for (size_t i = 0; i < 5 * ih_draws_count(&open.draws); i++)
        EXPECT(open.draws.values[i] == white.draws.values[i]);
}

/* Its many nodes rest on zero, where their medians would leave a pattern. */
TEST(a_non_negative_function_leaves_white_readings_white)
{
    EXPECT(test_fit("data/examples/thin-plate.ini", "sampler.draws=100").note_count == 0);
}

static double spikes(size_t row, size_t sensor)
{
    return row == 38 && sensor == 0 ? 65 : row / 2 == 50 && sensor == 1 ? -0.5 : 0;
}

static double small_spike(size_t row, size_t sensor)
{
    return row == 38 && sensor == 0 ? 0.3 : 0;
}

TEST(spikes_are_named_by_their_lines_and_move_nothing)
{
    const ih_fit clean = fit_log("", NULL, ""), fit = fit_log("", spikes, "");
    const char *note = note_with(&fit, "3 of the readings");
    EXPECT(note && strstr(note, "log.csv:40 (T1), ") && strstr(note, "line 103 (T2)"));
    EXPECT(fit.problem->dimension == 4 && fit.warning_count == 0 && !fit.distrust);
    EXPECT_NEAR(fit.mean[0], clean.mean[0], 0.3 * clean.summaries[1].sd);
    EXPECT(fit_log("", small_spike, "").outlier_count == 1);
    EXPECT(fit_log("", small_spike, "noise.outliers=keep").outlier_count == 0);
}

TEST(a_coarse_logger_has_no_outliers)
{
    ih_problem *problem = test_case(CASE, "noise.sigma=0.01", IH_FOR_FITTING);
    problem->simulated = false;
    problem->observed = ih_doubles(pool, problem->readings);
    EXPECT_OK(ih_problem_solve(problem, problem->observed, error));
    ih_problem_add_noise(problem, 1, 0, problem->observed);
    for (size_t i = 0; i < problem->readings; i++)
        problem->observed[i] = round(problem->observed[i] * 4) / 4;
    ih_fit fit;
    EXPECT_OK(ih_fit_run(&fit, problem, NULL, pool, error));
    EXPECT(fit.outlier_count == 0);
}

static const struct {
    const char *simulated, *shape;
    double value;
} shapes[] = {{"noise.slow_time=0.5", "slow_time", 0.5},
              {"noise.slow_exponent=1.6", "slow_exponent", 1.6}};

TEST_EACH(a_slow_part_is_found_after_the_earlier_columns, IH_LENGTH(shapes))
{
    const ih_fit fit = fit_log(
        ih_format(pool, "data.at=-5 to 60 step 0.1;noise.slow_sigma=0.04;%s", shapes[_i].simulated),
        NULL, "");
    EXPECT(note_with(&fit, "slow part") && fit.warning_count == 0 && !fit.distrust && !fit.misfit);
    EXPECT(strcmp(fit.problem->names[3], "sigma") == 0 &&
           strcmp(fit.problem->names[5], shapes[_i].shape) == 0);
    const double truths[] = {49, 1.2e-5, 20, 0.02, 0.04, shapes[_i].value};
    for (size_t j = 0; j < IH_LENGTH(truths); j++)
        EXPECT_NEAR(fit.mean[j], truths[j], 4 * fit.summaries[1 + j].sd);
}

TEST(the_white_likelihood_only_warns_of_a_slow_part)
{
    const ih_fit fit =
        fit_log("noise.slow_sigma=0.04;noise.slow_time=3", NULL, "noise.model=white");
    EXPECT(fit.problem->dimension == 4 && fit.warning_count == 1);
    EXPECT(strstr(fit.warnings[0], "correlated"));
}

TEST(a_wrong_model_is_told_from_noise)
{
    const char *wrong = "model.flux_until=36";
    const ih_fit fit = fit_log(wrong, NULL, "sampler.draws=50");
    EXPECT(fit.misfit && strstr(fit.misfit, "does not describe the data"));
    EXPECT(!fit_log(wrong, NULL, "sampler.draws=50;unknowns.slow_sigma=loguniform 0.01 10").misfit);
}

/* The logged flux is noisy, so the model's fast changes on the heated face are not the body's. */
TEST(a_noisy_driving_column_leaves_the_truth_within_the_error_bar)
{
    const char *sensor = "sensors.T2=;sensors.T1=0.02 0.0103 0.01;data.at=0 to 45 step 0.1;";
    const ih_problem *source = test_case(CASE, sensor, IH_FOR_SOLVING);
    const double *readings = test_solve(CASE, sensor);
    ih_random random = test_random(0);
    const char *text = "time_s,T1,q\n";
    for (size_t row = 0; row < source->layout.rows; row++)
        text = ih_format(pool, "%s%g,%.4f,%g\n", text, source->layout.axis[row], readings[row],
                         1e4 + 2e3 * ih_random_normal(&random));
    const ih_fit fit = test_fit(
        CASE,
        ih_format(pool, CHAINS "%sunknowns.alpha=;model.flux=q;noise.faults=auto;data.file=%s",
                  sensor, test_file("log.csv", text)));
    EXPECT(!fit.distrust && !fit.misfit);
    EXPECT_NEAR(fit.mean[0], 49, 3 * fit.summaries[1].sd);
    EXPECT(fit.summaries[1].sd < 5);
}

TEST(a_prior_that_the_data_contradict_is_named)
{
    const ih_fit fit = test_fit(CASE, CHAINS "unknowns.alpha=normal 1e-5 3e-7");
    EXPECT(fit.warning_count == 1 && strstr(fit.warnings[0], "the data pull alpha"));
    EXPECT(test_fit(CASE, CHAINS "unknowns.alpha=normal 1.15e-5 3e-7").warning_count == 0);
}

TEST_EACH(every_method_takes_a_slow_part, 3)
{
    static const char *const methods[] = {"exact", "gibbs", "adaptive"};
    const ih_fit fit = fit_log(
        "noise.slow_sigma=0.04;noise.slow_time=1", NULL,
        ih_format(pool,
                  "unknowns.k=;unknowns.alpha=;unknowns.sigma=;unknowns.initial=normal 20 1;"
                  "sampler.method=%s",
                  methods[_i]));
    /* Of the mean of two such series of 65 s. */
    const double sd = sqrt((pow(0.02, 2) / 131 + pow(0.04, 2) * 2 / 65) / 2);
    EXPECT(fit.problem->dimension == 3);
    EXPECT_NEAR(log(fit.summaries[1].sd / sd), 0, 0.6);
}

static const struct {
    const char *settings, *words;
} faults[] = {
    {"noise.slow_time=0", "must be positive"},
    {"noise.slow_sigma.T9=1", "applies to no sensor"},
    {"noise.slow_time=1;noise.slow_exponent=1", "give one"},
    {"noise.model=white;unknowns.slow_time=uniform 1 2", "white noise has no"},
    {"noise.model=pink", "auto white correlated"},
};

TEST_EACH(faults_in_the_noise_are_refused, IH_LENGTH(faults))
{
    ih_problem problem;
    EXPECT_REFUSAL(test_try_case(&problem, CASE, faults[_i].settings, IH_FOR_FITTING),
                   faults[_i].words);
}
