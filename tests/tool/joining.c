/* The rules that join a driving column's rows, against closed forms. */
#include "tool/problem/joining.h"

#include "common/text.h"
#include "tests/support/cases.h"
#include "tool/problem/curve.h"

#include <stdio.h>
#include <string.h>

static double wave(double time)
{
    return sin(2 * M_PI * time + 0.3);
}

static double mean_of_wave(double from, double to)
{
    return (cos(2 * M_PI * from + 0.3) - cos(2 * M_PI * to + 0.3)) / (2 * M_PI * (to - from));
}

/* Rows `step` apart, each moved by up to `jitter` steps. */
static ih_profile logged_wave(size_t rows, double step, double jitter, double noise)
{
    ih_random random = test_random(0);
    double *x = ih_doubles(pool, rows), *y = ih_doubles(pool, rows);
    for (size_t row = 0; row < rows; row++) {
        x[row] = step * ((double)row + jitter * sin(2.4 * (double)row));
        y[row] = wave(x[row]) + noise * ih_random_normal(&random);
    }
    return (ih_profile){rows, x, y};
}

/* The worst of the means between two rows. */
static double miss_of_wave(size_t rows_a_period)
{
    const ih_profile rows = logged_wave(3 * rows_a_period, 1 / (double)rows_a_period, 0.25, 0);
    const ih_profile curve = ih_curve_through(&rows, pool);
    double worst = 0;
    for (const double *x = rows.x; x + 1 < rows.x + rows.count; x++)
        worst = fmax(worst, fabs(ih_profile_mean(&curve, x[0], x[1]) - mean_of_wave(x[0], x[1])));
    return worst;
}

/* Next to an end, the mean is out by about (19 / 720) (omega h)^4, and h is up to 1.5 steps. */
TEST(a_curve_through_uneven_rows_is_of_fourth_order)
{
    EXPECT(miss_of_wave(10) < 19.0 / 720 * pow(2 * M_PI * 0.15, 4));
    EXPECT(log2(miss_of_wave(10) / miss_of_wave(20)) > 3.5);
}

/* Twice the mean of the profile times the wave, over whole periods. */
static double amplitude(const ih_profile *profile, double from, double periods)
{
    enum { POINTS = 100003 };
    double sum = 0;
    for (int i = 0; i < POINTS; i++) {
        const double time = from + periods * (i + 0.5) / POINTS;
        sum += ih_profile_at(profile, time) * wave(time);
    }
    return 2 * sum / POINTS;
}

/* The log is so long that its rows are hardly subdivided. */
TEST(chords_do_not_damp_a_wave)
{
    const ih_profile rows = logged_wave(20000, 1.0 / 20, 0, 0);
    const ih_profile curve = ih_curve_through(&rows, pool);
    EXPECT(curve.count < 1.2 * 20000);
    EXPECT_NEAR(amplitude(&rows, 5, 3), pow(sin(M_PI / 20) / (M_PI / 20), 2), 1e-6);
    EXPECT_NEAR(amplitude(&curve, 5, 3), 1, 2e-4);
}

TEST(a_fine_or_noisy_log_gains_hardly_a_knot)
{
    const ih_profile fine = logged_wave(1000, 1.0 / 200, 0, 0);
    const ih_profile noisy = logged_wave(400, 1.0 / 40, 0.25, 0.03);
    EXPECT(ih_curve_through(&fine, pool).count == 1000);
    EXPECT(ih_curve_through(&noisy, pool).count < 420);
}

/* A spline would follow the noise's slope, of some 10 a second, far into the gap. */
TEST(noise_does_not_swing_a_curve_across_a_gap)
{
    const ih_profile all = logged_wave(1000, 1e-3, 0, 0.01);
    double *column = ih_doubles_copy(pool, all.y, all.count);
    for (size_t row = 600; row < 800; row++)
        column[row] = NAN;
    const ih_profile rows = ih_join_by_lines(all.count, all.x, column, 1, pool);
    const ih_profile curve = ih_curve_through(&rows, pool);
    EXPECT(fabs(ih_profile_at(&rows, 0.7) - wave(0.7)) > 0.15);
    for (size_t row = 600; row < 800; row++)
        EXPECT_NEAR(ih_profile_at(&curve, all.x[row]), wave(all.x[row]), 0.04);
}

TEST(a_curve_keeps_a_jump)
{
    const double x[] = {0, 1, 2, 3, 3, 4, 5, 6}, y[] = {0, 1, 4, 9, -5, -5, -5, -5};
    const ih_profile curve = ih_curve_through(&(ih_profile){IH_LENGTH(x), x, y}, pool);
    EXPECT_NEAR(ih_profile_mean(&curve, 0, 3), 3, 1e-12);
    EXPECT_NEAR(ih_profile_at(&curve, 3 - 1e-9), 9, 1e-7);
    EXPECT_NEAR(ih_profile_at(&curve, 3 + 1e-9), -5, 1e-12);
    EXPECT_NEAR(ih_profile_at(&curve, 3.5), -5, 1e-12);
}

/* Both bodies are so thin that they read the heat taken in, J/m2, over 1000 J/(m2 K). */
#define REST "[noise]\nsigma = 0.1\n[data]\nfile = log.csv\n"
static const char *const thin_bodies[] = {
    "[model]\nname = block\nsize = 1 1e-3 1\nflux = q\nk = 1e3\nalpha = 1e-3\n"
    "[sensors]\nT = 0.5 0 0.5\n" REST,
    "[model]\nname = layers\nthickness = 1e-3\nfront_flux = q\nk = 1e3\nrho_cp = 1e6\ninitial = 0\n"
    "[sensors]\nT = 1e-3\n" REST};
/* q = 30 t^2, with a gap at 4 s. */
static const char parabola[] = "t,T,q,air\n0,0,0,20\n1,0,30,21\n3,0,270,25\n4,0,,24\n6,0,1080,20\n"
                               "10,0,3000,22\n";
static const double held_heat = 2 * 30 + 3 * 270 + 4 * 1080,
                    lines_heat = 15 + 300 + 3 * 675 + 4 * 2040, curves_heat = 10000;

static const char *thin_case(int body)
{
    test_file("log.csv", parabola);
    return test_file("case.ini", thin_bodies[body]);
}

static double heat_taken_in(const ih_problem *problem)
{
    double *readings = ih_doubles(pool, problem->readings);
    EXPECT_OK(ih_problem_solve(problem, readings, error));
    return 1000 * readings[problem->readings - 1];
}

static double heat_with(const char *path, const char *keys)
{
    return heat_taken_in(test_case(path, keys, IH_FOR_SOLVING));
}

TEST_EACH(each_model_honours_each_rule, IH_LENGTH(thin_bodies))
{
    const char *path = thin_case(_i);
    EXPECT_NEAR(heat_with(path, ""), held_heat, 1);
    EXPECT_NEAR(heat_with(path, "data.joined=held"), held_heat, 1);
    EXPECT_NEAR(heat_with(path, "data.joined=lines"), lines_heat, 1);
    EXPECT_NEAR(heat_with(path, "data.joined=curves"), curves_heat, 1);
    EXPECT_NEAR(heat_with(path, "data.joined=curves;data.joined.q=lines"), lines_heat, 1);
}

TEST(a_face_follows_its_temperature_by_each_rule)
{
    const char *path = thin_case(1), *face = "model.front_flux=;model.front_temperature=q";
    const struct {
        const char *rule;
        double in_the_gap;
    } rules[] = {{"", 540}, {"held", 270}, {"lines", 540}, {"curves", 480}};
    for (size_t i = 0; i < IH_LENGTH(rules); i++)
        EXPECT_NEAR(test_solve(path, ih_format(pool, "%s;data.joined=%s", face, rules[i].rule))[3],
                    rules[i].in_the_gap, 0.5);
}

TEST(a_block_has_no_flux_before_its_first_value)
{
    const char *path = thin_case(0);
    test_file("log.csv", "t,T,q\n1,0,\n2,0,100\n3,0,300\n");
    EXPECT_NEAR(heat_with(path, "data.joined=lines;model.flux_from=0"), 200, 0.1);
}

TEST(a_stand_in_is_joined_by_the_rule)
{
    const char *keys = "data.file=;data.at=0 to 5 step 1;simulated.q=sine 0 1000 10";
    const char *path = thin_case(1);
    EXPECT_NEAR(heat_with(path, ih_format(pool, "%s;data.joined=lines", keys)),
                1000 / tan(M_PI / 10), 1);
    EXPECT_NEAR(heat_with(path, ih_format(pool, "%s;data.joined=curves", keys)), 10000 / M_PI,
                2 * 1000 * 19.0 / 720 * pow(M_PI / 5, 4));
}

TEST(a_rule_or_a_column_that_does_not_exist_is_refused)
{
    ih_problem problem;
    const char *path = thin_case(1);
    EXPECT_REFUSAL(test_try_case(&problem, path, "data.joined=spline", IH_FOR_SOLVING),
                   "joined cannot be 'spline'; choose from: held lines curves");
    EXPECT_REFUSAL(test_try_case(&problem, path, "data.joined.q=spline", IH_FOR_SOLVING),
                   "joined.q cannot be 'spline'; choose from: held lines curves");
    path = test_file("case.ini", ih_format(pool, "%sjoined.T = lines\n", thin_bodies[1]));
    EXPECT_REFUSAL(test_try_case(&problem, path, "", IH_FOR_SOLVING),
                   "case.ini:14: unknown key 'joined.T' in [data]: no key of [model] takes");
}

TEST_EACH(rejoining_takes_the_next_rule_and_leaves_the_original, IH_LENGTH(thin_bodies))
{
    const ih_problem *held = test_case(thin_case(_i), "", IH_FOR_SOLVING);
    const ih_problem *lines = ih_problem_rejoined(held, pool);
    const ih_problem *curves = ih_problem_rejoined(lines, pool);
    EXPECT_NEAR(heat_taken_in(curves), curves_heat, 1);
    EXPECT_NEAR(heat_taken_in(lines), lines_heat, 1);
    EXPECT_NEAR(heat_taken_in(held), held_heat, 1);
    EXPECT_NEAR(heat_taken_in(ih_problem_rejoined(curves, pool)), lines_heat, 1);
}

TEST(rejoining_leaves_a_stated_rule)
{
    const char *path = thin_case(1);
    EXPECT(!ih_problem_rejoined(test_case(path, "data.joined=held", IH_FOR_SOLVING), pool));
    EXPECT(!ih_problem_rejoined(test_case(path, "model.front_flux=1", IH_FOR_SOLVING), pool));
    const ih_problem *copy = ih_problem_rejoined(
        test_case(path, "data.joined.q=held;model.back_h=0;model.back_ambient=air", IH_FOR_SOLVING),
        pool);
    EXPECT_NEAR(heat_taken_in(copy), held_heat, 1);
    EXPECT(copy->drives[1].joining == IH_JOIN_CURVES);
}

TEST(a_rejoined_linear_problem_solves_each_of_its_runs_anew)
{
    const char *path = thin_case(0);
    test_file("second.csv", "t,T,q\n0,0,0\n2,0,1000\n");
    const ih_problem *held = test_case(path,
                                       ih_format(pool, "unknowns.initial=normal 0 9;data.file.2=%s",
                                                 ih_path_beside(path, "second.csv", pool)),
                                       IH_FOR_FITTING);
    const ih_problem *lines = ih_problem_rejoined(held, pool);
    double readings[8];
    EXPECT(held->matrix && held->readings == 8 && lines->prior.context == lines);
    EXPECT_OK(ih_problem_predict(lines, (double[]){5}, readings, error));
    EXPECT_NEAR(readings[5], 5 + lines_heat / 1000, 1e-3);
    EXPECT_NEAR(readings[7], 5 + 1, 1e-3);
}

/* If a held column's gaps were written as filled, a repeated fit would rejoin it otherwise. */
TEST(written_readings_keep_a_columns_gaps)
{
    const char *path = thin_case(1);
    const ih_problem *first = test_case(path, "", IH_FOR_SOLVING);
    FILE *file = fopen(test_file("log.csv", ""), "w");
    ih_problem_write_readings(first, ih_doubles(pool, first->readings), true, file);
    EXPECT(fclose(file) == 0);
    const ih_problem *again = test_case(path, "", IH_FOR_SOLVING);
    EXPECT_NEAR(heat_taken_in(again), held_heat, 1);
    EXPECT_NEAR(heat_taken_in(ih_problem_rejoined(again, pool)), lines_heat, 1);
}
