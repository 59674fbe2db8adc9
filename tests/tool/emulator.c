#include "study/emulator/emulator.h"
#include "tests/support/cases.h"
#include "tests/support/targets.h"

#include <string.h>

static const char sink[] = "papers/heat-sink/cases/2a.ini";
/* A user's own plate, on a grid coarse enough to sample in full. */
#define OWN_PLATE                                                                                 \
    "model.size=0.03 0.016 0.002;model.nodes_x=7;model.nodes_y=7;model.k=0.3;"                    \
    "sensors.X=0 0.001 to 0.03 0.001 count 4;sensors.Y=0.01 0 to 0.01 0.008 count 4;"             \
    "data.at=10 20 40 80;noise.sigma=0.02;unknowns.h_i=lognormal 6.5 0.5;unknowns.h_e=normal 12 " \
    "8;"                                                                                          \
    "sampler.method=smc;sampler.chains=2;sampler.draws=1000;"

TEST_EACH(emulated_draws_and_evidence_match_the_full_model_s, 2)
{
    const char *own = _i ? OWN_PLATE "unknowns.sigma=loguniform 0.001 1" : OWN_PLATE;
    const ih_fit fast = test_fit(sink, own);
    const ih_fit full = test_fit(sink, ih_format(pool, "%s;sampler.emulator=no", own));
    EXPECT(fast.draws.route.surrogate && !fast.draws.route.delayed_acceptance &&
           !full.draws.route.surrogate);
    EXPECT(fast.draws.route.error > 0 && fast.draws.route.error <= 0.05);
    test_expect_same_posterior(&fast.draws, &full.draws);
    EXPECT_NEAR(fast.draws.log_evidence, full.draws.log_evidence,
                4 * hypot(fast.draws.evidence_error, full.draws.evidence_error));
}

TEST(the_check_sees_a_spoilt_emulator_and_refining_mends_it)
{
    const ih_fit fit = test_fit(sink, OWN_PLATE);
    ih_emulator emulator;
    EXPECT(ih_emulator_start(&emulator, &fit.posterior->forward, &fit.problem->settings, 7, pool));
    EXPECT(ih_emulator_settle(&emulator, pool));
    emulator.fine.coefficients[0] += 0.02 * 0.02;
    EXPECT_NEAR(ih_emulator_error(&emulator, &fit.draws, 8, 1), 0.02, 0.005);
    EXPECT(ih_emulator_refine(&emulator, &fit.draws, pool));
    EXPECT(ih_emulator_error(&emulator, &fit.draws, 8, 1) < IH_EMULATOR_TOLERANCE);
}

TEST(a_fit_that_cannot_be_emulated_falls_back_and_says_so)
{
    const ih_fit fit =
        test_fit("tests/data/layers/sphere.ini",
                 "data.simulated=yes;noise.sigma=0.05;unknowns.outer_h=uniform 100 1e4 * tv "
                 "1e-3;unknowns.outer_h.nodes=3;"
                 "unknowns.outer_h.range=5 "
                 "60;sampler.emulator=yes;sampler.draws=20;sampler.warmup=100;sampler.thin=1");
    EXPECT(!fit.draws.route.surrogate && fit.warning_count > 0 &&
           strstr(fit.warnings[0], "full model"));
}

static bool kinked(const void *context, const double *x, double *readings)
{
    (void)context;
    readings[0] = fabs(x[0]);
    return true;
}

TEST(a_kink_in_the_posterior_defeats_every_refinement)
{
    ih_prior *prior = test_prior(1, IH_UNIFORM, -1, 1);
    ih_prior_finish(prior, 1, pool);
    const ih_forward forward = {prior, 1, 1, kinked, NULL, (double[]){0}, (double[]){0.1}};
    const ih_settings settings = ih_settings_default();
    ih_emulator emulator;
    EXPECT(ih_emulator_start(&emulator, &forward, &settings, 7, pool));
    EXPECT(!ih_emulator_settle(&emulator, pool));
}

TEST(coefficients_that_make_h_i_negative_have_no_density)
{
    const ih_problem *problem = test_case(sink, "", IH_FOR_FITTING);
    EXPECT(ih_prior_log_density(&problem->prior, (double[]){-10, 401, 15}) > -INFINITY);
    EXPECT(ih_prior_log_density(&problem->prior, (double[]){-10, 399, 15}) == -INFINITY);
}
