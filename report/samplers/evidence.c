/* The bias of the two tempered samplers' evidence, and the honesty of its stated error. */
#include "common/statistics.h"
#include "report/samplers/known.h"
#include "study/paper/study.h"

#include <math.h>

/* SMC costs more and scatters far less, so fewer runs measure it. */
enum { TMCMC_RUNS = 200, SMC_RUNS = 50, PARTICLES = 1000 };

static void measure(ih_study *study, const known_problem *problem, const ih_sampler *sampler)
{
    const size_t runs = sampler == &ih_smc ? SMC_RUNS : TMCMC_RUNS;
    double logs[TMCMC_RUNS], ratios[TMCMC_RUNS], errors[TMCMC_RUNS];
    const ih_settings usual = ih_settings_default();
#pragma omp parallel for schedule(dynamic) num_threads((int)usual.threads)
    for (size_t run = 0; run < runs; run++) {
        IH_SCRATCH(scratch);
        ih_random random = ih_random_stream(study->seed, IH_STREAM_REPLICATE, 0, run);
        ih_settings settings = usual;
        settings.seed = ih_random_bits(&random);
        settings.threads = settings.chains = 1;
        settings.draws = PARTICLES;
        ih_draws draws;
        IH_MUST(ih_sample(sampler, &problem->target, &settings, &draws, &scratch, error));
        logs[run] = draws.log_evidence;
        ratios[run] = exp(logs[run] - problem->log_evidence);
        errors[run] = draws.evidence_error;
    }
    const char *stem = IH_NAME(study, "%s-%s", problem->name, sampler->name);
    const double ratio = ih_mean(runs, ratios), error = ih_sd(runs, ratios) / sqrt((double)runs);
    ih_study_number(study, IH_NAME(study, "%s-ratio", stem), ratio);
    ih_study_number(study, IH_NAME(study, "%s-ratio-error", stem), error);
    ih_study_number(study, IH_NAME(study, "%s-bias", stem),
                    ih_mean(runs, logs) - problem->log_evidence);
    ih_study_number(study, IH_NAME(study, "%s-scatter", stem), ih_sd(runs, logs));
    ih_study_number(study, IH_NAME(study, "%s-stated", stem), ih_mean(runs, errors));
    if (sampler == &ih_smc)
        ih_study_check(study, IH_NAME(study, "%s-sound", stem),
                       fabs(ratio - 1) < 0.03 + 3 * error &&
                           fabs(log(ih_mean(runs, errors) / ih_sd(runs, logs))) < log(1.5));
    else
        ih_study_check(study, IH_NAME(study, "%s-low", stem),
                       ih_mean(runs, logs) + 3 * ih_sd(runs, logs) / sqrt((double)runs) <
                               problem->log_evidence &&
                           ih_mean(runs, errors) < ih_sd(runs, logs));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const known_problem problems[] = {known_sum(&study->pool), known_eggbox(&study->pool)};
    for (size_t i = 0; i < IH_LENGTH(problems); i++) {
        ih_study_number(study, IH_NAME(study, "%s-exact", problems[i].name),
                        problems[i].log_evidence);
        measure(study, &problems[i], &ih_tmcmc);
        measure(study, &problems[i], &ih_smc);
    }
    return ih_study_end(study);
}
