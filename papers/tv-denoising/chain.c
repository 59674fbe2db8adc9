/* One case on fresh noise draws: Eq. 19 and 20, and what the text says of the estimates. */
#include "common/statistics.h"
#include "study/paper/trial.h"

#include <math.h>

/* The nodes whose chains are shown: one cold, one in the middle of the heated part. */
enum { COLD = 4, HOT = 24 };

static void analyse(ih_trial *trial)
{
    const ih_problem *problem = trial->problem;
    const ih_draws draws =
        problem->sampler ? ih_trial_sample(trial, NULL) : ih_trial_reference(trial);
    const ih_summary *nodes = ih_describe_draws(&draws, &trial->pool);
    const ih_score score = ih_score_of(problem, nodes);
    ih_trial_record(trial, "rms-q", IH_RANKED, score.rms);
    ih_trial_record(trial, "coverage", IH_RANKED, score.coverage);
    ih_trial_number(trial, "width", score.width);
    ih_trial_record(trial, "cold", IH_RANKED, nodes[COLD].mean);
    ih_trial_record(trial, "hot", IH_RANKED, nodes[HOT].mean);
    if (problem->sampler)
        ih_trial_number(trial, "acceptance", ih_draws_acceptance(&draws));

    double *mean = ih_doubles(&trial->pool, problem->dimension), heated = 0, below = 0, held = 0;
    for (size_t i = 0; i < problem->model_dimension; i++) {
        mean[i] = nodes[i].mean;
        const double truth = problem->nominal[i];
        heated += truth > 0;
        held += truth > 0 && nodes[i].low <= truth && truth <= nodes[i].high;
        below += truth > 0 && mean[i] < truth;
    }
    ih_trial_record(trial, "heated-coverage", IH_RANKED, held / heated);
    ih_trial_statement(trial, "mostly-below", below >= 0.8 * heated);
    double *fitted = ih_doubles(&trial->pool, problem->readings);
    IH_MUST(ih_problem_predict(problem, mean, fitted, error));
    const double rms = ih_rms_difference(problem->readings, fitted, trial->context);
    ih_trial_record(trial, "true-rms-t", IH_RANKED, rms);
    /* Eq. 20 divides by the count outside the root. */
    ih_trial_record(trial, "printed-rms-t", IH_RANKED, rms / sqrt((double)problem->readings));
    ih_trial_number(trial, "residual",
                    ih_rms_difference(problem->readings, fitted, trial->readings));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const double *exact = ih_study_solve(study, problem);
    ih_study_replicate(study, (ih_experiment){problem, analyse, exact, .exact = exact});
    return ih_study_end(study);
}
