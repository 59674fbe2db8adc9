/* The total-variation posterior in place of the filters, and the flat prior's in closed form.
 * Inputs: the two total-variation cases; the results of case 3; the published numbers. */
#include "common/statistics.h"
#include "papers/tv-denoising/measures.h"

#include <math.h>

/* These results are judged against nothing published, so they need no 99 % band. */
enum { REPLICATES = 100 };

static double median(ih_study *study, const char *name)
{
    return ih_result_median(ih_study_result(study, name));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *tv = ih_study_case(study, 0);
    const ih_coordinate *weight = &tv->prior.coordinates[tv->prior.roughness->weight_index];
    ih_study_number(study, "least-weight", weight->low);
    ih_study_number(study, "most-weight", weight->high);
    measure_case(study, tv, "tv-", REPLICATES);
    measure_case(study, ih_study_case(study, 1), "positive-", REPLICATES);
    ih_study_check(study, "as-accurate",
                   fabs(median(study, "tv-rms-q") / median(study, "3/rms-q") - 1) < 0.1);
    ih_study_check(study, "covers", fabs(ih_study_mean(study, "tv-coverage") - 0.95) < 0.03);
    ih_study_check(study, "short-of-table-1",
                   median(study, "positive-rms-q") < median(study, "tv-rms-q") &&
                       median(study, "positive-rms-q") >
                           ih_study_published(study, "3/rms-q", NULL));

    const ih_problem *flat = ih_study_open(study, 0, "unknowns.flux=normal 0 1e7");
    const ih_gaussian exact = ih_gaussian_given(flat, ih_study_solve(study, flat), &study->pool);
    ih_study_number(study, "flat-sd", ih_mean(exact.n, exact.sd));
    return ih_study_end(study);
}
