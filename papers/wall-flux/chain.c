/* One case: the paper's chain on fresh noise draws, and beside it the exact posterior. */
#include "common/statistics.h"
#include "study/paper/trial.h"

#include <math.h>

static size_t node_at(const ih_problem *problem, double x)
{
    const ih_unknown *flux = &problem->unknowns[0];
    return (size_t)round(x / flux->nodes[1]);
}

/* How far our own chain falls short of the posterior that it is meant to sample. */
static void compare_with_exact(ih_trial *trial, const ih_draws *chain, const ih_gaussian *exact)
{
    const ih_summary *nodes = ih_summarise_draws(chain, 1, &trial->pool) + 1;
    double *ess = ih_doubles(&trial->pool, exact->n), offset = 0, rhat = 0;
    for (size_t i = 0; i < exact->n; i++) {
        ess[i] = nodes[i].ess_bulk;
        rhat = fmax(rhat, nodes[i].rhat);
        offset += pow((nodes[i].mean - exact->mean[i]) / exact->sd[i], 2) / (double)exact->n;
    }
    ih_study_number(trial->study, "least-ess", round(ih_minimum(exact->n, ess)));
    ih_study_number(trial->study, "worst-rhat", rhat);
    ih_study_number(trial->study, "offset", sqrt(offset));
    ih_study_number(trial->study, "exact-sd-at-0.5", exact->sd[node_at(trial->problem, 0.5)]);
    ih_study_number(trial->study, "determined", exact->determined);
    ih_study_check(trial->study, "fails-diagnostics",
                   rhat >= IH_RHAT_LIMIT || ih_minimum(exact->n, ess) < IH_ESS_FLOOR);
}

static void analyse(ih_trial *trial)
{
    const ih_problem *problem = trial->problem;
    const ih_draws chain = ih_trial_sample(trial, NULL), reference = ih_trial_reference(trial);
    const ih_summary *nodes = ih_describe_draws(&chain, &trial->pool);
    ih_trial_number(trial, "mean-at-0.5", nodes[node_at(problem, 0.5)].mean);
    ih_trial_number(trial, "sd-at-0.5", nodes[node_at(problem, 0.5)].sd);
    ih_trial_number(trial, "sd-at-0.3", nodes[node_at(problem, 0.3)].sd);
    ih_trial_number(trial, "acceptance", ih_draws_acceptance(&chain));

    const double arrival = ih_arrival(&chain, &reference);
    ih_trial_number(trial, "arrival", arrival);
    ih_trial_statement(trial, "converged", arrival <= (double)chain.warmup);
    const double rms = ih_trial_score(trial, "chain", nodes).rms;
    ih_trial_statement(trial, "recovered",
                       rms < 0.1 * ih_mean(problem->dimension, problem->nominal));

    ih_gaussian exact;
    IH_MUST(ih_gaussian_posterior(&exact, &trial->target, &trial->pool, error));
    const ih_summary *exact_nodes = ih_gaussian_summaries(&exact, &trial->pool);
    ih_trial_score(trial, "exact", exact_nodes);
    ih_trial_plot_estimate(trial, "exact", exact_nodes);
    if (trial->index == 0)
        compare_with_exact(trial, &chain, &exact);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    ih_study_replicate(study, (ih_experiment){ih_study_case(study, 0), analyse});
    /* The mean velocity was chosen to give these. */
    ih_study_result(study, "sd-at-0.5")->assumed = true;
    return ih_study_end(study);
}
