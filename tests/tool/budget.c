/* The budget against closed forms. */
#include "tests/support/cases.h"

#include "common/text.h"
#include "tool/library/invheat.h"

#include <stdlib.h>
#include <string.h>

enum { DRAWS = 20000 };

static const char starter[] = "data/examples/block.ini";

/* One datum reads y + 2 a - 3 b with sd 0.5; y has a flat prior, a and b Gaussian ones with sds of
 * 0.4 and 0.2. A second datum reads a with sd 0.3, and so takes over part of a's prior's work. */
TEST(a_partly_informed_input_shares_its_part_with_the_noise)
{
    ih_random random = ih_random_stream(7, IH_STREAM_SEARCH, 0, 0);
    double *a = ih_doubles(pool, DRAWS), *b = ih_doubles(pool, DRAWS), *y = ih_doubles(pool, DRAWS);
    const double weight = 0.09 / (0.09 + 0.16); /* of the prior's mean in a's estimate */
    for (size_t k = 0; k < DRAWS; k++) {
        a[k] = 0.4 * sqrt(weight) * ih_random_normal(&random);
        b[k] = 0.2 * ih_random_normal(&random);
        y[k] = -2 * a[k] + 3 * b[k] + 0.5 * ih_random_normal(&random);
    }
    const ih_budget_input inputs[] = {{"a", "", a, 0, 0.4}, {"b", "", b, 0, 0.2}};
    const ih_budget budget = ih_budget_make(2, inputs, DRAWS, DRAWS, pool);
    const ih_budget_term *terms = ih_budget_split(&budget, y, pool);
    const double parts[] = {2 * weight * 0.4, 3 * 0.2, hypot(0.5, 2 * (1 - weight) * 0.3)};
    const double variance = 4 * 0.16 * weight + 0.36 + 0.25;
    EXPECT_NEAR(terms[0].sensitivity, -2 * weight, 0.04);
    EXPECT_NEAR(terms[1].sensitivity, 3, 0.1);
    for (size_t j = 0; j < 3; j++) {
        EXPECT_NEAR(terms[j].contribution, parts[j], 0.02);
        EXPECT_NEAR(terms[j].share, parts[j] * parts[j] / variance, 0.015);
    }
    EXPECT_NEAR(terms[0].share + terms[1].share + terms[2].share, 1, 1e-12);
}

TEST_EACH(the_curvature_of_a_power_law_does_not_pass_for_noise, 5)
{
    enum { FEW = 1000 };
    ih_random random = ih_random_stream((uint64_t)_i, IH_STREAM_SEARCH, 0, 0);
    double *length = ih_doubles(pool, FEW), *alpha = ih_doubles(pool, FEW);
    for (size_t k = 0; k < FEW; k++) {
        length[k] = 2 + 0.1 * ih_random_normal(&random);
        alpha[k] = length[k] * length[k] * (1 + 0.001 * ih_random_normal(&random));
    }
    const ih_budget_input input = {"length", "m", length, 2, 0.1};
    const ih_budget budget = ih_budget_make(1, &input, FEW, FEW, pool);
    const ih_budget_term *terms = ih_budget_split(&budget, alpha, pool);
    EXPECT_NEAR(terms[0].sensitivity, 4, 0.05);
    EXPECT_NEAR(terms[1].contribution, 0.004, 0.0005);
}

static const ih_budget_term *terms_of(const ih_fit *fit, const char *name)
{
    size_t line = 0;
    while (line < fit->findings.line_count && !ih_same(fit->findings.lines[line].name, name))
        line++;
    EXPECT(line < fit->findings.line_count);
    return fit->findings.lines[line].terms;
}

/* The readings give only flux / k, so k follows the gauge exactly, and alpha not at all. */
TEST(a_stated_calibration_goes_into_k_and_earns_no_warning)
{
    ih_fit fit = test_fit(starter, "unknowns.flux_scale=normal 1 0.03");
    ih_fit_explain(&fit, pool);
    EXPECT(fit.warning_count == 0 && fit.findings.budget.input_count == 2);
    const double k = test_summary(&fit, "k").mean;
    EXPECT_NEAR(terms_of(&fit, "k")[0].sensitivity, k, 0.1 * k);
    EXPECT(terms_of(&fit, "k")[0].share > 0.9 && terms_of(&fit, "alpha")[0].share < 0.02);
    EXPECT(terms_of(&fit, "rho_cp")[0].share > 0.9);
}

TEST(only_the_combination_that_is_determined_is_named)
{
    const ih_fit fit = test_fit(starter, "unknowns.flux_scale=lognormal 0 1");
    EXPECT(fit.warning_count == 1 && strstr(fit.warnings[0], "determine only k/flux_scale = "));
    const double k = ih_problem_number(fit.problem, "k");
    EXPECT_NEAR(strtod(strchr(fit.warnings[0], '=') + 1, NULL), k, 0.03 * k);
}

TEST(the_library_gives_derived_quantities_and_their_budget)
{
    invheat *fit = invheat_open(starter);
    invheat_set(fit, "unknowns.flux_scale=normal 1 0.03");
    EXPECT(!invheat_derived(fit, 0) && invheat_run(fit) == INVHEAT_OK);
    EXPECT(ih_same(invheat_derived(fit, 0), "rho_cp") && !invheat_derived(fit, 2));
    EXPECT(ih_same(invheat_input(fit, 1), "discrepancy"));
    EXPECT(ih_same(invheat_input(fit, 2), "noise") && !invheat_input(fit, 3));
    size_t count = 0;
    const double *draws = invheat_draws(fit, "rho_cp", &count);
    const double mean = invheat_summary(fit, "rho_cp", "mean");
    EXPECT_NEAR(ih_mean(count, draws), mean, 1e-9 * mean);
    EXPECT_NEAR(invheat_budget(fit, "rho_cp", "flux_scale", "contribution"), 0.03 * mean,
                0.003 * mean);
    EXPECT(isnan(invheat_budget(fit, "rho_cp", "thickness", "percent")));
    invheat_free(fit);
}

/* The face of a thick body knows only its effusivity. */
TEST(a_ridge_between_the_priors_bounds_is_no_reason_to_widen_them)
{
    const ih_fit fit = test_fit("data/examples/layers.ini",
                                "sensors.T2=;sensors.T1=0;model.thickness=1;unknowns.back_h=;"
                                "unknowns.k=loguniform 1 100");
    EXPECT(fit.warning_count == 1 && strstr(fit.warnings[0], "determine only k*rho_cp = "));
    EXPECT_NEAR(strtod(strchr(fit.warnings[0], '=') + 1, NULL) / (15 * 3.9e6), 1, 0.01);
}
