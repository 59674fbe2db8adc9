/* What follows from a fit, against solving at every draw. */
#include "tests/support/cases.h"

#include "common/statistics.h"
#include "common/text.h"
#include "samplers/diagnostics/ranking.h"
#include "tool/fit/bands.h"
#include "tool/library/invheat.h"
#include "tool/results/findings_csv.h"
#include "tool/results/glyphs.h"
#include "tool/results/plots.h"

#include <string.h>

static const char starter[] = "data/examples/block.ini";

TEST(derived_quantities_are_their_formulas_draw_by_draw)
{
    ih_fit fit = test_fit(starter, "");
    ih_fit_explain(&fit, pool);
    const size_t k = ih_problem_unknown(fit.problem, "k")->first,
                 alpha = ih_problem_unknown(fit.problem, "alpha")->first;
    EXPECT(fit.findings.derived_count == 2);
    for (const ih_derived_estimate *q = fit.findings.derived; q < fit.findings.derived + 2; q++) {
        const double power = ih_same(q->name, "rho_cp") ? 1 : 0.5;
        for (size_t i = 0; i < ih_draws_count(&fit.draws); i += 97) {
            const double *x = ih_draws_point(&fit.draws, i);
            EXPECT_NEAR(q->draws[i] * pow(x[alpha], power) / x[k], 1, 1e-12);
        }
    }
}

/* Those of a fit with tolerances are found while its draws are moved. */
TEST_EACH(derived_quantities_follow_the_moved_draws, 2)
{
    ih_fit fit = test_fit("data/examples/experiments/flash.ini", _i ? "noise.faults=none" : "");
    EXPECT(fit.quantities != NULL);
    ih_fit_explain(&fit, pool);
    const size_t alpha = ih_problem_unknown(fit.problem, "alpha")->first;
    const ih_derived_estimate *rho_cp = fit.findings.derived;
    EXPECT(ih_same(rho_cp->name, "rho_cp"));
    for (size_t i = 0; i < ih_draws_count(&fit.draws); i++)
        EXPECT_NEAR(rho_cp->draws[i] * ih_draws_point(&fit.draws, i)[alpha], 6, 1e-12);
}

/* The first is Gaussian and takes few solves. The second is skewed, and is solved at 200 draws,
 * whose quantiles err by 0.19 sd. */
TEST_EACH(bands_agree_with_solving_at_many_draws, 2)
{
    enum { SOLVES = 1000 };
    const char *cases[] = {"noise.faults=none",
                           "noise.faults=none;unknowns.flux_scale=lognormal 0 0.5"};
    const ih_fit fit = test_fit(starter, cases[_i]);
    const size_t readings = fit.problem->readings;
    double *curves = ih_doubles(pool, SOLVES * readings), values[SOLVES], squares = 0;
    for (size_t i = 0; i < SOLVES; i++) {
        const double *x = ih_draws_point(&fit.draws, i * ih_draws_count(&fit.draws) / SOLVES);
        EXPECT_OK(ih_problem_predict(fit.problem, x, curves + i * readings, error));
    }
    for (size_t r = 0; r < readings; r++) {
        for (size_t i = 0; i < SOLVES; i++)
            values[i] = curves[i * readings + r];
        const ih_summary all = ih_describe(SOLVES, values);
        squares += pow((fit.predicted[r].low - all.low) / all.sd, 2) +
                   pow((fit.predicted[r].high - all.high) / all.sd, 2);
    }
    EXPECT_NEAR(sqrt(squares / (2 * (double)readings)), 0, _i ? 0.4 : 0.2);
}

TEST_EACH(the_bands_of_curves_are_their_means_and_quantiles, 5)
{
    enum { WIDTH = 70, STRIDE = 75 };
    const size_t count = (size_t[]){1, 2, 41, 161, IH_BAND_CURVES}[_i];
    ih_random random = test_random(_i);
    double *curves = ih_doubles(pool, count * STRIDE), values[IH_BAND_CURVES];
    ih_credible_band bands[WIDTH];
    ih_random_normals(&random, count * STRIDE, curves);
    ih_bands_of_curves(count, WIDTH, STRIDE, curves, bands);
    for (size_t r = 0; r < WIDTH; r++) {
        for (size_t i = 0; i < count; i++)
            values[i] = curves[i * STRIDE + r];
        EXPECT_NEAR(bands[r].mean, ih_mean(count, values), 1e-12);
        EXPECT_NEAR(bands[r].low, ih_quantile(count, values, 0.025), 1e-12);
        EXPECT_NEAR(bands[r].high, ih_quantile(count, values, 0.975), 1e-12);
    }
}

/* The quantiles are of 1,400 draws, and these of 1,000, so they differ by some 0.15 sd. */
TEST_EACH(the_axes_give_the_histories_of_a_fit_with_facts_and_faults, 4)
{
    enum { SOLVES = 1000 };
    const ih_fit fit =
        test_fit("data/examples/experiments/angstrom.ini",
                 ih_format(pool, "data.at=0 to 2000 step 20;sampler.seed=%d", 1 + _i));
    const size_t length = fit.problem->layout.rows;
    const ih_band_job job = {&fit, true, "", 1, length, IH_NEW(pool, ih_credible_band, length)};
    double *curves = ih_doubles(pool, SOLVES * length), values[SOLVES], squares = 0;
    EXPECT(fit.problem->fact_count > 0 && ih_bands_from_axes(&job));
    for (size_t i = 0; i < SOLVES; i++)
        EXPECT(ih_band_solve(&job, ih_spaced_draw(&fit, i, SOLVES), curves + i * length));
    for (size_t r = 0; r < length; r++) {
        for (size_t i = 0; i < SOLVES; i++)
            values[i] = curves[i * length + r];
        const ih_summary all = ih_describe(SOLVES, values);
        squares += pow((job.bands[r].low - all.low) / all.sd, 2) +
                   pow((job.bands[r].high - all.high) / all.sd, 2);
    }
    EXPECT_NEAR(sqrt(squares / (2 * (double)length)), 0, 0.4);
}

TEST(a_misfit_is_said_first_and_is_not_trusted)
{
    ih_fit fit = test_fit(starter, "");
    EXPECT_OK(ih_fit_verdict(&fit, error));
    fit.misfit = "the model does not describe the data";
    fit.outliers = (size_t[]){fit.problem->layout.sensors};
    fit.outlier_count = 1;
    EXPECT(ih_fit_verdict(&fit, error) == IH_UNTRUSTED && ih_same(error->message, fit.misfit));
    char text[4096] = "";
    FILE *file = fmemopen(text, sizeof text - 1, "w");
    ih_fit_print(&fit, file);
    ih_write_outliers(&fit, file);
    fclose(file);
    EXPECT(strstr(text, fit.misfit) && strstr(text, fit.misfit) < strchr(text, '\n'));
    EXPECT(strstr(text, ih_format(pool, "\n,,%s,%g,", fit.problem->sensors[0].name,
                                  fit.problem->layout.axis[1])));
}

/* Gaussian values, values with many ties, and a tail so long that bins are no use. */
TEST_EACH(rankings_ascend_and_hold_every_index, 3)
{
    enum { COUNT = 999 };
    ih_random random = ih_random_stream(3, IH_STREAM_SEARCH, 0, 0);
    double values[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        const double z = ih_random_normal(&random);
        values[i] = (double[]){z, round(20 * z), exp(9 * z)}[_i];
    }
    const size_t *order = ih_ranking(COUNT, values, pool);
    const size_t *folded = ih_ranking_folded(COUNT, values, order, 0.5, pool);
    size_t seen[COUNT] = {0};
    for (size_t i = 0; i < COUNT; i++) {
        EXPECT(seen[folded[i]]++ == 0);
        EXPECT(i == 0 || values[order[i - 1]] <= values[order[i]]);
        EXPECT(i == 0 || fabs(values[folded[i - 1]] - 0.5) <= fabs(values[folded[i]] - 0.5));
    }
}

TEST(only_text_that_can_be_drawn_reaches_the_plots)
{
    EXPECT(ih_same(ih_drawable("α\t\xFF°C\xE2\x82", true, pool), "α ?°C??"));
    /* U+DFFF0 is unassigned, so no font has it. */
    EXPECT(ih_same(ih_drawable("T\xF3\x9F\xBF\xB0", true, pool), "T[DFFF0]"));
    EXPECT(ih_same(ih_shortened("äöüabcdefg", 7, pool), "äöü…efg"));
    const char *shares = "ä 46 %, b 42 %, c 11 %";
    EXPECT(ih_same(ih_shortened_list(shares, 22, pool), shares));
    EXPECT(ih_same(ih_shortened_list(shares, 21, pool), "ä 46 %, b 42 %, …"));
    EXPECT(ih_same(ih_shortened_list(shares, 16, pool), "ä 46 %, …"));
    EXPECT(ih_same(ih_shortened_list("a_long_name 46 %, b 42 %", 11, pool), "a_lon… 46 %"));
}

/* Until the heat reaches the back, the face rises by 2 q sqrt(t / pi) over the effusivity. */
TEST(the_history_of_a_face_is_that_of_a_semi_infinite_body)
{
    invheat *fit = invheat_open("data/examples/layers.ini");
    EXPECT(invheat_run(fit) == INVHEAT_OK);
    EXPECT(ih_same(invheat_history_name(fit, 0), "front_temperature"));
    size_t rows = 0, count = 0;
    const double time = invheat_history(fit, "front_temperature", "time", &rows)[3];
    const double *effusivity = invheat_draws(fit, "effusivity", &count),
                 *initial = invheat_draws(fit, "initial", &count),
                 flux = 20 / (M_PI * 0.025 * 0.025);
    double *exact = ih_doubles(pool, count);
    for (size_t k = 0; k < count; k++)
        exact[k] = initial[k] + 2 * flux * sqrt(time / M_PI) / effusivity[k];
    const ih_summary wanted = ih_describe(count, exact);
    EXPECT_NEAR(invheat_history(fit, "front_temperature", "q2.5", &rows)[3], wanted.low,
                0.3 * wanted.sd);
    EXPECT_NEAR(invheat_history(fit, "front_temperature", "q97.5", &rows)[3], wanted.high,
                0.3 * wanted.sd);
    EXPECT(rows == 181 && !invheat_history(fit, "front", "mean", &rows) && rows == 0);
    invheat_free(fit);
}
