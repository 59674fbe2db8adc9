/* The step under total variation alone, its weight from the data: at the paper's station, and at
 * one a hundred times nearer the inlet. */
#include "study/paper/trial.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const char *const names[] = {"far", "near"};
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        ih_study_score(study, names[i],
                       ih_study_open(study, 0,
                                     IH_BEST_SAMPLER "unknowns.inlet=tv 1 1000;sensors.theta=%g",
                                     i ? 0.0025 : 0.25),
                       0);
    ih_study_check(study, "near-wins",
                   ih_study_mean(study, "near-rms") < ih_study_mean(study, "far-rms") / 1.5);
    return ih_study_end(study);
}
