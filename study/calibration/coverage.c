/* The error bars of `invheat fit` under each kind of noise. */
#include "common/statistics.h"
#include "study/calibration/honesty.h"
#include "study/paper/study.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { REPLICATES = 500 };

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    double least[HONESTY_CLASSES] = {1, 1, 1, 1}, most[HONESTY_CLASSES] = {0}, widest = 0;
    for (size_t n = 0; n < HONESTY_NOISES; n++) {
        const honesty_noise *noise = &honesty_noises[n];
        const ih_problem *problem = ih_study_open(study, 0, "%s", noise->settings);
        const honesty found = honesty_measure(problem, noise, REPLICATES, study->seed + n);
        for (size_t j = 0; j < HONESTY_WATCHED; j++) {
            const char *name = IH_NAME(study, "%s-%s", noise->name, problem->names[j]);
            ih_study_number(study, name, 100 * found.coverage[j]);
            ih_study_number(study, IH_NAME(study, "%s-white", name), 100 * found.white_coverage[j]);
            ih_study_number(study, IH_NAME(study, "%s-width", name), found.width[j]);
            least[noise->class] = fmin(least[noise->class], found.coverage[j]);
            most[noise->class] = fmax(most[noise->class], found.coverage[j]);
            widest = fmax(widest, noise->class == HONESTY_MODELLED ? found.width[j] : 0);
        }
        ih_study_number(study, IH_NAME(study, "%s-rows", noise->name),
                        (double)problem->layout.rows);
        ih_study_number(study, IH_NAME(study, "%s-slow", noise->name), 100 * found.slow_share);
        ih_study_number(study, IH_NAME(study, "%s-found", noise->name), 100 * found.fault_share);
        ih_study_number(study, IH_NAME(study, "%s-outliers", noise->name),
                        100 * found.outlier_share);
    }
    ih_study_number(study, "least", 100 * least[HONESTY_MODELLED]);
    ih_study_number(study, "most", 100 * most[HONESTY_MODELLED]);
    ih_study_number(study, "least-unmodelled", 100 * least[HONESTY_OTHER]);
    ih_study_number(study, "least-short", 100 * least[HONESTY_TOO_SHORT]);
    /* The classes before HONESTY_FAULTS differ in their noise, and share the right model. */
    ih_study_number(study, "least-of-all", 100 * gsl_stats_min(least, 1, HONESTY_FAULTS));
    ih_study_number(study, "most-of-all", 100 * gsl_stats_max(most, 1, HONESTY_FAULTS));
    ih_study_number(study, "widest", widest);
    /* Four standard errors, so that no seed fails the build by chance. */
    const double slack = 4 * sqrt(0.95 * 0.05 / REPLICATES);
    ih_study_check(study, "covering",
                   least[HONESTY_MODELLED] > 0.95 - slack && most[HONESTY_MODELLED] < 0.95 + slack);
    ih_study_check(study, "robust", least[HONESTY_OTHER] > 0.85);
    ih_study_check(study, "faults-covered", least[HONESTY_FAULTS] > 0.95 - slack);
    ih_study_check(study, "tight", widest < 1.4);
    return ih_study_end(study);
}
