/* Residuals in the reading's unit, from made-up fits. */
#include "tool/results/residual_sizes.h"

#include "common/text.h"
#include "tests/support/cases.h"

static const char wall[] = "[model]\nname = layers\nthickness = 1\nk = 1\nrho_cp = 1e6\n"
                           "initial = 20\n[sensors]\nT1 = 0.1\nT2 = 0.2\nq = flux 0.3\n"
                           "[data]\nat = 1 2 3\n";

/* Every prediction is 20, and the readings of sensor s miss it by s + 1 times 0.1, -0.7 and 0.5. */
static ih_fit made_up(const char *keys, double **readings)
{
    const ih_problem *problem = test_case(test_file("case.ini", wall), keys, IH_FOR_SOLVING);
    const size_t sensors = problem->layout.sensors;
    double *observed = ih_doubles(pool, problem->readings);
    ih_credible_band *predicted = IH_NEW(pool, ih_credible_band, problem->readings);
    for (size_t i = 0; i < problem->readings; i++) {
        predicted[i].mean = 20;
        observed[i] = 20 + (double)(i % sensors + 1) * (double[]){0.1, -0.7, 0.5}[i / sensors];
    }
    if (readings)
        *readings = observed;
    return (ih_fit){problem, .observed = observed, .predicted = predicted};
}

static void expect_sentence(const ih_fit *fit, const char *sizes)
{
    ck_assert_str_eq(ih_residuals_sentence(fit, pool),
                     ih_format(pool, "Residuals (rms): %s", sizes));
}

static const struct {
    const char *keys, *sizes;
} sentences[] = {
    {"", "T1 0.50 K, T2 1.0 K, q 1.5 W/m2"},
    {"data.unit=F", "T1 0.50 K, T2 1.0 K, q 1.5 W/m2"},
    {"data.unit=none;data.unit.T2=C", "T1 0.50, T2 1.0 K, q 1.5"},
    {"columns.T1=CH1;data.unit.CH1=none", "T1 0.50, T2 1.0 K, q 1.5 W/m2"},
    {"sensors.A=0.4;sensors.B=0.5;sensors.C=0.6;sensors.D=0.7",
     "6 sensors, from 0.50 K (T1) to 3.5 K (D); q 1.5 W/m2"},
};

TEST_EACH(each_sensor_has_its_rms_in_its_own_unit, IH_LENGTH(sentences))
{
    const ih_fit fit = made_up(sentences[_i].keys, NULL);
    expect_sentence(&fit, sentences[_i].sizes);
}

TEST(missing_readings_and_outliers_are_left_out)
{
    double *readings = NULL;
    ih_fit fit = made_up("", &readings);
    readings[0] = 1000;
    readings[3] = readings[1] = readings[4] = readings[7] = NAN;
    readings[2] = readings[5] = readings[8] = 20 + 1234;
    fit.outliers = (size_t[]){0};
    fit.outlier_count = 1;
    expect_sentence(&fit, "T1 0.50 K, q 1200 W/m2");
}

TEST(readings_that_are_no_temperatures_have_no_unit)
{
    const ih_problem *problem =
        test_case("papers/inlet-profile/cases/step-tv.ini", "", IH_FOR_SOLVING);
    EXPECT(ih_same(ih_residual_unit(problem, 0), ""));
}
