/* The statements that compare one case with another. */
#include "study/paper/study.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    ih_study_exceeds(study, "parabola-harder", "parabola-20/chain-rms", "parabola-10/chain-rms");
    ih_study_exceeds(study, "parabola-later", "parabola-20/arrival", "parabola-10/arrival");
    ih_study_exceeds(study, "parabola-wider", "parabola-20/chain-sd", "parabola-10/chain-sd");
    ih_study_exceeds(study, "step-wider", "step-20/chain-sd", "step-10/chain-sd");
    ih_study_exceeds(study, "tv-helps", "step-20/chain-rms", "step-tv/chain-rms");
    ih_study_exceeds(study, "prior-matters", "step-20/level-rms", "step-20/posterior-rms");
    ih_study_check(study, "chain-noise-dominates",
                   ih_study_mean(study, "step-20/chain-rms") >
                       ih_study_mean(study, "step-20/posterior-rms"));
    ih_study_check(study, "tv-no-closer",
                   ih_study_mean(study, "step-tv/posterior-rms") >=
                       ih_study_mean(study, "step-20/posterior-rms"));
    ih_study_check(study, "step-is-lost", ih_study_mean(study, "step-tv/level-rms") > 0.15);
    return ih_study_end(study);
}
