/* One case: the bias of the paper's prior, and priors whose weight comes from the data. */
#include "common/statistics.h"
#include "study/paper/trial.h"

#include <math.h>

/* A prior is vague if making it ten times wider moves no estimate by more than its sd. */
static void test_vagueness(ih_trial *trial)
{
    ih_gaussian paper;
    IH_MUST(ih_gaussian_posterior(&paper, &trial->target, &trial->pool, error));
    const ih_gaussian wide = ih_gaussian_given(trial->context, trial->readings, &trial->pool);
    double shift = 0;
    for (size_t i = 0; i < paper.n; i++)
        shift = fmax(shift, fabs(wide.mean[i] - paper.mean[i]) / paper.sd[i]);
    ih_trial_number(trial, "shift", shift);
    ih_trial_statement(trial, "vague", shift < 1);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *paper = ih_study_case(study, 0);
    const ih_gaussian noiseless =
        ih_gaussian_given(paper, ih_study_solve(study, paper), &study->pool);
    ih_study_number(study, "bias", ih_rms_difference(noiseless.n, noiseless.mean, paper->nominal));

    const ih_marginal *prior = paper->prior.marginals;
    const ih_problem *wide =
        ih_study_open(study, 0, "unknowns.flux=normal %g %g", prior->a, 10 * prior->b);
    ih_study_replicate(study, (ih_experiment){paper, test_vagueness, wide});
    ih_study_score(study, "smooth",
                   ih_study_open(study, 0, IH_BEST_SAMPLER "unknowns.flux=smooth auto"), 0);
    return ih_study_end(study);
}
