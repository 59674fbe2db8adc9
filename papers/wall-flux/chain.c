/* One case: the paper's chain on fresh noise draws, and what the paper says of it. */
#include "common/linalg.h"
#include "common/statistics.h"
#include "study/paper/stand_in.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Heat needs about 15 cm of flow to reach the sensors, so they hardly see the wall beyond here. */
static const double seen_until = 1.45;

static size_t node_at(const ih_problem *problem, double x)
{
    return (size_t)round(x / problem->unknowns[0].nodes[1]);
}

/* How far our own chain falls short of the posterior that it is meant to sample. */
static void compare_with_exact(ih_trial *trial, const ih_draws *chain)
{
    ih_gaussian exact;
    IH_MUST(ih_gaussian_posterior(&exact, &trial->target, &trial->pool, error));
    const ih_summary *nodes = ih_summarise_draws(chain, 1, &trial->pool) + 1;
    double ess = INFINITY, offset = 0, rhat = 0;
    for (size_t i = 0; i < exact.n; i++) {
        ess = fmin(ess, nodes[i].ess_bulk);
        rhat = fmax(rhat, nodes[i].rhat);
        offset += pow((nodes[i].mean - exact.mean[i]) / exact.sd[i], 2) / (double)exact.n;
    }
    ih_study_number(trial->study, "least-ess", round(ess));
    ih_study_number(trial->study, "worst-rhat", rhat);
    ih_study_number(trial->study, "offset", sqrt(offset));
    ih_study_number(trial->study, "exact-sd-at-0.5", exact.sd[node_at(trial->problem, 0.5)]);
    ih_study_number(trial->study, "determined", exact.determined);
    ih_study_check(trial->study, "fails-diagnostics", rhat >= IH_RHAT_LIMIT || ess < IH_ESS_FLOOR);
}

static void judge_estimate(ih_trial *trial, const ih_draws *chain)
{
    const ih_problem *problem = trial->problem;
    const size_t n = problem->unknowns[0].count;
    double *mean = ih_doubles(&trial->pool, n);
    for (size_t d = 0; d < ih_draws_count(chain); d++)
        ih_add_scaled(n, 1 / (double)ih_draws_count(chain), ih_draws_point(chain, d), mean);
    size_t seen = 0;
    while (seen < n && problem->unknowns[0].nodes[seen] < seen_until + 1e-9)
        seen++;
    const double percent = 100 / ih_mean(n, problem->nominal);
    const double seen_error = percent * ih_rms_difference(seen, mean, problem->nominal);
    const double whole_error = percent * ih_rms_difference(n, mean, problem->nominal);
    ih_trial_number(trial, "seen-error", seen_error);
    ih_trial_number(trial, "whole-error", whole_error);
    ih_trial_statement(trial, "seen-recovered", seen_error < 10);
    ih_trial_statement(trial, "whole-recovered", whole_error < 10);
    ih_trial_statement(trial, "shaped",
                       gsl_stats_correlation(mean, 1, problem->nominal, 1, n) > 0.9);
}

static void analyse(ih_trial *trial)
{
    const bool fast = *(const bool *)trial->context;
    const ih_draws chain = ih_trial_chain(trial, fast), reference = ih_trial_reference(trial);
    for (size_t i = 0; i < 2; i++) {
        const double place = i ? 0.5 : 0.3;
        const double *flux =
            ih_draws_column(&chain, 1 + node_at(trial->problem, place), &trial->pool);
        ih_trial_number(trial, ih_format(&trial->pool, "mean-at-%g", place),
                        ih_mean(ih_draws_count(&chain), flux));
        ih_trial_number(trial, ih_format(&trial->pool, "sd-at-%g", place),
                        ih_sd(ih_draws_count(&chain), flux));
    }
    ih_trial_number(trial, "acceptance", ih_draws_acceptance(&chain));
    const double arrival = ih_arrival(&chain, &reference);
    ih_trial_number(trial, "arrival", arrival);
    ih_trial_statement(trial, "converged", arrival <= (double)chain.warmup);
    judge_estimate(trial, &chain);
    if (trial->index == 0 && !fast)
        compare_with_exact(trial, &chain);
}

/* On what is judged. With 17 nodes the stand-in accepts 0.4 % more of its steps, which moves none.
 */
static void test_stand_in(ih_study *study, const ih_problem *problem)
{
    ih_study_replicate(study, (ih_experiment){problem, analyse, &(bool){true}, "stand-in-"});
    ih_study_check_stand_in(study, "mean-at-0.5 sd-at-0.5 sd-at-0.3 arrival whole-error");
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const bool fast = !ih_study_is_main(study);
    ih_study_replicate(study, (ih_experiment){problem, analyse, &fast});
    if (!fast)
        test_stand_in(study, problem);
    return ih_study_end(study);
}
