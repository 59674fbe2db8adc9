/* The stand-in for the papers' chains, and the control that deletes the likelihood. */
#include "tests/support/cases.h"
#include "tests/support/targets.h"

#include "study/paper/stand_in.h"

enum { NODES = 5 };

static ih_target blurred(bool variation)
{
    ih_prior *prior = test_prior(NODES, IH_NORMAL, 0.5, 1);
    if (variation)
        ih_prior_add_roughness(
            prior,
            (ih_roughness){
                .penalty = IH_TOTAL_VARIATION, .count = NODES, .weight = 3, .magnitude = 1},
            pool);
    return test_blur(prior, NODES, NODES, 0.3);
}

TEST_EACH(the_diagonal_chain_has_the_posterior_and_the_acceptance_of_the_plain_one, 2)
{
    const ih_target target = blurred(_i);
    ih_settings settings = ih_settings_default();
    const ih_draws trusted = test_sample(_i ? &ih_gibbs : &ih_exact, &target, settings);
    settings.chains = 1;
    settings.draws = 4000;
    settings.thin = 25;
    settings.start = (double[NODES]){3, 3, 3, 3, 3};
    settings.steps = (double[NODES]){0.1, 0.2, 0.3, 0.2, 0.1};
    const ih_draws diagonal = test_sample(&ih_diagonal_metropolis, &target, settings);
    const ih_draws plain = test_sample(&ih_metropolis, &target, settings);
    test_expect_same_posterior(&diagonal, &trusted);
    /* The stock of 2,560 steps fixes the acceptance rate to about 0.01. */
    EXPECT_NEAR(ih_draws_acceptance(&diagonal), ih_draws_acceptance(&plain), 0.04);
    ih_evaluator evaluator = ih_evaluator_make(&target, pool);
    const double *last = ih_draws_point(&diagonal, diagonal.length - 1);
    EXPECT_NEAR(last[-1], ih_evaluate(&evaluator, last), 1e-6);
}

TEST(without_its_likelihood_a_linear_case_gives_its_prior)
{
    ih_problem *problem = test_case("papers/wall-flux/cases/sine-17.ini", "", IH_FOR_FITTING);
    const double *readings = test_solve("papers/wall-flux/cases/sine-17.ini", "");
    EXPECT(ih_gaussian_given(problem, readings, pool).determined > 5);
    problem->prior_only = true;
    const ih_gaussian prior = ih_gaussian_given(problem, readings, pool);
    EXPECT_NEAR(prior.determined, 0, 1e-12);
    for (size_t i = 0; i < prior.n; i++) {
        EXPECT_NEAR(prior.mean[i], 7000, 1e-6);
        EXPECT_NEAR(prior.sd[i], 500, 1e-6);
    }
}

TEST(without_its_likelihood_a_nonlinear_fit_gives_its_prior)
{
    ih_problem *problem =
        test_case("papers/heat-sink/cases/1a.ini", IH_BEST_SAMPLER, IH_FOR_FITTING);
    problem->prior_only = true;
    ih_fit fit = {.problem = problem};
    EXPECT_OK(ih_posterior_make(&fit.posterior, problem,
                                test_solve("papers/heat-sink/cases/1a.ini", ""), pool, error));
    EXPECT_OK(ih_fit_sample(&fit, NULL, pool, error));
    test_expect_moments(&fit.draws, 0, 750, 900 / sqrt(12));
}

TEST(the_scatter_of_the_posterior_mean_is_that_of_fresh_noise)
{
    enum { DRAWS = 400, NODE = 8 };
    const char *path = "papers/wall-flux/cases/sine-17.ini";
    const ih_problem *problem = test_case(path, "", IH_FOR_FITTING);
    const double *exact = test_solve(path, "");
    double means[DRAWS];
    for (size_t draw = 0; draw < DRAWS; draw++) {
        double *readings = ih_doubles_copy(pool, exact, problem->readings);
        ih_problem_add_noise(problem, 1, draw, readings);
        means[draw] = ih_gaussian_given(problem, readings, pool).mean[NODE];
    }
    const ih_gaussian posterior = ih_gaussian_given(problem, exact, pool);
    const double scatter = sqrt(ih_noise_variances(&posterior, &problem->prior, pool)[NODE]);
    EXPECT_NEAR(ih_sd(DRAWS, means) / scatter, 1, 4 / sqrt(2 * DRAWS));
}
