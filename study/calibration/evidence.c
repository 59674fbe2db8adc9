/* The bias of the two tempered samplers' evidence, and the honesty of its stated error. */
#include "common/statistics.h"
#include "study/calibration/known.h"
#include "study/paper/study.h"

#include <math.h>

enum { MOST_RUNS = 200 };

/* The costlier ones scatter less, so fewer runs measure them. */
static const struct method {
    const char *name;
    const ih_sampler *sampler;
    size_t particles, runs;
} methods[] = {{"tmcmc", &ih_tmcmc, 1000, MOST_RUNS},
               {"tmcmc-5000", &ih_tmcmc, 5000, 60},
               {"smc", &ih_smc, 1000, 50}};

static void measure(ih_study *study, const known_problem *problem, const struct method *method)
{
    const ih_sampler *sampler = method->sampler;
    const size_t runs = method->runs;
    double logs[MOST_RUNS], ratios[MOST_RUNS], errors[MOST_RUNS];
    const ih_settings usual = ih_settings_default();
#pragma omp parallel for schedule(dynamic) num_threads((int)usual.threads)
    for (size_t run = 0; run < runs; run++) {
        IH_SCRATCH(scratch);
        ih_random random = ih_random_stream(study->seed, IH_STREAM_REPLICATE, 0, run);
        ih_settings settings = usual;
        settings.seed = ih_random_bits(&random);
        settings.threads = settings.chains = 1;
        settings.draws = method->particles;
        ih_draws draws;
        IH_MUST(ih_sample(sampler, &problem->target, &settings, &draws, &scratch, error));
        logs[run] = draws.log_evidence;
        ratios[run] = exp(logs[run] - problem->log_evidence);
        errors[run] = draws.evidence_error;
    }
    const char *stem = IH_NAME(study, "%s-%s", problem->name, method->name);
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
    else if (method == methods)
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
        for (size_t m = 0; m < IH_LENGTH(methods); m++)
            measure(study, &problems[i], &methods[m]);
        const char *name = problems[i].name;
        ih_study_check(study, IH_NAME(study, "%s-tmcmc-scatters", name),
                       ih_study_mean(study, IH_NAME(study, "%s-tmcmc-5000-scatter", name)) >
                           1.5 * ih_study_mean(study, IH_NAME(study, "%s-smc-scatter", name)));
    }
    return ih_study_end(study);
}
