/* One case's exact posterior on fresh noise draws: under the paper's prior, and under a smoothness
 * prior whose weight comes from the data. */
#include "study/paper/trial.h"

static void score_exactly(ih_trial *trial)
{
    ih_gaussian exact;
    IH_MUST(ih_gaussian_posterior(&exact, &trial->target, &trial->pool, error));
    const ih_summary *nodes = ih_gaussian_summaries(&exact, &trial->pool);
    ih_trial_score(trial, "paper", nodes);
    ih_trial_plot_estimate(trial, "paper", nodes);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    ih_study_replicate(study, (ih_experiment){ih_study_case(study, 0), score_exactly});
    ih_study_score(study, "smooth",
                   ih_study_open(study, 0, IH_BEST_SAMPLER "unknowns.flux=smooth auto"), 0);
    ih_study_check(study, "smooth-wins",
                   ih_study_mean(study, "smooth-rms") < 0.6 * ih_study_mean(study, "paper-rms"));
    ih_study_check(study, "smooth-covers", ih_study_mean(study, "smooth-coverage") > 0.9);
    return ih_study_end(study);
}
