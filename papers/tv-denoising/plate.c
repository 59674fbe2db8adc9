/* The Biot number, and the paper's two schemes against the series. Input: a case of the plate. */
#include "common/statistics.h"
#include "study/paper/study.h"

#include <math.h>

#define TEN_TIMES "data.at=120 to 1200 step 120;"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *series = ih_study_open(study, 0, TEN_TIMES);
    const double *exact = ih_study_solve(study, series);
    const char *const names[] = {"explicit", "implicit"};
    const char *const steps[] = {"", "0.05"};
    double worst = 0;
    for (size_t i = 0; i < IH_LENGTH(names); i++) {
        const ih_problem *march = ih_study_open(
            study, 0, TEN_TIMES "model.solver=%s;model.nodes=401;model.dt=%s", names[i], steps[i]);
        const double gap =
            ih_largest_difference(series->readings, exact, ih_study_solve(study, march));
        ih_study_number(study, IH_NAME(study, "%s-gap", names[i]), gap);
        worst = fmax(worst, gap);
    }
    const ih_problem *coarse =
        ih_study_open(study, 0, TEN_TIMES "model.solver=explicit;model.nodes=50");
    ih_study_number(study, "coarse-gap",
                    ih_largest_difference(series->readings, exact, ih_study_solve(study, coarse)));
    ih_study_number(study, "solvers-agree", worst < 1e-3);
    ih_study_number(study, "biot",
                    ih_problem_number(series, "h") * ih_problem_number(series, "thickness") /
                        ih_problem_number(series, "k"));
    return ih_study_end(study);
}
