/* One case under a total-variation prior whose weight comes from the data. */
#include "study/paper/trial.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_open(study, 0, IH_BEST_SAMPLER "unknowns.flux=tv auto");
    ih_study_score(study, "tv", problem, 40);
    return ih_study_end(study);
}
