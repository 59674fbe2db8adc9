/* The statements that compare cases, the Biot number, and the three solvers against each other.
 * Inputs: case 1; the results of all five cases; the published numbers. */
#include "common/statistics.h"
#include "study/paper/study.h"

static void compare_solvers(ih_study *study)
{
    const ih_problem *series = ih_study_case(study, 0);
    const double *exact = ih_study_solve(study, series);
    const char *const names[] = {"explicit", "implicit"};
    const char *const steps[] = {"", "0.05"};
    double worst = 0;
    for (size_t i = 0; i < IH_LENGTH(names); i++) {
        const ih_problem *march = ih_study_open(
            study, 0, "model.solver=%s;model.nodes=401;model.dt=%s", names[i], steps[i]);
        const double gap =
            ih_largest_difference(series->readings, exact, ih_study_solve(study, march));
        ih_study_number(study, IH_NAME(study, "%s-gap", names[i]), gap);
        worst = gap > worst ? gap : worst;
    }
    ih_study_number(study, "solvers-agree", worst < 1e-3);
    ih_study_number(study, "biot",
                    ih_problem_number(series, "h") * ih_problem_number(series, "thickness") /
                        ih_problem_number(series, "k"));
}

static double median(ih_study *study, const char *name)
{
    return ih_result_median(ih_study_result(study, name));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    compare_solvers(study);
    ih_study_exceeds(study, "2-beats-1", "1/rms-q", "2/rms-q");
    ih_study_exceeds(study, "3-beats-2", "2/rms-q", "3/rms-q");
    ih_study_exceeds(study, "1-fits-best", "2/residual", "1/residual");
    ih_study_exceeds(study, "3-fits-better", "2/residual", "3/residual");
    const double best = ih_study_published(study, "3/rms-q", NULL);
    ih_study_check(study, "only-positive-beats-paper",
                   median(study, "tv/rms-q") > best && median(study, "tv-positive/rms-q") < best);
    ih_study_check(study, "tv-no-worse", median(study, "tv/rms-q") < median(study, "3/rms-q"));
    ih_study_check(study, "filters-undercover",
                   ih_study_mean(study, "3/coverage") < ih_study_mean(study, "tv/coverage") - 0.1);
    return ih_study_end(study);
}
