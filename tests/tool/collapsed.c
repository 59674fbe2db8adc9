/* The collapsed sampler and the linear ones' new paths, against closed forms and other samplers. */
#include "common/statistics.h"
#include "samplers/posterior/gaussian.h"
#include "samplers/search/gauss_newton.h"
#include "tests/support/cases.h"

#include <string.h>

#define CASES "study/calibration/cases/"
#define NEEDLE "data/examples/experiments/needle.ini"
#define FLUX_HISTORY "data/examples/flux-history/flux-history.ini"

static void expect_alike(const ih_fit *fit, const ih_fit *other)
{
    EXPECT(!fit->distrust);
    for (size_t j = 1; j <= fit->problem->dimension; j++) {
        const ih_summary *a = &fit->summaries[j], *b = &other->summaries[j];
        EXPECT(b->ess_bulk > 100);
        EXPECT_NEAR(a->mean, b->mean, 4.5 * hypot(a->mcse_mean, b->mcse_mean));
        /* By the share that it holds, whose error is known however long the tails are. */
        const size_t count = ih_draws_count(&other->draws);
        const double *values = ih_draws_column(&other->draws, j, pool);
        double held = 0;
        for (size_t k = 0; k < count; k++)
            held += (a->low <= values[k] && values[k] <= a->high) / (double)count;
        EXPECT_NEAR(held, 0.95, 4 * sqrt(0.95 * 0.05 * (1 / a->ess_tail + 1 / b->ess_tail)));
    }
}

TEST_EACH(offsets_and_drifts_integrate_out_as_in_the_closed_form, 2)
{
    const ih_fit fit = test_fit(
        CASES "honest.ini",
        ih_format(pool,
                  "unknowns.k=;unknowns.alpha=;unknowns.sigma=;unknowns.initial=normal 20 0.01;"
                  "unknowns.flux=normal 1e4 1e3;unknowns.offset=normal 0 0.005;"
                  "unknowns.drift=normal 0 1e-3;sampler.chains=4;sampler.method=collapsed;%s",
                  _i ? "noise.slow_sigma=0.03;noise.slow_time=4" : ""));
    ih_gaussian exact;
    EXPECT_OK(ih_gaussian_posterior(&exact, &fit.posterior->target, pool, error));
    EXPECT(fit.sampler == &ih_collapsed && exact.n == 6);
    for (size_t j = 0; j < exact.n; j++) {
        EXPECT_NEAR(fit.summaries[1 + j].mean, exact.mean[j], 4 * exact.sd[j] / sqrt(2000));
        EXPECT_NEAR(fit.summaries[1 + j].sd / exact.sd[j], 1, 4 / sqrt(4000));
    }
}

static const struct {
    const char *path, *settings, *other;
} pairs[] = {
    {CASES "few-rows.ini", "noise.faults=none", "adaptive;sampler.thin=4"},
    {CASES "few-rows.ini",
     "model.h=20;unknowns.h=loguniform 1 300;unknowns.offset=;unknowns.size.y=;unknowns.initial=;"
     "noise.faults=none",
     "adaptive;sampler.thin=4"},
    {CASES "slow-noise.ini", "noise.slow_sigma=0.04;noise.slow_time=3",
     "adaptive;sampler.thin=3;sampler.warmup=4000"},
    {CASES "slow-gibbs.ini",
     "model.flux=2000;noise.slow_sigma=0.04;noise.slow_time=3;sampler.thin=3",
     "adaptive;sampler.thin=8"},
    {FLUX_HISTORY, "unknowns.flux.nodes=20;unknowns.initial=uniform 0 50;noise.model=white",
     "gibbs"},
};

TEST_EACH(a_shortcut_agrees_with_a_plain_sampler, IH_LENGTH(pairs))
{
    const ih_fit fit = test_fit(pairs[_i].path, pairs[_i].settings),
                 other = test_fit(pairs[_i].path,
                                  ih_format(pool, "%s;sampler.emulator=no;sampler.method=%s",
                                            pairs[_i].settings, pairs[_i].other));
    EXPECT(fit.sampler != other.sampler);
    expect_alike(&fit, &other);
}

/* Nothing is tuned here, and the search must still go all the way. */
TEST(a_nonlinear_function_with_a_known_weight_is_found_from_afar)
{
    const ih_fit fit =
        test_fit("tests/data/layers/sphere.ini",
                 "data.simulated=yes;noise.sigma=0.05;inversion.outer_h=100;"
                 "unknowns.outer_h=loguniform 10 1e5 * smooth 100;unknowns.outer_h.nodes=3;"
                 "unknowns.outer_h.range=5 60;sampler.start=100");
    EXPECT(fit.sampler == &ih_collapsed && !fit.distrust && fit.note_count == 0);
    EXPECT_NEAR(fit.mean[1], 1500, 4 * fit.summaries[2].sd);
}

/* Ten sds past the bound, the likelihood falls as an exponential. */
TEST(a_posterior_that_is_pressed_on_a_bound_is_sampled)
{
    const char *white = "noise.model=white;unknowns.sigma=;sampler.chains=4;sampler.thin=";
    const ih_summary open = test_fit(CASES "honest.ini", white).summaries[1];
    const ih_fit fit =
        test_fit(CASES "honest.ini", ih_format(pool, "%s;unknowns.k=loguniform 10 %.6f", white,
                                               open.mean - 10 * open.sd));
    EXPECT(fit.sampler == &ih_collapsed && !fit.distrust);
    EXPECT_NEAR(fit.summaries[1].sd / open.sd, 0.1, 0.025);
}

TEST(runs_that_vary_leave_their_start_together)
{
    const char *flash = "data/examples/experiments/flash.ini";
    const ih_fit fit = test_fit(flash, "data.file.1=data/examples/flash/simulated-shot.txt;"
                                       "data.file.2=data/examples/flash/simulated-shot.txt;"
                                       "given.thickness=0.002034;given.diameter=1;"
                                       "given.duration=0.0018;unknowns.alpha.runs=vary;"
                                       "data.time_zero=0;noise.faults=none");
    EXPECT(fit.sampler == &ih_collapsed && !fit.misfit && !fit.distrust);
    EXPECT_NEAR(test_summary(&fit, "alpha").median, 4e-5, 0.02 * 4e-5);
}

/* A simulated shot of 52 rows. Chains from the prior settle far from the best fit, at a large h and
 * gain. With the second seed, no surrogate serves. */
TEST_EACH(a_short_flash_shot_gives_its_diffusivity_by_any_route, 4)
{
    const ih_fit fit = test_fit(
        "data/examples/experiments/flash.ini",
        ih_format(pool,
                  "data.file=tests/data/simulated-short-flash.csv;given.duration=0.001;"
                  "given.thickness=0.0013040984128275695;given.diameter=0.02214761770337298;"
                  "given.spot=0.012171748517578684;sampler.seed=%d",
                  1 + _i));
    const ih_summary alpha = test_summary(&fit, "alpha");
    EXPECT(!fit.misfit && !fit.distrust);
    EXPECT_NEAR(alpha.mean, 3.844e-06, 3 * alpha.sd);
}

/* The true curve's corners fall between the nodes. */
TEST(a_boiling_curve_is_recovered_to_five_per_cent)
{
    double temperatures[] = {60, 300, 450, 600, 720, 850}, h[] = {350, 600, 2600, 3400, 500, 350};
    const ih_fit fit = test_fit("tests/bench/cases/quench.ini",
                                "data.simulated=yes;inversion.outer_h=1000;model.outer_h="
                                "points 60 350, 300 600, 450 2600, 600 3400, 720 500, 850 350");
    enum { NODES = 20, PLACES = 200 };
    double nodes[NODES], squares = 0;
    for (size_t i = 0; i < NODES; i++)
        nodes[i] = ih_spaced(60, 850, NODES, i);
    const ih_profile truth = {IH_LENGTH(h), temperatures, h}, found = {NODES, nodes, fit.mean};
    for (size_t i = 0; i < PLACES; i++) {
        const double at = ih_spaced(103, 850, PLACES, i);
        squares += pow(ih_profile_at(&found, at) / ih_profile_at(&truth, at) - 1, 2) / PLACES;
    }
    EXPECT(fit.sampler == &ih_collapsed && !fit.distrust);
    EXPECT_NEAR(sqrt(squares), 0, 0.05);
}

TEST(its_draws_depend_on_the_seed_but_not_on_the_threads)
{
    ih_fit fits[3];
    for (size_t k = 0; k < IH_LENGTH(fits); k++) {
        ih_problem *problem = test_case(CASES "slow-noise.ini", "sampler.draws=50", IH_FOR_FITTING);
        problem->settings.threads = k ? 3 : 1;
        problem->settings.seed += k / 2;
        EXPECT_OK(ih_fit_run(&fits[k], problem, NULL, pool, error));
    }
    const size_t count = 200 * fits->draws.width;
    EXPECT(ih_largest_difference(count, fits[0].draws.values, fits[1].draws.values) == 0);
    EXPECT(ih_largest_difference(count, fits[0].draws.values, fits[2].draws.values) > 0);
}

/* The two places give the same readings, so their odds are the prior's. */
TEST_EACH(mirror_modes_are_weighed_by_their_evidence, 5)
{
    const ih_fit fit = test_fit(
        CASES "mirror.ini", ih_format(pool, "sampler.method=;model.flux=1e5;sampler.seed=%d", _i));
    const double *places = ih_draws_column(&fit.draws, 1, pool),
                 odds = exp((pow(0.012, 2) - pow(0.008, 2)) / (2 * pow(0.006, 2)));
    double beyond = 0;
    for (size_t k = 0; k < 4000; k++)
        beyond += (places[k] > 0.025) / 4000.0;
    EXPECT(!fit.distrust && fit.sampler == &ih_collapsed && strstr(fit.warnings[0], "2 modes"));
    EXPECT_NEAR(beyond, odds / (1 + odds), 4 * sqrt(0.2 / 4000) + 0.01);
    EXPECT(fit.mode_count == 2 && fit.draws.route.modes == 2);
    EXPECT_NEAR(fit.modes[0].share, odds / (1 + odds), 0.03);
    const ih_summary heavy = ih_fit_of_mode(&fit, 0, pool).summaries[1],
                     light = ih_fit_of_mode(&fit, 1, pool).summaries[1];
    EXPECT(light.high < 0.025 && 0.025 < heavy.low);
    EXPECT_NEAR(heavy.mean + light.mean, 0.05, 0.2 * heavy.sd);
}

/* Near the heater's middle the two modes run together; a quadrature gives the posterior. */
TEST_EACH(modes_that_touch_are_both_sampled, 6)
{
    const ih_fit fit =
        test_fit(CASES "mirror.ini",
                 ih_format(pool, "model.flux=1e4;sensors.T1=%g 0.01 0.025;sampler.seed=%d",
                           0.025 - 2.5e-4 * _i, 1 + _i));
    ih_evaluator evaluator = ih_evaluator_make(&fit.posterior->target, pool);
    double mass = 0, beyond = 0, share = 0;
    for (size_t i = 0; i < 400; i++) {
        const double x = ih_spaced(0.02, 0.03, 400, i);
        const double density = exp(ih_evaluate_likelihood(&evaluator, &x) +
                                   ih_prior_log_density(&fit.problem->prior, &x));
        mass += density;
        beyond += x > 0.025 ? density : 0;
    }
    for (size_t k = 0; k < ih_draws_count(&fit.draws); k++)
        share += (*ih_draws_point(&fit.draws, k) > 0.025) / (double)ih_draws_count(&fit.draws);
    EXPECT(!fit.distrust);
    EXPECT_NEAR(share, beyond / mass, 4 * 0.5 / sqrt(IH_ESS_FLOOR));
}

static const struct {
    const char *path, *settings, *route;
} routes[] = {
    {CASES "linearised.ini", "", "linearisation"},
    {CASES "kriged.ini", "", "kriging"},
    {CASES "delayed-linear.ini", "", "linearisation with delayed acceptance"},
    {CASES "delayed-kriged.ini", "", "kriging with delayed acceptance"},
    {CASES "kriged.ini", "sampler.method=smc;sampler.emulator=yes", "kriging"},
    {CASES "kriged.ini", "sampler.method=adaptive", "full model"},
    {CASES "wall-flux.ini", "sampler.method=", "full model"},
};

TEST_EACH(each_kind_of_case_takes_its_route, IH_LENGTH(routes))
{
    const ih_fit fit = test_fit(routes[_i].path, routes[_i].settings);
    EXPECT(strcmp(ih_route_name(&fit.draws.route), routes[_i].route) == 0);
}

/* The heat's scale makes up for k, rho_cp and h together, so the readings change by thousands of
 * sds along a ridge on which the likelihood is level. The model is smooth, and the surrogate's
 * basis leaves out a hundredth of an sd at most. */
TEST_EACH(a_surrogate_on_a_thin_ridge_is_not_swamped_by_rounding, 4)
{
    const ih_fit fit =
        test_fit("data/examples/experiments/battery.ini",
                 ih_format(pool, "noise.sigma=0.002;noise.model=white;sampler.seed=%d", 1 + _i));
    EXPECT(fit.draws.route.surrogate == IH_KRIGING && !fit.draws.route.delayed_acceptance);
    EXPECT_NEAR(fit.draws.route.error, 0, 0.005);
}

/* A needle with a poor contact cannot tell a good conductor from a perfect one. */
static const char *poor_needle(const char *settings)
{
    return ih_format(
        pool,
        "given.power=0.012;given.diameter=0.0011;given.sample=0.1;data.time_zero=0;"
        "data.at=-20 to 240 step 2;model.k_2=0.5;model.rho_cp_2=6000;model.contact_2=0.015;"
        "noise.sigma=2e-4;noise.model=white;unknowns.sigma=;%s",
        settings);
}

/* Without any walk: the midpoint rule in log k, with Laplace's method for the other unknowns. */
static double share_of_good_conductors(const double *readings)
{
    enum { CELLS = 40 };
    double logs[CELLS], good = 0, all = 0;
    for (size_t i = 0; i < CELLS; i++) {
        const double k = 0.2 * pow(50 / 0.2, ((double)i + 0.5) / CELLS);
        const ih_problem *problem = test_case(
            NEEDLE, poor_needle(ih_format(pool, "unknowns.k_2=lognormal %.17g 1e-6", log(k))),
            IH_FOR_FITTING);
        ih_posterior *posterior = NULL;
        EXPECT_OK(ih_posterior_make(&posterior, problem, readings, pool, error));
        const ih_structure structure =
            ih_structure_make(&posterior->target, &problem->settings, pool);
        logs[i] = ih_find_peaks(&structure, NULL, true, pool).items->marginal;
    }
    for (size_t i = 0; i < CELLS; i++) {
        const double mass = exp(logs[i] - ih_maximum(CELLS, logs));
        all += mass;
        good += 2 * i < CELLS ? 0 : mass;
    }
    return good / all;
}

TEST(a_plateau_at_the_end_of_a_thin_ridge_gets_its_share)
{
    double *readings = ih_fit_add_simulated_noise(
        test_case(NEEDLE, poor_needle(""), IH_FOR_FITTING), test_solve(NEEDLE, poor_needle("")));
    const double expected = share_of_good_conductors(readings);
    for (int seed = 1; seed <= 6; seed++) {
        ih_problem *problem = test_case(NEEDLE, poor_needle(""), IH_FOR_FITTING);
        problem->observed = readings;
        problem->settings.seed = (uint64_t)seed;
        ih_fit fit;
        EXPECT_OK(ih_fit_run(&fit, problem, NULL, pool, error));
        const size_t count = ih_draws_count(&fit.draws);
        double share = 0;
        for (size_t k = 0; k < count; k++)
            share += (*ih_draws_point(&fit.draws, k) > sqrt(0.2 * 50)) / (double)count;
        EXPECT_NEAR(share, expected, 4 * sqrt(expected / IH_ESS_FLOOR));
    }
}

/* The search starts where the model ends: at no lag, below which it has no answer. */
TEST(an_unknown_that_starts_on_the_models_own_bound_does_not_stall_the_search)
{
    const ih_fit fit =
        test_fit("data/examples/experiments/quench.ini",
                 "data.at=0 to 50 step 1;unknowns.lag=normal 0.02 0.05;model.outer_h=points 150 "
                 "400, 500 3000, 850 400;"
                 "unknowns.outer_h.nodes=3;unknowns.outer_h.range=150 850;sampler.draws=100");
    EXPECT(!fit.misfit && !fit.posterior->forward.slow);
    EXPECT_NEAR(fit.mean[1], 3000, 4 * fit.summaries[2].sd);
}

TEST(the_bands_of_the_readings_are_those_of_solves)
{
    const char *settings =
        "sampler.chains=4;unknowns.offset=normal 0 0.1;unknowns.h=loguniform 1 50";
    const ih_fit fit = test_fit(CASES "honest.ini", settings);
    const size_t count = 200, readings = fit.problem->readings;
    double *curves = ih_doubles(pool, count * readings), values[200];
    EXPECT(fit.curves.means);
    for (size_t k = 0; k < count; k++)
        EXPECT_OK(ih_problem_predict(fit.problem, ih_draws_point(&fit.draws, 10 * k),
                                     curves + k * readings, error));
    for (size_t i = 0; i < readings; i += 13) {
        for (size_t k = 0; k < count; k++)
            values[k] = curves[k * readings + i];
        EXPECT_NEAR(fit.predicted[i].mean, ih_mean(count, values),
                    4 * fit.curves.sds[i] / sqrt(200));
        EXPECT_NEAR(fit.curves.sds[i] / ih_sd(count, values), 1, 4 / sqrt(400));
    }
}
