/* What filtering the candidates does to a posterior of two unknowns, small enough for quadrature.
 * Input: case 2. The figures show the density of the difference q2 - q1. */
#include "common/statistics.h"
#include "study/paper/trial.h"

#include <math.h>

enum { BINS = 41, FINE = 8, LEVELS = 400 };
static const double bin_width = 1, first_edge = -12.5;

/* A ramp whose slope the noisy readings only just show. */
static const ih_problem *open_ramp(ih_study *study, const char *overrides)
{
    return ih_study_open(
        study, 0,
        "data.at=120 to 1200 step 120;"
        "model.flux=values 96 104;unknowns.flux.nodes=2;noise.sigma=0.5;sampler.draws=200000;"
        "sampler.thin=5;%s",
        overrides);
}

static ih_target target_of(ih_study *study, const ih_problem *problem)
{
    ih_posterior *posterior = NULL;
    IH_MUST(ih_posterior_make(&posterior, problem, ih_study_solve(study, problem), &study->pool,
                              error));
    return posterior->target;
}

static void integrate(ih_study *study, const char *name, const ih_problem *problem)
{
    const ih_target target = target_of(study, problem);
    ih_evaluator evaluator = ih_evaluator_make(&target, &study->pool);
    const double peak = ih_evaluate(&evaluator, problem->nominal), step = bin_width / FINE;
    double density[BINS * FINE] = {0}, sums[3] = {0};
    for (size_t i = 0; i < IH_LENGTH(density); i++) {
        const double d = first_edge + ((double)i + 0.5) * step;
        for (size_t j = 0; j < LEVELS; j++) {
            const double level = ih_spaced(94, 106, LEVELS, j);
            density[i] +=
                exp(ih_evaluate(&evaluator, (double[]){level - d / 2, level + d / 2}) - peak);
        }
        for (size_t power = 0; power < 3; power++)
            sums[power] += density[i] * pow(d, (double)power);
    }
    FILE *table = ih_study_table(study, name, "difference,density");
    for (size_t i = 0; i < IH_LENGTH(density); i++)
        IH_CSV_ROW(table, first_edge + ((double)i + 0.5) * step, density[i] / sums[0] / step);
    ih_study_number(study, IH_NAME(study, "%s-mean", name), sums[1] / sums[0]);
    ih_study_number(study, IH_NAME(study, "%s-sd", name),
                    sqrt(sums[2] / sums[0] - pow(sums[1] / sums[0], 2)));
}

static void sample(ih_study *study, const char *name, const ih_problem *problem)
{
    const ih_target target = target_of(study, problem);
    ih_draws draws;
    IH_MUST(ih_sample(problem->sampler, &target, &problem->settings, &draws, &study->pool, error));
    const size_t count = ih_draws_count(&draws);
    double *differences = ih_doubles(&study->pool, count), heights[BINS] = {0}, ties = 0;
    for (size_t i = 0; i < count; i++) {
        differences[i] = ih_draws_point(&draws, i)[1] - ih_draws_point(&draws, i)[0];
        const double bin = floor((differences[i] - first_edge) / bin_width);
        ties += differences[i] == 0;
        if (bin >= 0 && bin < BINS)
            heights[(size_t)bin] += 1 / (bin_width * (double)count);
    }
    FILE *table = ih_study_table(study, name, "difference,density");
    for (size_t bin = 0; bin < BINS; bin++)
        IH_CSV_ROW(table, first_edge + ((double)bin + 0.5) * bin_width, heights[bin]);
    ih_study_number(study, IH_NAME(study, "%s-mean", name), ih_mean(count, differences));
    ih_study_number(study, IH_NAME(study, "%s-sd", name), ih_sd(count, differences));
    ih_study_number(study, IH_NAME(study, "%s-ties", name), 100 * ties / (double)count);
}

static double gap(ih_study *study, const char *a, const char *b)
{
    return fabs(ih_study_mean(study, IH_NAME(study, "%s-mean", a)) -
                ih_study_mean(study, IH_NAME(study, "%s-mean", b)));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *plain = open_ramp(study, "sampler.denoise=0");
    const ih_problem *tv = open_ramp(
        study, "sampler.denoise=0;unknowns.flux=tv 0.9;sampler.method=gibbs;sampler.thin=1");
    integrate(study, "posterior", plain);
    integrate(study, "tv-posterior", tv);
    sample(study, "plain", plain);
    sample(study, "gibbs", tv);
    sample(study, "filtered-5", open_ramp(study, "sampler.step=5"));
    sample(study, "filtered-2", open_ramp(study, "sampler.step=2"));
    ih_study_check(study, "valid-samplers-agree",
                   gap(study, "plain", "posterior") < 0.1 &&
                       gap(study, "gibbs", "tv-posterior") < 0.1);
    ih_study_check(study, "depends-on-step", gap(study, "filtered-5", "filtered-2") > 1);
    return ih_study_end(study);
}
