/* How the lag between the two moments of Eq. 4.17 sets the error of one run's best alpha, and the
 * width of its posterior. Inputs: the case; the published numbers. */
#include "common/statistics.h"
#include "papers/thermal-properties/sample.h"

#include <math.h>
#include <string.h>

/* One wild run spoils its set's mean and sd, so we give the median over many sets of 36 runs. */
enum { SETS = 28, SWEEP_RUNS = SETS * RUNS, LONGEST_LAG = 20 };

/* In percent, from the curvature of the misfit of a run without noise. */
static double posterior_sd(const run *exact, const model_table *table, ih_pool *pool)
{
    const misfit fit = misfit_of(exact, table, pool);
    const double alpha = exact->block.alpha, nudge = 0.005;
    const double curvature = ratio_misfit(&fit, alpha * (1 + nudge)) +
                             ratio_misfit(&fit, alpha * (1 - nudge)) -
                             2 * ratio_misfit(&fit, alpha);
    return 100 * nudge * uncertainty * sqrt(2 / curvature);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const char *name = study->name + strlen("lags-");
    const run exact = exact_run(problem, &study->pool);
    /* From the most draws, whose spacing adds least, and from the longest chain. */
    const double mean =
        ih_study_published(study, IH_NAME(study, "%s/offline-512-alpha-mean", name), NULL);
    const double scatter =
        100 / mean *
        ih_study_published(study, IH_NAME(study, "%s/offline-512-alpha-sd", name), NULL);
    const double width =
        100 / (1e-5 * mean) *
        sqrt(ih_study_published(study, IH_NAME(study, "%s/chain-1024-alpha-variance", name), NULL));
    ih_study_number(study, "published-scatter", scatter);
    ih_study_number(study, "published-width", width);

    FILE *sweep =
        ih_study_table(study, "sweep", "lag,bias,scatter,width,published_scatter,published_width");
    double errors[SWEEP_RUNS];
    for (int lag = 0; lag <= LONGEST_LAG; lag++) {
        IH_SCRATCH(tables);
        const model_table *table = model_tabulate(&exact, lag, &tables);
        for (size_t r = 0; r < SWEEP_RUNS; r++) {
            IH_SCRATCH(scratch);
            ih_random random = ih_study_stream(study, r);
            const run logged = noisy_run(problem, &exact, 0, &random, &scratch);
            const misfit fit = misfit_of(&logged, table, &scratch);
            errors[r] = 100 * (best_fit(&fit).alpha / exact.block.alpha - 1);
        }
        double means[SETS], sds[SETS], wild = 0;
        for (size_t set = 0; set < SETS; set++) {
            means[set] = ih_mean(RUNS, errors + set * RUNS);
            sds[set] = ih_sd(RUNS, errors + set * RUNS);
        }
        for (size_t r = 0; r < SWEEP_RUNS; r++)
            wild += fabs(errors[r]) > 50;
        const double bias = ih_quantile(SETS, means, 0.5), sd = ih_quantile(SETS, sds, 0.5);
        const double ours = posterior_sd(&exact, table, &tables);
        IH_CSV_ROW(sweep, lag, bias, sd, ours, scatter, width);
        ih_study_number(study, IH_NAME(study, "bias-%d", lag), bias);
        ih_study_number(study, IH_NAME(study, "scatter-%d", lag), sd);
        ih_study_number(study, IH_NAME(study, "width-%d", lag), ours);
        ih_study_number(study, IH_NAME(study, "wild-%d", lag), wild);
    }
    ih_study_number(study, "runs", SWEEP_RUNS);
    ih_study_check(study, "works-with-lag", ih_study_mean(study, "scatter-10") < 2 * scatter);
    ih_study_check(study, "fails-without-lag", ih_study_mean(study, "scatter-0") > 10 * scatter);
    return ih_study_end(study);
}
