/* One case: the paper's chain on fresh noise draws; then the same data with a prior that is centred
 * on the profile's mean level instead of on the profile itself. */
#include "common/statistics.h"
#include "study/paper/trial.h"

#include <math.h>

/* The nodes whose chains the paper plots: Y = 2/7, 4/7 (beside the jump) and 5/7. */
enum { LOW_SIDE = 4, BESIDE_JUMP = 8, HIGH_SIDE = 10 };

/* Our criterion for "accurate": every mean within 10 % of the truth. */
static bool is_accurate(const ih_problem *problem, const ih_summary *nodes)
{
    bool accurate = true;
    for (size_t i = 0; i < problem->unknowns[0].count; i++)
        accurate &= fabs(nodes[i].mean / problem->nominal[i] - 1) < 0.1;
    return accurate;
}

static void run_chain(ih_trial *trial)
{
    const ih_draws chain = ih_trial_sample(trial, NULL), reference = ih_trial_reference(trial);
    const ih_summary *nodes = ih_describe_draws(&chain, &trial->pool);
    const double arrival = ih_arrival(&chain, &reference);
    ih_trial_number(trial, "acceptance", ih_draws_acceptance(&chain));
    ih_trial_number(trial, "arrival", arrival);
    ih_trial_statement(trial, "converged", arrival <= (double)chain.warmup);
    ih_trial_statement(trial, "covered", ih_trial_score(trial, "chain", nodes).coverage == 1);
    ih_trial_statement(trial, "accurate", is_accurate(trial->problem, nodes));
    ih_trial_statement(trial, "inaccurate", !is_accurate(trial->problem, nodes));
    ih_trial_statement(trial, "widest-at-jump",
                       nodes[BESIDE_JUMP].sd > fmax(nodes[LOW_SIDE].sd, nodes[HIGH_SIDE].sd));
    ih_trial_score(trial, "posterior", ih_describe_draws(&reference, &trial->pool));
}

static void run_level_prior(ih_trial *trial)
{
    const ih_draws draws = ih_trial_reference(trial);
    const ih_summary *nodes = ih_describe_draws(&draws, &trial->pool);
    ih_trial_score(trial, "level", nodes);
    ih_trial_plot_estimate(trial, "level", nodes);
    ih_trial_statement(trial, "level-accurate", is_accurate(trial->problem, nodes));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *paper = ih_study_case(study, 0);
    ih_study_replicate(study, (ih_experiment){paper, run_chain});

    const ih_prior *prior = &paper->prior;
    const double level = ih_mean(paper->dimension, paper->nominal);
    const double spread = level * prior->marginals->b / prior->marginals->a;
    const char *tv = prior->roughness ? IH_NAME(study, "* tv %g", prior->roughness->weight) : "";
    const ih_problem *blind =
        ih_study_open(study, 0, "unknowns.inlet=normal %.17g %.17g %s", level, spread, tv);
    ih_study_replicate(study, (ih_experiment){blind, run_level_prior});
    return ih_study_end(study);
}
