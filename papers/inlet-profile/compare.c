/* The statements that span several cases. */
#include "study/paper/study.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    ih_study_exceeds(study, "parabola-harder", "parabola-20/chain-rms", "parabola-10/chain-rms");
    ih_study_exceeds(study, "parabola-slower", "parabola-20/memory", "parabola-10/memory");
    ih_study_exceeds(study, "parabola-later", "parabola-20/arrival", "parabola-10/arrival");
    ih_study_exceeds(study, "parabola-wider", "parabola-20/chain-sd", "parabola-10/chain-sd");
    ih_study_exceeds(study, "step-wider", "step-20/chain-sd", "step-10/chain-sd");
    ih_study_exceeds(study, "tv-helps", "step-20/compared-rms", "step-tv/compared-rms");
    ih_study_exceeds(study, "prior-matters", "step-20-level/posterior-rms",
                     "step-20/posterior-rms");
    ih_study_all(
        study, "covered",
        "parabola-10/covered parabola-20/covered step-10/covered step-20/covered step-tv/covered");
    ih_study_check(study, "chain-noise-dominates",
                   ih_study_mean(study, "step-20/chain-rms") >
                       2 * ih_study_mean(study, "step-20/posterior-rms"));
    ih_study_check(study, "tv-no-closer",
                   ih_study_mean(study, "step-tv/posterior-rms") >=
                       ih_study_mean(study, "step-20/posterior-rms"));
    return ih_study_end(study);
}
