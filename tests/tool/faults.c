/* Whole fits of simulated logs with faults that they are not told of. */
#include "tests/support/cases.h"

#include "common/text.h"
#include "tool/faults/weighing.h"

#include <stdlib.h>
#include <string.h>

static const char block[] = "data/examples/block.ini";

static bool has_found(const ih_fit *fit, const char *words)
{
    for (size_t i = 0; i < fit->found_count; i++)
        if (strstr(fit->found[i], words))
            return true;
    return false;
}

/* The size that follows those words in a sentence. */
static ih_summary found_size(const ih_fit *fit, const char *words)
{
    EXPECT(fit->found_count > 0 && strstr(fit->found[0], words));
    char *rest = NULL;
    const double mean = strtod(strstr(fit->found[0], words) + strlen(words), &rest);
    return (ih_summary){.mean = mean, .sd = strtod(rest + strlen(" +-"), NULL)};
}

static ih_fit fit_file(const char *name, const char *settings)
{
    return test_fit(ih_format(pool, "tests/data/faults/%s.ini", name), settings);
}

static const struct {
    const char *name, *settings, *variable;
    double truth, widest; /* the sd, as a share of the truth */
    const char *words;
} logs[] = {
    {"flash-lag", "", "alpha", 2e-6, 0.06, "the readings lag by"},
    {"rod-averaged", "", "k", 220, 0.03, "the logger averages over"},
    {"cooling-drift", "", "outer_h", 5.165, 0.1, NULL},
    {"angstrom-spacing", "given.spacing=0.00663072736 +- 0.0004", "alpha", 1.118e-7, 0.2, NULL},
    {"angstrom-coarse", "", "alpha", 9.053e-5, 0.03, NULL},
    {"angstrom-false-outliers", "", "alpha", 1.118e-7, 0.2, NULL},
    {"angstrom-false-outliers", "data.joined=curves", "alpha", 1.118e-7, 0.2, NULL},
    {"released-fahrenheit", "", "k", 49, 0.01, NULL},
};

TEST_EACH(a_faulty_log_gives_the_truth_within_its_error_bar, IH_LENGTH(logs))
{
    const ih_fit fit = fit_file(logs[_i].name, logs[_i].settings);
    const ih_summary found = test_summary(&fit, logs[_i].variable);
    EXPECT(!fit.misfit && !fit.distrust && fit.outlier_count == 0);
    EXPECT_NEAR(found.mean, logs[_i].truth, 2.5 * found.sd);
    EXPECT(found.sd < logs[_i].widest * logs[_i].truth);
    EXPECT(!logs[_i].words || has_found(&fit, logs[_i].words));
}

TEST(a_band_holds_a_pulse_that_is_narrower_than_the_nodes)
{
    const ih_fit fit = fit_file("flux-pulse", "");
    const ih_unknown *flux = ih_problem_unknown(fit.problem, "front_flux");
    double held = 0;
    for (size_t k = 0; k < flux->count; k++) {
        const ih_summary *node = &fit.summaries[1 + flux->first + k];
        const double truth = 1.354e6 * exp(-pow((flux->nodes[k] - 8.389) / 0.0794, 2) / 2);
        held += node->low <= truth && truth <= node->high;
    }
    EXPECT(held >= 0.85 * (double)flux->count && has_found(&fit, "are too far apart"));
}

TEST(taking_a_fault_off_leaves_white_noise_white)
{
    const ih_fit fit =
        test_fit("tests/bench/cases/long-flux.ini",
                 "data.at=0 to 162.5 count 1000;unknowns.front_flux.nodes=15;sampler.draws=200");
    EXPECT(has_found(&fit, "are too far apart") && !fit.posterior->forward.slow);
}

static const char linear_history[] = "model.k=15;data.at=0 to 162.5 count 1000";

/* Beside the noise, a node has only the bulge of the curve between the nodes to allow for. Over an
 * interval its mean is a twelfth of the sine's second difference. Two sensors at one depth read one
 * signal, and two histories take up two. The last has no fault to weigh at all. */
TEST_EACH(a_wander_that_histories_can_take_up_does_not_widen_them, 5)
{
    static const char *const settings[] = {
        "model.k=polynomial 15 0.02;data.at=0 to 162.5 count 6500", "", "sensors.T2=0.003",
        ("sensors.T2=0.017;model.back_flux=0;unknowns.back_flux=smooth auto;"
         "unknowns.back_flux.nodes=20"),
        "unknowns.front_flux=normal 1e5 1e5;unknowns.front_flux.nodes=2;model.front_flux=1e5"};
    const char *name = "tests/bench/cases/long-flux.ini",
               *both = ih_format(pool, "%s;%s", linear_history, settings[_i]);
    const ih_fit fit = test_fit(name, both),
                 plain = test_fit(name, ih_format(pool, "%s;noise.faults=none", both));
    const ih_unknown *flux = ih_problem_unknown(fit.problem, "front_flux");
    EXPECT(fit.weighing && !fit.misfit && !fit.distrust);
    const size_t ends = flux->count > 2; /* an end node has no second difference */
    const double omega = 2 * M_PI / 120, spacing = ends ? flux->nodes[1] - flux->nodes[0] : 0;
    for (size_t k = ends; k + ends < flux->count; k++) {
        const double sd = fit.summaries[1 + flux->first + k].sd,
                     of_noise = plain.summaries[1 + flux->first + k].sd,
                     bulge = 1e5 * sin(omega * flux->nodes[k]) * pow(omega * spacing, 2) / 12;
        EXPECT(sd > 0.9 * of_noise && sd < 1.1 * hypot(of_noise, bulge));
    }
}

static const char *simulated_log(const char *name, const char *settings, uint64_t seed)
{
    ih_problem *source = test_case(name, settings, IH_FOR_SIMULATING);
    double *readings = ih_doubles(pool, source->readings);
    EXPECT_OK(ih_problem_solve(source, readings, error));
    ih_problem_add_noise(source, seed, 0, readings);
    const char *path = test_file("log.csv", "");
    FILE *file = fopen(path, "w");
    ih_problem_write_readings(source, readings, false, file);
    fclose(file);
    return path;
}

TEST(a_second_depth_tells_a_drift_from_the_history)
{
    const char *name = "tests/bench/cases/long-flux.ini",
               *both = ih_format(pool, "%s;sensors.T2=0.015", linear_history),
               *path = simulated_log(name, ih_format(pool, "%s;instruments.drift=0.02", both), 1);
    const ih_fit fit = test_fit(name, ih_format(pool, "%s;data.file=%s", both, path));
    const ih_summary size = found_size(&fit, "the readings drift by ");
    EXPECT_NEAR(size.mean, 0.02 * 162.5, 4 * size.sd);
}

/* Fits the block's case to a log of it with other settings, which may make its clock late. */
static ih_fit fit_simulated(const char *shared, const char *hidden, double late, uint64_t seed,
                            const char *fitted)
{
    const char *path = simulated_log(block, ih_format(pool, "%s;%s", shared, hidden), seed);
    return test_fit(block, ih_format(pool, "%s;data.file=%s;data.time_zero=%g;%s", shared, path,
                                     -late, fitted));
}

/* The model misses by 60 K or more, of which the named faults leave a few. A noise that took in
 * more of the misfit would count it twice, since the excess multiplies it. */
TEST(the_coarsened_noise_starts_from_what_the_named_faults_leave)
{
    const char *name = "data/examples/experiments/radiant.ini";
    const char *path = simulated_log(name, "model.k=polynomial 0.03 0 3e-7;noise.sigma=0.1", 1);
    const ih_fit fit = test_fit(
        name,
        ih_format(pool, "data.file=%s;model.k=0.06;unknowns.k.nodes=;unknowns.k.range=", path));
    EXPECT(fit.misfit && fit.excess > 1 && test_summary(&fit, "sigma").mean < 6);
}

static void expect_the_blocks_properties(const ih_fit *fit)
{
    const ih_summary k = test_summary(fit, "k"), alpha = test_summary(fit, "alpha");
    EXPECT(!fit->misfit && !fit->distrust && k.sd < 0.05 * 49);
    EXPECT_NEAR(k.mean, 49, 4 * k.sd);
    EXPECT_NEAR(alpha.mean, 1.2e-5, 4 * alpha.sd);
}

TEST_EACH(any_lag_is_found_with_its_size, 6)
{
    ih_random random = test_random(_i);
    const double lag = 0.5 * pow(8, ih_random_uniform(&random));
    const ih_fit fit =
        fit_simulated("noise.sigma=0.005", ih_format(pool, "instruments.lag=%g", lag), 0,
                      ih_random_bits(&random), "");
    const ih_summary size = found_size(&fit, "the readings lag by ");
    EXPECT_NEAR(size.mean, lag, 4 * size.sd);
    expect_the_blocks_properties(&fit);
}

TEST_EACH(a_start_that_is_off_is_found_with_its_sign, 2)
{
    const ih_fit fit = fit_simulated("noise.sigma=0.005", "", _i ? -1.5 : 1.5, 1, "");
    const ih_summary size = found_size(&fit, _i ? "are early by " : "are late by ");
    EXPECT_NEAR(size.mean, 1.5, 4 * size.sd);
    expect_the_blocks_properties(&fit);
}

#define FOUR_SENSORS "sensors.T3=0.025 0 0.01;sensors.T4=0.025 0 0.03"

TEST(a_sensor_that_disagrees_is_named)
{
    const ih_fit fit = fit_simulated(FOUR_SENSORS, "instruments.offset.T3=0.3", 0, 1, "");
    const ih_summary size = found_size(&fit, "T3 disagrees with the others: it is offset by ");
    EXPECT_NEAR(size.mean, 0.3, 4 * size.sd);
    expect_the_blocks_properties(&fit);
}

TEST(the_weights_in_the_window_are_those_of_each_explanation_alone)
{
    const ih_weighing *weighing =
        fit_simulated(FOUR_SENSORS, "instruments.lag=1", 0, 1, "").weighing;
    const ih_window *window = &weighing->window;
    ih_explanation alone = ih_explanation_make(&weighing->catalogue, pool);
    double highest = 0;
    EXPECT(window->count > 100);
    for (size_t k = 0; k < window->count; k++) {
        const ih_smoothing smoothing = ih_smoothing_of(&weighing->catalogue, window->levels[k]);
        ih_explain(&alone, &weighing->reductions[smoothing], window->levels[k]);
        highest = k ? highest : alone.log_weight;
        EXPECT_NEAR(window->chances[k] / window->chances[0], exp(alone.log_weight - highest), 1e-9);
    }
}

TEST(a_fault_that_the_case_frees_is_left_to_its_prior)
{
    const ih_fit fit = fit_simulated(FOUR_SENSORS, "instruments.offset.T3=0.3", 0, 1,
                                     "unknowns.offset.T3=normal 0 1");
    EXPECT(fit.found_count == 0 && test_summary(&fit, "offset_T3").sd < 0.02);
}

TEST_EACH(a_faultless_log_raises_no_alarm, 10)
{
    const ih_fit fit = fit_simulated("noise.sigma=0.02", "", 0, 1 + (uint64_t)_i, "");
    EXPECT(fit.found_count == 0 && fit.warning_count == 0);
    expect_the_blocks_properties(&fit);
}

TEST(a_discrepancy_without_a_name_is_reported_and_has_its_line_of_the_budget)
{
    ih_fit fit = fit_simulated("noise.sigma=0.005", "model.h=30", 0, 1, "");
    ih_fit_explain(&fit, pool);
    EXPECT(has_found(&fit, "a discrepancy of") && fit.findings.budget.input_count == 1);
    EXPECT(fit.findings.lines[1].terms[0].share > 0.9);
    EXPECT_NEAR(test_summary(&fit, "k").mean, 49, 3 * test_summary(&fit, "k").sd);
}

TEST(a_wrong_model_is_not_trusted)
{
    const ih_fit fit = fit_simulated("noise.sigma=0.02", "model.flux_until=20", 0, 1, "");
    EXPECT(fit.misfit && strstr(fit.misfit, "does not describe the data"));
}

static const struct {
    const char *name, *settings;
} parts[] = {{"first half", "data.window=-5 27.5"},
             {"second half", "data.window=28 60"},
             {"without T2", "sensors.T2="}};

/* The linearisation errs by a small share of an sd here, and 4000 draws by 0.02 of one. */
TEST_EACH(a_check_is_the_fit_of_that_part_of_the_log, IH_LENGTH(parts))
{
    const char *known = "noise.sigma=0.02;unknowns.sigma=;unknowns.initial=";
    const ih_fit whole = fit_simulated(known, "", 0, 1, "");
    const ih_fit part =
        test_fit(block, ih_format(pool, "%s;data.file=%s;noise.model=white;%s", known,
                                  whole.problem->runs->path, parts[_i].settings));
    const ih_summary wanted = test_summary(&part, "k");
    const ih_fit_check *check = whole.checks;
    for (; check < whole.checks + whole.check_count; check++)
        if (ih_same(check->name, parts[_i].name) && check->coordinate == 1)
            break;
    EXPECT(check < whole.checks + whole.check_count && part.check_count == 0);
    EXPECT_NEAR(check->estimate, wanted.median, 0.3 * wanted.sd);
    EXPECT_NEAR(check->high - check->low, wanted.high - wanted.low, 0.3 * wanted.sd);
}

/* The same normal as a prior is sampled directly, and the model rules out a third of it. */
TEST(a_tolerance_is_cut_off_where_the_model_has_no_answer)
{
    const char *
        name = "data/examples/experiments/flash.ini",
       *wrong = "model.radiation_h=300;inversion.radiation_h=0;noise.model=white;noise.sigma=0.002";
    const ih_fit as_fact = test_fit(
                     name, ih_format(pool, "%s;model.source_capacity=0.001 +- 0.002", wrong)),
                 as_prior = test_fit(
                     name,
                     ih_format(pool, "%s;unknowns.source_capacity=normal 0.001 0.002", wrong));
    const ih_summary found = test_summary(&as_fact, "source_capacity"),
                     wanted = test_summary(&as_prior, "source_capacity");
    EXPECT_NEAR(found.mean, wanted.mean,
                4 * wanted.sd * sqrt(1 / found.ess_bulk + 1 / wanted.ess_bulk));
}

/* A lag that is not there asks for a foil of negative heat capacity. The readings say nothing of
 * the radius, since k and rho_cp take up any change in it. */
TEST(a_fact_that_is_pulled_past_its_bound_leaves_the_others_their_tolerances)
{
    const ih_fit fit = test_fit("data/examples/experiments/hot-disk.ini",
                                "noise.model=white;unknowns.lag=normal 0.15 0.001");
    const ih_summary radius = test_summary(&fit, "radius");
    EXPECT_NEAR(radius.sd / (0.005 * 0.006403), 1, 4 / sqrt(2 * radius.ess_bulk));
    EXPECT(test_summary(&fit, "foil").low >= 0);
}

/* The readings only bound the resistance, whose draws span decades. The reference samples the same
 * normal as a prior. The move knows nothing of the resistance's own prior, and errs on the wide
 * side; moving the logarithm would give five to ten times the limit. */
TEST_EACH(a_tolerance_moves_the_bound_of_an_unknown_and_does_not_multiply_it, 3)
{
    const char *name = "data/examples/experiments/hot-disk.ini",
               *exact = ih_format(pool,
                                  "sampler.seed=%d;noise.model=white;noise.sigma=0.01;"
                                  "data.time_zero=0;given.radius=0.006403;given.foil=50;"
                                  "model.source_resistance=0.001;model.source_capacity=0.05",
                                  _i + 1);
    const ih_fit as_fact = test_fit(name, ih_format(pool, "%s +- 0.015", exact)),
                 as_prior = test_fit(
                     name, ih_format(pool, "%s;unknowns.source_capacity=normal 0.05 0.015", exact));
    EXPECT_NEAR(test_summary(&as_fact, "source_resistance").high /
                    test_summary(&as_prior, "source_resistance").high,
                1.2, 0.35);
}

/* With the needle's heat capacity exact, the readings give the contact to a tenth. Its tolerance
 * moves the contact by more than itself; moving the logarithm would give two to ten times the
 * limit. */
TEST_EACH(a_tolerance_that_outweighs_an_unknown_does_not_multiply_it, 4)
{
    const char *name = "data/examples/experiments/needle.ini",
               *exact =
                   ih_format(pool,
                             "sampler.seed=%d;model.contact_2=%g;noise.model=white;model.k_2=0.04;"
                             "given.diameter=0.0016;given.sample=0.1;data.time_zero=0;"
                             "unknowns.rho_cp_2=;unknowns.source_scale=",
                             1 + _i / 2, _i % 2 ? 5e-5 : 1e-5);
    const ih_fit as_fact = test_fit(
                     name, ih_format(pool, "%s;unknowns.rho_cp=;model.rho_cp=3e6 +- 1%%", exact)),
                 as_prior =
                     test_fit(name, ih_format(pool, "%s;unknowns.rho_cp=normal model 1%%", exact));
    EXPECT_NEAR(test_summary(&as_fact, "contact_2").high /
                    test_summary(&as_prior, "contact_2").high,
                1.2, 0.35);
}
