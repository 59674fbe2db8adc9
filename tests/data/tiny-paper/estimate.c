/* Three claims: one that needs no data, one that needs any model, and one that needs this model. */
#include "common/statistics.h"
#include "study/paper/trial.h"

static void analyse(ih_trial *trial)
{
    ih_gaussian exact;
    IH_MUST(ih_gaussian_posterior(&exact, &trial->target, &trial->pool, error));
    const ih_summary *nodes = ih_gaussian_summaries(&exact, &trial->pool);
    ih_trial_statement(trial, "accurate", ih_trial_score(trial, "exact", nodes).rms < 0.1);
    ih_trial_statement(trial, "informed", exact.determined > *(const double *)trial->context);
    ih_trial_number(trial, "determined", exact.determined);
    ih_trial_plot_estimate(trial, "exact", nodes);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const double enough = ih_study_choice_number(study, "enough");
    ih_study_replicate(study, (ih_experiment){problem, analyse, &enough});
    ih_study_number(study, "level", ih_mean(problem->readings, ih_study_solve(study, problem)));
    return ih_study_end(study);
}
