/* One case under a total-variation prior whose weight comes from the data.
 * Inputs: the case; its results under the other two priors. */
#include "study/paper/trial.h"

#include <string.h>

/* Enough to rank the three priors; each costs a Gibbs run. */
enum { NOISE_DRAWS = 12 };

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_open(study, 0, IH_BEST_SAMPLER "unknowns.flux=tv auto");
    ih_study_score(study, "tv", problem, NOISE_DRAWS);
    ih_study_number(study, "draws", NOISE_DRAWS);
    const int stem = (int)(strrchr(study->name, '-') - study->name);
    const double error = ih_study_mean(study, "tv-rms");
    ih_study_check(
        study, "between",
        error < ih_study_mean(study, IH_NAME(study, "%.*s-priors/paper-rms", stem, study->name)) &&
            error >
                ih_study_mean(study, IH_NAME(study, "%.*s-priors/smooth-rms", stem, study->name)));
    return ih_study_end(study);
}
