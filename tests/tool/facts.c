/* VALUE +- U. A problem that holds its facts is compared with a case that states those values. */
#include "tests/support/cases.h"

#include "common/text.h"
#include "tool/fit/design.h"
#include "tool/problem/facts.h"

#include <string.h>

static const char *slab(void)
{
    test_file("log.csv", "time_s,T,P,air\n0,20,1,20\n7,21,3,22\n15,23,,21\n30,24,2,25\n"
                         "44,26,5,19\n60,27,0,20\n");
    return test_file("a.ini", "[model]\nname = layers\nthickness = 0.01\nk = 2\nrho_cp = 1e6\n"
                              "front_flux = 1000\ninitial = 20\n[sensors]\nT = 0.004\n[data]\n"
                              "file = log.csv\n[noise]\nsigma = 0.1\n[unknowns]\n"
                              "k = loguniform 0.1 10\n");
}

static const char *block(void)
{
    slab();
    return test_file("b.ini", "[model]\nname = block\nsize = 0.02 0.01 0.02\nk = 2\nalpha = 2e-6\n"
                              "flux = 1000\n[sensors]\nT = 0.01 0.004 0.01\n[data]\n"
                              "file = log.csv\nfile.2 = log.csv\n[noise]\nsigma = 0.1\n[unknowns]\n"
                              "k = loguniform 0.1 10\n");
}

static double *predicted(const ih_problem *problem, const double *x)
{
    double *readings = ih_doubles(pool, problem->readings);
    EXPECT_OK(ih_problem_predict(problem, x, readings, error));
    return readings;
}

/* The largest difference, as a share of the largest wanted value. */
static double miss(size_t count, const double *found, const double *wanted)
{
    double worst = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        EXPECT(isfinite(found[i]));
        worst = fmax(worst, fabs(found[i] - wanted[i]));
        size = fmax(size, fabs(wanted[i]));
    }
    return worst / size;
}

static double *followed_by(const ih_problem *problem, const double *x, const double *values)
{
    double *point = ih_doubles(pool, problem->dimension + problem->fact_count);
    memcpy(point, x, problem->dimension * sizeof *x);
    memcpy(point + problem->dimension, values, problem->fact_count * sizeof *x);
    return point;
}

static void expect_same_derived(const ih_problem *found, const double *point,
                                const ih_problem *wanted, const double *x)
{
    ih_derived a, b;
    EXPECT_OK(ih_problem_derive(found, point, IH_NONE, &a, pool, error));
    EXPECT_OK(ih_problem_derive(wanted, x, IH_NONE, &b, pool, error));
    EXPECT(a.quantity_count == b.quantity_count && a.place_count == b.place_count);
    for (size_t i = 0; i < a.quantity_count; i++)
        EXPECT_NEAR(a.quantities[i].value, b.quantities[i].value, 1e-12 * b.quantities[i].value);
    const size_t count = wanted->layout.rows * b.place_count;
    double *histories = ih_doubles(pool, 2 * count);
    EXPECT_OK(ih_problem_histories(found, point, histories, error));
    EXPECT_OK(ih_problem_histories(wanted, x, histories + count, error));
    EXPECT(count == 0 || miss(count, histories, histories + count) < 1e-7);
}

static void expect_as_opened(const ih_problem *problem, const double *values,
                             const ih_problem *opened, double tolerance)
{
    const size_t count = problem->readings;
    const double *x = problem->nominal, *wanted = predicted(opened, x),
                 *point = followed_by(problem, x, values);
    EXPECT(opened->readings == count && opened->dimension == problem->dimension);
    EXPECT(miss(count, predicted(problem, x), wanted) > 10 * tolerance);
    double *others = ih_doubles(pool, problem->fact_count);
    for (size_t f = 0; f < problem->fact_count; f++)
        others[f] = problem->facts[f].value - problem->facts[f].sd;
    const ih_problem *held = ih_problem_holding(problem, values, pool),
                     *elsewhere = ih_problem_holding(problem, others, pool),
                     *freed = ih_problem_with_facts(problem, pool);
    EXPECT_NEAR(miss(count, predicted(held, x), wanted), 0, tolerance);
    EXPECT_NEAR(miss(count, predicted(held, NULL), predicted(opened, NULL)), 0, tolerance);
    EXPECT_NEAR(miss(count, predicted(freed, point), wanted), 0, tolerance);
    EXPECT_NEAR(miss(count, predicted(ih_problem_holding(elsewhere, values, pool), x), wanted), 0,
                tolerance);
    EXPECT_NEAR(miss(count, predicted(ih_problem_with_facts(elsewhere, pool), point), wanted), 0,
                tolerance);
    expect_same_derived(freed, point, opened, x);
}

/* In each, @ is once "STATED +- 1%" and once the other value. */
static const struct {
    const char *settings;
    double stated, other;
    bool block;
    double tolerance;
} uses[] = {
    {"model.thickness=@", 0.01, 0.011},
    {"model.rho_cp=@", 1e6, 2e6},
    {"sensors.T=@", 0.004, 0.005},
    {"sensors.T=flux @", 0.004, 0.005},
    {"instruments.gain=@", 1, 1.1},
    {"given.d=@;given.a=pi * d^2 / 4;model.front_flux=pulse 2/a 0 20", 0.05, 0.06},
    {"given.t=@;model.front_flux=pulse 900 t/4 t", 20, 25},
    {"given.t=@;model.front_flux=points 0 -t, 2*t mean(t,5,1)^2", 20, 25},
    {"given.t=@;model.front_flux=square 0 900 t 0.3", 20, 25},
    {"given.t=@;model.front_flux=sine 0 900 t", 20, 25},
    {"given.c=@;model.rho_cp=polynomial 1e6 c", 1e4, 2e4},
    {"given.L=@;model.thickness=L;sensors.T=L", 0.01, 0.009},
    {"given.L=@;model.thickness=L;sensors.T=L;unknowns.thickness=normal 0.01 1%;"
     "model.front_flux=1e5*L",
     0.01, 0.009},
    {"model.thickness=@;model.initial=values 20 30 25", 0.01, 0.012},
    {"given.q=@;inversion.front_flux=2*q", 1000, 1200},
    {"given.g=@;instruments.offset.T=g-1;instruments.drift=g/100", 2, 3},
    {"given.tau=@;instruments.lag=tau", 2, 3, .tolerance = 1e-5},
    {"given.a=@;model.front_flux=q;columns.q=P / a", 1e-3, 2e-3},
    {"given.a=@;model.front_flux=q;columns.q=(P * air - a) / a^2 + 3", 0.1, 0.2},
    {"given.P=@;model.front_flux=q;columns.q={P} * P + P;data.unit.q=kW/m2", 1, 2},
    {"given.e=@;model.back_temperature=b;columns.b=(air + 50) * e;data.unit.b=F", 1, 1.1},
    {"data.time_zero=@", 3, 5},
    {"given.late=@;data.time_zero=2*late;model.front_flux=sine 0 900 17", 2, 0.5},
    {"data.time_zero=@;model.back_temperature=air;model.initial=readings", 3, 9},
    {"data.time_zero=@;model.front_flux=q;columns.q=P*1000", 3, 1},
    {"data.time_zero=@;instruments.lag=4", 3, 4, .tolerance = 1e-4},
    {"data.time_zero=@;instruments.lag=4", -2, -6, .tolerance = 1e-4},
    {"data.time_zero=@;instruments.lag=4", 0.1, 8.1, .tolerance = 1e-4},
    {"data.time_zero=@;instruments.lag=9;sensors.T=0;model.front_flux=pulse 1e7 0 0.01", 3, 4.3,
     .tolerance = 1e-4},
    {"sensors.T=0.01 @ 0.01", 0.004, 0.005, true},
    {"given.w=@;model.size=w 0.01 w;model.heater=0 w/2 0 w", 0.02, 0.025, true},
    {"given.a=@;model.flux=q;columns.q=P/a + 1/a;model.flux_from=-9", 1e-3, 2e-3, true},
    {"data.time_zero=@;model.flux=q;columns.q=P*1000;model.flux_until=40", 3, 5, true},
};

static ih_problem *with_value(const char *path, const char *settings, const char *value)
{
    const int before = (int)strcspn(settings, "@");
    return test_case(path,
                     ih_format(pool, "%.*s%s%s", before, settings, value, settings + before + 1),
                     IH_FOR_FITTING);
}

TEST_EACH(holding_a_fact_is_opening_the_case_with_that_value, IH_LENGTH(uses))
{
    const char *path = uses[_i].block ? block() : slab();
    const ih_problem *problem =
        with_value(path, uses[_i].settings, ih_format(pool, "%g +- 1%%", uses[_i].stated));
    const ih_problem *opened =
        with_value(path, uses[_i].settings, ih_format(pool, "%g", uses[_i].other));
    EXPECT(problem->fact_count == 1 && opened->fact_count == 0);
    if (strstr(uses[_i].settings, "inversion") || strstr(uses[_i].settings, "unknowns.thickness"))
        EXPECT(miss(6,
                    predicted(ih_problem_holding(problem, &uses[_i].other, pool), problem->nominal),
                    predicted(opened, problem->nominal)) < 1e-10);
    else
        expect_as_opened(problem, &uses[_i].other, opened, fmax(1e-10, uses[_i].tolerance));
}

static const char *const starters[] = {"angstrom", "borehole", "borehole-grout", "cooling",
                                       "flash",    "needle",   "quench",         "radiant",
                                       "rod",      "wall",     "surface-flux"};

/* A log as a user would have it: a borehole's has the power. */
static const char *log_for(const char *path)
{
    const ih_problem *problem = test_case(path, "", IH_FOR_SIMULATING);
    const char *log = test_file("log.csv", "");
    FILE *file = fopen(log, "w");
    EXPECT(file != NULL);
    if (strstr(path, "borehole"))
        fputs("time_s,fluid,power\n0,12,5000\n600,15,5100\n40000,20,4900\n90000,22,5000\n", file);
    else
        ih_problem_write_readings(problem, predicted(problem, NULL), true, file);
    fclose(file);
    return log;
}

TEST_EACH(so_it_is_for_each_fact_of_each_starter, IH_LENGTH(starters))
{
    const char *path = ih_format(pool, "data/examples/experiments/%s.ini", starters[_i]);
    /* An unknown function's nodes stay where the stated values put them. */
    const bool nodes = strstr(path, "wall") || strstr(path, "angstrom");
    const char *data = ih_format(pool, "data.file=%s;%s", log_for(path),
                                 nodes ? "unknowns.initial.range=0 0.3" : "");
    const ih_problem *problem = test_case(path, data, IH_FOR_FITTING);
    EXPECT(problem->fact_count >= 1 && problem->fact_count <= 5);
    for (size_t i = 0; i < problem->note_count; i++)
        EXPECT(!strstr(problem->notes[i], "tolerance"));
    for (size_t moved = 0; moved < problem->fact_count; moved++) {
        double values[5];
        for (size_t f = 0; f < problem->fact_count; f++)
            values[f] = problem->facts[f].value + (f == moved) * 2 * problem->facts[f].sd;
        const char *name = problem->facts[moved].name;
        const char *key = strncmp(name, "x.", 2) == 0  ? ih_format(pool, "sensors.%s", name + 2)
                          : ih_same(name, "time_zero") ? "data.time_zero"
                                                       : ih_format(pool, "given.%s", name);
        const ih_problem *opened = test_case(
            path, ih_format(pool, "%s;%s=%.17g", data, key, values[moved]), IH_FOR_FITTING);
        double *x = ih_doubles_copy(pool, problem->nominal, problem->dimension);
        const double *wanted = predicted(opened, x);
        EXPECT_NEAR(miss(problem->readings, predicted(ih_problem_holding(problem, values, pool), x),
                         wanted),
                    0, 1e-9);
        EXPECT_NEAR(
            miss(problem->readings,
                 predicted(ih_problem_with_facts(problem, pool), followed_by(problem, x, values)),
                 wanted),
            0, 1e-9);
        EXPECT(miss(problem->readings, predicted(problem, x), wanted) > 0);
    }
}

TEST(a_row_of_sensors_follows_a_given)
{
    const char *row = "data.file=;data.at=10 20;data.simulated=yes;given.d=@;"
                      "sensors.T=d to 3*d count 3;sensors.U=d/2";
    expect_as_opened(with_value(slab(), row, "0.002 +- 1e-4"), (double[]){0.003},
                     with_value(slab(), row, "0.003"), 1e-10);
}

TEST(a_plain_place_on_a_face_stays_on_it)
{
    expect_as_opened(test_case(slab(), "model.thickness=0.01 +- 1%;sensors.T=0.01", IH_FOR_FITTING),
                     (double[]){0.009},
                     test_case(slab(), "model.thickness=0.009;sensors.T=0.009", IH_FOR_FITTING),
                     1e-10);
}

TEST(a_fact_whose_value_uses_another_moves_with_both)
{
    const ih_problem *problem = test_case(
        slab(), "given.L=0.01 +- 1%;model.thickness=L;sensors.T=L / 2 +- L / 50", IH_FOR_FITTING);
    EXPECT(problem->facts[1].value == 0.005 && problem->facts[1].sd == 0.0002);
    expect_as_opened(problem, (double[]){0.012, 0.0055},
                     test_case(slab(), "model.thickness=0.012;sensors.T=0.0065", IH_FOR_FITTING),
                     1e-10);
}

TEST(tolerances_are_read_in_each_form_and_kept_for_the_record)
{
    const ih_problem *problem =
        test_case(block(),
                  "given.u=2;given.q=-500 +- u%;given.exact=3 +- 0;model.flux=q;model.h=10±1;"
                  "sensors.T=0.01 +- 1e-4 0.004 0.01 ± 2 %;data.time_zero=1 +- u / 8",
                  IH_FOR_SOLVING);
    const ih_fact wanted[] = {{"q", "W/m2", NULL, -500, 10},
                              {"x.T", "m", NULL, 0.01, 1e-4},
                              {"z.T", "m", NULL, 0.01, 2e-4},
                              {"h", "W/(m2 K)", NULL, 10, 1},
                              {"time_zero", "s", NULL, 1, 0.25}};
    EXPECT(problem->fact_count == IH_LENGTH(wanted));
    for (size_t f = 0; f < IH_LENGTH(wanted); f++) {
        const ih_fact *fact = &problem->facts[f];
        EXPECT(ih_same(fact->name, wanted[f].name) && ih_same(fact->unit, wanted[f].unit));
        EXPECT(fact->value == wanted[f].value);
        EXPECT_NEAR(fact->sd, wanted[f].sd, 1e-15);
    }
    EXPECT(ih_same(ih_case_find(problem->source, "data", "time_zero")->formula, "1 +- u / 8"));
}

TEST(fitted_readings_keep_the_tolerances_of_the_columns_and_of_time_zero)
{
    const ih_problem *problem = test_case(
        slab(), "given.a=1e-3 +- 5%;model.front_flux=q;columns.q=P / a;data.time_zero=3 +- 1",
        IH_FOR_FITTING);
    const char *record = test_file("record.ini", ""),
               *readings = test_file("fitted-readings.csv", "");
    FILE *file = fopen(record, "w");
    EXPECT(file != NULL);
    fputs("; invheat = test\n", file);
    ih_case_write(problem->source, file);
    fclose(file);
    EXPECT((file = fopen(readings, "w")) != NULL);
    ih_problem_write_readings(problem, problem->observed, true, file);
    fclose(file);
    const ih_problem *again =
        test_case(record, ih_format(pool, "data.file=%s", readings), IH_FOR_FITTING);
    EXPECT(again->fact_count == 2 && again->layout.axis[0] == -3);
    expect_as_opened(
        again, (double[]){2e-3, 5},
        test_case(slab(), "model.front_flux=q;columns.q=P / 2e-3;data.time_zero=5", IH_FOR_FITTING),
        1e-10);
}

TEST(coordinates_follow_the_others_and_have_names_of_their_own)
{
    const ih_problem *problem =
        test_case(slab(),
                  "given.k=3 +- 0.5;given.R=2 +- 0.1;given.L=0.01 +- 1%;model.thickness=L;"
                  "model.front_flux=100*k*R;unknowns.sigma=loguniform 0.01 1",
                  IH_FOR_FITTING);
    const ih_problem *freed = ih_problem_with_facts(problem, pool);
    const char *const names[] = {"k", "sigma", "k_given", "R_given", "L"};
    EXPECT(problem->dimension == 2 && freed->dimension == 5 && freed->model_dimension == 1);
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        EXPECT(ih_same(freed->names[i], names[i]));
    EXPECT(freed->unknowns[2].role == IH_FACT && freed->nominal[2] == 3);
    const double x[] = {2, 0.1, 4, 2, 0.01};
    EXPECT_NEAR(ih_prior_log_density(&freed->prior, x) -
                    ih_prior_log_density(&freed->prior, freed->nominal),
                -2, 1e-12);
    ih_inputs inputs;
    EXPECT_OK(ih_problem_inputs(freed, (double[]){2, 0.1, 3, 2, 0.02}, &inputs, error));
    EXPECT(inputs.of[ih_keys_find(&freed->model->table, "thickness")].number == 0.02);
}

/* The sensor is on the far face, which moves with the thickness. Some points are refused. */
TEST_EACH(a_spare_remembers_nothing_of_the_points_before, 3)
{
    const char *const settings[] = {
        "given.L=0.01 +- 60%;model.thickness=L;sensors.T=0.01;model.front_flux=pulse 1000 0 L*1e3",
        ih_format(pool,
                  "given.c=1e6 +- 60%%;model.rho_cp=c;sensors.T=0.01;unknowns.thickness=normal "
                  "0.01 0.006;"
                  "data.file.2=%s;model.front_flux=P;instruments.lag=2 +- 1",
                  test_file("other.csv", "time_s,T,P\n0,20,1\n9,21,2\n")),
        "sensors.T=0.006;unknowns.thickness=normal 0.01 0.006"};
    const ih_problem *freed =
        ih_problem_with_facts(test_case(slab(), settings[_i], IH_FOR_FITTING), pool);
    ih_problem *spare = ih_problem_spare(freed, pool);
    ih_random random = test_random(_i);
    size_t refused = 0;
    for (int k = 0; k < 200; k++) {
        double *x = ih_doubles(pool, freed->dimension);
        for (size_t j = 0; j < freed->dimension; j++)
            x[j] = freed->nominal[j] * ih_random_between(&random, -0.2, 2);
        ih_derived found, wanted;
        ih_inputs inputs;
        const int status = ih_problem_check_and_derive(freed, x, spare, &found, pool, error);
        EXPECT(status == ih_problem_inputs(freed, x, &inputs, error));
        refused += status != IH_OK;
        if (status != IH_OK)
            continue;
        EXPECT_OK(ih_problem_derive(freed, x, 0, &wanted, pool, error));
        EXPECT(found.quantity_count == wanted.quantity_count && found.quantity_count > 0);
        for (size_t q = 0; q < found.quantity_count; q++)
            EXPECT(found.quantities[q].value == wanted.quantities[q].value);
    }
    EXPECT(refused > 10 && refused < 150);
}

TEST(nearby_points_and_finer_copies_follow_the_facts)
{
    const char *settings = "model.rho_cp=polynomial 1e6 1e4;instruments.lag=3;"
                           "model.front_flux=1000 +- 5%;data.time_zero=3 +- 1";
    const ih_problem *problem = test_case(slab(), settings, IH_FOR_FITTING),
                     *freed = ih_problem_with_facts(problem, pool);
    const double points[] = {2, 1000, 3, 2, 1000, 4, 2, 1000.001, 3};
    double readings[18];
    EXPECT_OK(ih_problem_predict_near(freed, 3, points, readings, error));
    for (size_t i = 0; i < 3; i++)
        EXPECT(miss(6, readings + 6 * i, predicted(freed, points + 3 * i)) < 1e-9);
    ih_problem *finer[2];
    EXPECT_OK(ih_problem_refine(freed, points + 3, &finer[0], pool, error));
    EXPECT_OK(ih_problem_refine(ih_problem_holding(problem, points + 4, pool), points, &finer[1],
                                pool, error));
    const double *wanted = predicted(
        test_case(slab(), ih_format(pool, "%s;data.time_zero=4", settings), IH_FOR_FITTING),
        points);
    EXPECT(miss(6, predicted(finer[0], points + 3), wanted) < 3e-5);
    EXPECT(miss(6, predicted(finer[1], points), wanted) < 3e-5);
    EXPECT(miss(6, readings, wanted) > 1e-3);
}

static const struct {
    const char *settings;
    double value;
    const char *words;
} senseless[] = {
    {"model.thickness=0.01 +- 1%", -0.01, "thickness must be positive"},
    {"sensors.T=0.004 +- 1%", 0.02, "outside the body"},
    {"given.t=9 +- 1;model.front_flux=pulse 1 0 t", -1, "duration must be positive"},
    {"given.a=1 +- 1;model.front_flux=1/a", 0, "front_flux is not finite"},
    {"given.a=1 +- 0.1;model.front_flux=q;columns.q=P/a", 0, "column q is not finite"},
    {"instruments.lag=1 +- 1", -1, "lag cannot be -1"},
};

TEST_EACH(values_that_make_no_sense_are_refused, IH_LENGTH(senseless))
{
    const ih_problem *problem = test_case(slab(), senseless[_i].settings, IH_FOR_FITTING),
                     *held = ih_problem_holding(problem, &senseless[_i].value, pool);
    const double x[] = {2, senseless[_i].value};
    double readings[6];
    EXPECT_REFUSAL(ih_problem_predict(held, x, readings, error), senseless[_i].words);
    EXPECT_REFUSAL(ih_problem_solve(held, readings, error), senseless[_i].words);
    EXPECT_REFUSAL(ih_problem_predict(ih_problem_with_facts(problem, pool), x, readings, error),
                   senseless[_i].words);
    EXPECT(miss(6, predicted(ih_problem_holding(held, &problem->facts->value, pool), x),
                predicted(problem, x)) < 1e-12);
}

static const char *const refused[][2] = {
    {"given.a=1 +- -2", "given.a=1 +- -2: the tolerance of a must be zero or positive"},
    {"sensors.T=0.004+-1e-4", "a blank on each side"},
    {"given.a=1 +-", "write a tolerance as"},
    {"given.a=1 +- 2 +- 3", "write a tolerance as"},
    {"given.a=1 +- b", "'b' is not under [given]"},
    {"sensors.T=0.004 +- wide", "cannot work out 'wide'"},
    {"sensors.T=0 to 0.01 +- 1e-4 count 3", "a row of sensors takes no tolerance"},
    {"model.front_flux=pulse 5 +- 1 0 9", "under [given], and write that name here"},
    {"model.refinement=1 +- 1", "refinement is exact"},
    {"inversion.k=1 +- 0.1", "[inversion] takes no tolerance"},
    {"noise.sigma=0.1 +- 0.01", "sigma under [noise] takes no tolerance"},
    {"data.window=0 50 +- 1", "window under [data] takes no tolerance"},
    {"instruments.lag=0 +- 1", "a lag of 0"},
    {"given.a=2 +- 1%;model.front_flux=q;columns.q=P / a + air",
     "tolerance of a cannot be carried"},
};

TEST_EACH(a_tolerance_that_cannot_count_is_refused, IH_LENGTH(refused))
{
    ih_problem problem;
    EXPECT_REFUSAL(test_try_case(&problem, slab(), refused[_i][0], IH_FOR_FITTING), refused[_i][1]);
}

static const char *const noted[][2] = {
    {"given.a=1 +- 0.1", "the tolerance of a has no effect"},
    {"model.k=2 +- 0.1", "the tolerance of k has no effect"},
    {"given.m=1 +- 1%;model.rho_cp=1e6*m;unknowns.rho_cp=normal model 2%",
     "the prior of rho_cp takes m as stated"},
    {"given.room=20 +- 1;model.back_temperature=room;unknowns.initial=normal room 1",
     "the prior of initial takes room as stated"},
    {"sensors.T=0.004 +- 1e-4;unknowns.x.T=normal model 1e-3", "the prior of x.T takes x.T as"},
    {"given.g=1 +- 1%;columns.T=air * g", "the column of T takes g as stated"},
    {"data.time_zero=0 +- 1%", "a percentage of 0"},
    {"columns.T=air +- 1", "no tolerance under [columns]"},
    {"given.a=5+-3", "'5+-3' is taken as arithmetic"},
};

TEST_EACH(a_tolerance_that_does_not_count_is_noted, IH_LENGTH(noted))
{
    const ih_problem *problem = test_case(slab(), noted[_i][0], IH_FOR_FITTING);
    size_t found = 0;
    for (size_t i = 0; i < problem->note_count; i++)
        found += strstr(problem->notes[i], noted[_i][1]) != NULL;
    EXPECT(found == 1);
}

TEST(a_sign_without_blanks_or_in_brackets_is_still_arithmetic)
{
    const ih_problem *problem =
        test_case(slab(), "given.a=9 +-3;given.b=a+-1;given.c=(b +- 1) * 2;model.initial=c+-a",
                  IH_FOR_SOLVING);
    EXPECT(problem->fact_count == 0 && ih_problem_number(problem, "initial") == 2);
}

/* A steady drop of q x / k measures x / k, so k is as uncertain as x and q together. */
TEST(design_counts_the_tolerances)
{
    const ih_problem *problem =
        test_case(slab(),
                  "data.file=;data.at=5000 6000;model.back_temperature=20;noise.sigma=1e-4;"
                  "model.front_flux=1000 +- 4%;sensors.T=0.004 +- 0.00018",
                  IH_FOR_DESIGNING);
    ih_design design;
    EXPECT_OK(ih_design_make(&design, problem, pool, error));
    EXPECT_NEAR(design.expected[0] / 2, hypot(0.04, 0.00018 / 0.006), 1e-4);
    EXPECT_NEAR(design.if_exact[0] / 2, 1e-4 / 3 / sqrt(2), 1e-7);
}
