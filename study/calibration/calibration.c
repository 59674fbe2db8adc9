/* Every sampler on each small case that it can take, and two wrong samplers on the first. */
#include "study/calibration/ranks.h"
#include "study/paper/study.h"

#include <math.h>
#include <string.h>

/* Transitional MCMC has twenty times the particles of SMC, so it can afford fewer replicates. */
enum { REPLICATES = 500, TMCMC_REPLICATES = 150 };
/* With some thirty pairs, a right sampler fails one build in three hundred. */
static const double level = 1e-4;

static calibration record(ih_study *study, const char *name, const calibration_set *set,
                          calibration_method method)
{
    const calibration found = calibrate(set, method);
    ih_study_number(study, IH_NAME(study, "%s-p", name), found.p);
    ih_study_number(study, IH_NAME(study, "%s-coverage", name), 100 * found.coverage);
    FILE *table = ih_study_table(study, name, "bin,count,expected");
    for (size_t b = 0; b < CALIBRATION_BINS; b++)
        IH_CSV_ROW(table, (double)b, found.worst[b], (double)set->replicates / CALIBRATION_BINS);
    return found;
}

static void catch_faults(ih_study *study, const calibration_set *set)
{
    const calibration_method filtered = {&ih_metropolis, .denoise = 50};
    const calibration_method twice = {&ih_adaptive, .counted_twice = true};
    const double p = record(study, "filtered", set, filtered).p;
    calibration_method faint = filtered;
    faint.denoise /= 5;
    ih_study_number(study, "faint-p", calibrate(set, faint).p);
    ih_study_check(study, "caught", fmax(p, record(study, "twice", set, twice).p) < level);
}

/* A case that names transitional MCMC is made for tempering, and is put to those samplers alone.
 * shortcuts.c has the collapsed sampler. */
static bool takes(const ih_sampler *sampler, const ih_problem *problem, const ih_target *target)
{
    if (problem->sampler == &ih_tmcmc)
        return sampler == &ih_tmcmc || sampler == &ih_smc;
    if (sampler == &ih_collapsed)
        return false;
    return !sampler->objection || !sampler->objection(target, &problem->settings);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    bool covering = true;
    double least_p = 1;
    for (size_t i = 0; i < study->input_count; i++) {
        const ih_problem *problem = ih_study_case(study, i);
        const char *name = basename(study->inputs[i]);
        const calibration_set set =
            calibration_simulate(problem, REPLICATES, study->seed + i, &study->pool);
        ih_posterior *posterior = NULL;
        IH_MUST(ih_posterior_make(&posterior, problem, set.readings[0], &study->pool, error));
        for (const ih_sampler *const *each = ih_samplers; *each; each++) {
            const ih_sampler *sampler = *each;
            if (!takes(sampler, problem, &posterior->target))
                continue;
            calibration_set part = set;
            part.replicates = sampler == &ih_tmcmc ? TMCMC_REPLICATES : REPLICATES;
            const calibration found = record(
                study, IH_NAME(study, "%.*s-%s", (int)strcspn(name, "."), name, sampler->name),
                &part, (calibration_method){sampler});
            least_p = fmin(least_p, found.p);
            covering &=
                fabs(found.coverage - 0.95) < 4 * sqrt(0.95 * 0.05 / (double)part.replicates);
        }
        if (i == 0)
            catch_faults(study, &set);
    }
    ih_study_check(study, "uniform", least_p > level);
    ih_study_number(study, "least-p", least_p);
    ih_study_check(study, "covering", covering);
    return ih_study_end(study);
}
