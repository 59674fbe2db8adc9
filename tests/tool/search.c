/* The search for the best fit, and the density that it hands on, on simulated flashes. */
#include "samplers/search/gauss_newton.h"
#include "tests/support/cases.h"

/* The log is simulated with the further settings of `truth`, so the guess stays the starter's. */
static const ih_structure *flash(const char *settings, const char *truth, int seed)
{
    const char *path = "data/examples/experiments/flash.ini";
    const ih_problem *problem = test_case(path, settings, IH_FOR_FITTING);
    double *readings = test_solve(path, ih_format(pool, "%s;%s", settings, truth));
    ih_posterior *posterior = NULL;
    EXPECT_OK(ih_posterior_make(&posterior, problem, ih_fit_add_simulated_noise(problem, readings),
                                pool, error));
    ih_settings *seeded = IH_NEW(pool, ih_settings, 1);
    *seeded = problem->settings;
    seeded->seed = (uint64_t)seed;
    ih_structure *structure = IH_NEW(pool, ih_structure, 1);
    *structure = ih_structure_make(&posterior->target, seeded, pool);
    return structure;
}

static ih_peak highest_peak(const ih_structure *structure)
{
    const ih_peaks peaks = ih_find_peaks(structure, NULL, true, pool);
    EXPECT(peaks.count > 0);
    return peaks.items[0];
}

/* From the guess, radiation with a huge gain passes for the whole signal. The last three seeds are
 * those of the first hundred at which a search ends there if its depth does not grow with the rows.
 */
static const int false_peak_seeds[] = {1, 2, 3, 4, 5, 6, 7, 8, 45, 81, 86};

TEST_EACH(a_false_peak_of_a_long_log_does_not_end_the_search, IH_LENGTH(false_peak_seeds))
{
    const ih_structure *structure =
        flash("unknowns.radiation_h=lognormal 4 2;given.thickness=0.0022;given.diameter=0.021;"
              "given.spot=0.0095;data.at=-0.02 to 0.13 step 8e-6;noise.sigma=0.005",
              "model.alpha=3.6e-5;model.h=760;model.radiation_h=44", false_peak_seeds[_i]);
    EXPECT_NEAR(highest_peak(structure).x[0], 3.6e-5, 0.01 * 3.6e-5);
}

/* The readings only bound the lag. The faults are linearised at the peak, and their share of an
 * interval would move with it. */
TEST_EACH(a_peak_on_a_plateau_does_not_move_with_the_seed, 6)
{
    const char *truth = "model.alpha=9e-5;model.h=10",
               *settings = ih_format(pool,
                                     "unknowns.lag=loguniform 1e-6 0.01;noise.sigma=0.6;"
                                     "data.at=-0.004 to 0.03 step 2e-4;sampler.seed=%d",
                                     1 + _i);
    const ih_structure *structure = flash(settings, truth, 1);
    const ih_peak first = highest_peak(structure);
    for (int seed = 2; seed <= 8; seed++) {
        const ih_peak other = highest_peak(flash(settings, truth, seed));
        for (size_t j = 0; j < structure->forward->inputs; j++)
            EXPECT(other.x[j] == first.x[j]);
    }
}

/* Runs that scatter by next to nothing about a value that is far from theirs cannot fit. */
TEST(a_vanishing_scatter_of_runs_gets_no_density_from_rounding)
{
    const ih_structure *structure =
        flash("data.file.1=data/examples/flash/simulated-shot.txt;given.thickness=0.002034;"
              "data.file.2=data/examples/flash/simulated-shot.txt;unknowns.alpha.runs=vary",
              "", 1);
    const ih_peak peak = highest_peak(structure);
    ih_columns columns = ih_columns_make(structure, peak.x, structure->shared_count, pool);
    EXPECT(ih_columns_fill(&columns, 0));
    const ih_surrogate surrogate = ih_surrogate_make(&columns, false, pool);
    ih_conditional conditional = ih_conditional_make(&surrogate, pool);
    const double highest = ih_conditional_factor(&conditional, peak.x);
    const ih_scatter *runs = structure->forward->prior->scatters;
    double *x = ih_doubles_copy(pool, peak.x, structure->forward->prior->dimension);
    ih_random random = ih_random_stream(1, IH_STREAM_SAMPLER, 0, 0);
    for (int k = 0; k < 1000; k++) {
        x[runs->sd] = pow(10, -3 - 40 * ih_random_uniform(&random));
        x[runs->common] = peak.x[runs->common] * (2 + 50 * ih_random_uniform(&random));
        EXPECT(ih_conditional_factor(&conditional, x) < highest);
    }
}
