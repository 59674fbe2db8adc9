/* One run on steel, over and over: the two steps beside the joint posterior of alpha and k, when
 * the flux gauge and the sensors' places are uncertain. Inputs: the steel case; a simulated log.
 */
#include "common/statistics.h"
#include "models/block/keys.h"
#include "papers/thermal-properties/method.h"

#include <math.h>
#include <string.h>

/* The gauge as in Table 6.19, and the places as in Table 5.3. The heater spans all of x, so only z
 * matters. */
static const char nuisances[] =
    "unknowns.flux_scale=normal 1 0.023;unknowns.z.T1=normal model 2e-5;"
    "unknowns.z.T2=normal model 2e-5;sampler.start.alpha=;sampler.start.k=";

typedef struct {
    method how;
    chain_settings chain;
    const model_table *table;
} two_steps;

static void score(ih_trial *trial, const char *way, size_t property, double mean, double sd)
{
    const double truth = trial->problem->nominal[property];
    const char *stem = ih_format(&trial->pool, "%s-%s", way, trial->problem->names[property]);
    ih_trial_number(trial, ih_format(&trial->pool, "%s-error", stem), 100 * (mean / truth - 1));
    ih_trial_number(trial, ih_format(&trial->pool, "%s-sd", stem), 100 * sd / truth);
    ih_trial_statement(trial, ih_format(&trial->pool, "%s-covered", stem),
                       fabs(mean - truth) <= 1.96 * sd);
}

static void score_both(ih_trial *trial, const char *way, estimates found)
{
    score(trial, way, 0, found.alpha.mean, sqrt(found.alpha.variance));
    score(trial, way, 1, found.k.mean, sqrt(found.k.variance));
}

static void analyse(ih_trial *trial)
{
    const ih_problem *problem = trial->problem;
    ih_random random = ih_study_stream(trial->study, trial->index);
    double *truth = ih_doubles(&trial->pool, problem->dimension),
           *readings = ih_doubles(&trial->pool, problem->readings);
    ih_prior_draw(&problem->prior, &random, truth);
    memcpy(truth, problem->nominal, 2 * sizeof *truth);
    IH_MUST(ih_problem_predict(problem, truth, readings, error));
    ih_problem_add_noise(problem, trial->study->seed, trial->index, readings);

    const two_steps *thesis = trial->context;
    const run logged =
        run_of(ih_block_of(&problem->inputs), problem->layout, readings, &trial->pool);
    const misfit fit = misfit_of(&logged, thesis->table, &trial->pool);
    score_both(trial, "offline", estimate_offline(&thesis->how, &fit, 128, &random, &trial->pool));
    score_both(
        trial, "chain",
        estimate_by_chain(&thesis->how, &fit, thesis->chain, trial->settings.seed, &trial->pool));

    ih_posterior *posterior = NULL;
    IH_MUST(ih_posterior_make(&posterior, problem, readings, &trial->pool, error));
    trial->target = posterior->target;
    trial->settings.chains = 1;
    trial->settings.draws = trial->index ? 400 : 2000;
    trial->settings.warmup = trial->settings.thin = IH_AUTOMATIC;
    trial->settings.start = NULL;
    const ih_draws draws = ih_trial_sample(trial, &ih_collapsed);
    const ih_summary *joint = ih_describe_draws(&draws, &trial->pool);
    score(trial, "joint", 0, joint[0].mean, joint[0].sd);
    score(trial, "joint", 1, joint[1].mean, joint[1].sd);
    FILE *table = trial->index ? NULL : ih_study_table(trial->study, "draws", "alpha,k");
    for (size_t i = 0; table && i < draws.length; i++)
        IH_CSV_ROW(table, ih_draws_point(&draws, i)[0] / 1e-5, ih_draws_point(&draws, i)[1]);
}

static void tabulate_errors(ih_study *study)
{
    const char *const names[] = {"offline-alpha", "offline-k",   "chain-alpha",
                                 "chain-k",       "joint-alpha", "joint-k"};
    FILE *table = ih_study_table(study, "errors",
                                 "offline_alpha,offline_k,chain_alpha,chain_k,joint_alpha,joint_k");
    const double *errors[IH_LENGTH(names)];
    for (size_t i = 0; i < IH_LENGTH(names); i++) {
        errors[i] = ih_study_result(study, IH_NAME(study, "%s-error", names[i]))->values + 1;
        ih_study_number(study, IH_NAME(study, "%s-spread", names[i]),
                        ih_sd(IH_REPLICATES, errors[i]));
    }
    for (size_t r = 0; r < IH_REPLICATES; r++) {
        double row[IH_LENGTH(names)];
        for (size_t i = 0; i < IH_LENGTH(names); i++)
            row[i] = errors[i][r];
        ih_csv_write_row(table, IH_LENGTH(row), row);
    }
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    /* The log lends its times and its flux; the readings are made afresh. */
    const char *log =
        IH_NAME(study, "%.*s-01.csv", (int)(strlen(study->inputs[1]) - strlen(".results")),
                study->inputs[1]);
    const ih_problem *problem =
        ih_study_open(study, 0, "data.file=%s;model.flux=q;%s", log, nuisances);
    const run logged =
        run_of(ih_block_of(&problem->inputs), problem->layout, problem->observed, &study->pool);
    two_steps thesis = {method_of(study), chain_settings_of(ih_study_case(study, 0))};
    thesis.chain.states = 1024;
    thesis.table = model_tabulate(&logged, thesis.how.lag, &study->pool);
    ih_study_replicate(study, (ih_experiment){problem, analyse, &thesis});
    tabulate_errors(study);
    ih_study_check(study, "joint-covers",
                   ih_study_mean(study, "joint-alpha-covered") > 0.88 &&
                       ih_study_mean(study, "joint-k-covered") > 0.88);
    ih_study_check(study, "two-steps-do-not",
                   ih_study_mean(study, "chain-k-covered") < 0.6 &&
                       ih_study_mean(study, "offline-k-covered") < 0.6);
    ih_study_check(study, "joint-is-tighter",
                   ih_study_mean(study, "joint-alpha-spread") <
                       ih_study_mean(study, "chain-alpha-spread") / 2);
    return ih_study_end(study);
}
