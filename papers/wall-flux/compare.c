/* The statements that compare one case with another. */
#include "study/paper/study.h"

static double mean(ih_study *study, const char *name, const char *result)
{
    return ih_study_mean(study, IH_NAME(study, result[0] == '/' ? "%s%s" : "%s-%s", name, result));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    ih_study_exceeds(study, "sine-wider", "sine-161/sd-at-0.5", "sine-17/sd-at-0.5");
    ih_study_exceeds(study, "triangle-wider", "triangle-161/sd-at-0.3", "triangle-17/sd-at-0.3");
    ih_study_exceeds(study, "triangle-later", "triangle-161/arrival", "triangle-17/arrival");

    const char *const cases[] = {"sine-17", "sine-161", "triangle-17", "triangle-161"};
    bool smooth_wins = true, bias_dominates = true, smooth_covers = true;
    for (size_t i = 0; i < IH_LENGTH(cases); i++) {
        const double error = mean(study, cases[i], "/exact-rms");
        smooth_wins &= mean(study, cases[i], "priors/smooth-rms") < 0.6 * error;
        bias_dominates &= mean(study, cases[i], "priors/bias") > 0.9 * error;
        smooth_covers &= mean(study, cases[i], "priors/smooth-coverage") > 0.9;
    }
    ih_study_check(study, "smooth-wins", smooth_wins);
    ih_study_check(study, "bias-dominates", bias_dominates);
    ih_study_check(study, "smooth-covers", smooth_covers);
    bool between = true;
    for (size_t i = 2; i < IH_LENGTH(cases); i++) {
        const double error = mean(study, cases[i], "variation/tv-rms");
        between &= error < mean(study, cases[i], "/exact-rms") &&
                   error > mean(study, cases[i], "priors/smooth-rms");
    }
    ih_study_check(study, "variation-between", between);
    return ih_study_end(study);
}
