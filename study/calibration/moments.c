/* How far one run of transitional MCMC strays from a posterior that is known in closed form.
 * Input: a linear case whose posterior lies far inside its uniform priors. */
#include "study/paper/trial.h"

#include <math.h>

enum { RUNS = 40 };

static void compare(ih_trial *trial)
{
    const ih_gaussian exact = ih_gaussian_given(trial->context, trial->readings, &trial->pool);
    const ih_draws draws = ih_trial_sample(trial, NULL);
    const ih_summary *found = ih_describe_draws(&draws, &trial->pool);
    double shift_squared = 0, ratio = 0, ratio_squared = 0;
    for (size_t i = 0; i < exact.n; i++) {
        shift_squared += pow((found[i].mean - exact.mean[i]) / exact.sd[i], 2) / (double)exact.n;
        ratio += found[i].sd / exact.sd[i] / (double)exact.n;
        ratio_squared += pow(found[i].sd / exact.sd[i], 2) / (double)exact.n;
    }
    ih_trial_number(trial, "shift-squared", shift_squared);
    ih_trial_number(trial, "sd-ratio", ratio);
    ih_trial_number(trial, "sd-ratio-squared", ratio_squared);
    ih_trial_number(trial, "stages", (double)draws.stages - 1);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *flat = ih_study_open(study, 0, "unknowns.flux=normal 500 1e6");
    ih_study_replicate(study,
                       (ih_experiment){ih_study_case(study, 0), compare, flat, .replicates = RUNS});
    const double ratio = ih_study_mean(study, "sd-ratio");
    ih_study_number(study, "mean-error", sqrt(ih_study_mean(study, "shift-squared")));
    ih_study_number(study, "sd-scatter",
                    100 * sqrt(ih_study_mean(study, "sd-ratio-squared") - ratio * ratio));
    ih_study_check(study, "close",
                   ih_study_mean(study, "mean-error") < 0.1 && fabs(ratio - 1) < 0.03);
    return ih_study_end(study);
}
