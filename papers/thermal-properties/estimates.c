/* One sample's estimates, for every row of the thesis's tables. The logs stay fixed, as measured
 * ones would; the replicates differ in their prior draws and chains. */
#include "common/statistics.h"
#include "papers/thermal-properties/sample.h"

#include <math.h>

/* The thesis prints diffusivities in units of 1e-5 m2/s, and their variances in SI. */
static const double alpha_unit = 1e-5;
/* Section 7.3, as the thesis rounds it. */
static const double area_factor = 1.4;

static void record(ih_trial *trial, const char *label, const char *property, estimate found)
{
    const double unit = *property == 'a' ? alpha_unit : 1;
    const char *const fields[] = {"mean", "map", "sd", "variance"};
    const double values[] = {found.mean / unit, found.map / unit, sqrt(found.variance) / unit,
                             found.variance};
    for (size_t i = 0; i < IH_LENGTH(fields); i++)
        ih_trial_record(trial, ih_format(&trial->pool, "%s-%s-%s", label, property, fields[i]),
                        IH_RANKED, values[i]);
}

static void plot_draws(ih_trial *trial, const char *label, estimates found)
{
    if (trial->index > 0)
        return;
    const double alpha_peak = ih_maximum(found.alpha.count, found.alpha.log_densities);
    const double k_peak = ih_maximum(found.k.count, found.k.log_densities);
    FILE *table = ih_study_table(trial->study, label, "state,alpha,alpha_density,k,k_density");
    for (size_t i = 0; i < found.k.count; i++)
        IH_CSV_ROW(table, (double)i + 1, found.alpha.values[i] / alpha_unit,
                   exp(fmax(-99, found.alpha.log_densities[i] - alpha_peak)), found.k.values[i],
                   exp(fmax(-99, found.k.log_densities[i] - k_peak)));
}

/* Each run on its own; then the mean, and the variance, across the runs. */
static void offline(ih_trial *trial, const char *label, size_t draws, double flux_factor,
                    ih_random *random)
{
    const sample *logs = trial->context;
    const size_t n = logs->count;
    double *alpha = ih_doubles(&trial->pool, 4 * n), *k = alpha + 2 * n;
    FILE *table = trial->index == 0 ? ih_study_table(trial->study, label, "alpha,k") : NULL;
    for (size_t r = 0; r < n; r++) {
        IH_SCRATCH(scratch);
        misfit sums = logs->misfits[r];
        for (size_t g = 0; g < GRID; g++) {
            sums.cross[g] *= flux_factor;
            sums.model[g] *= flux_factor * flux_factor;
        }
        const estimates found = estimate_offline(&sums, draws, random, &scratch);
        alpha[r] = found.alpha.mean, alpha[n + r] = found.alpha.map;
        k[r] = found.k.mean, k[n + r] = found.k.map;
        if (table)
            IH_CSV_ROW(table, alpha[r] / alpha_unit, k[r]);
    }
    record(trial, label, "alpha",
           (estimate){ih_mean(n, alpha), ih_mean(n, alpha + n), pow(ih_sd(n, alpha), 2)});
    record(trial, label, "k", (estimate){ih_mean(n, k), ih_mean(n, k + n), pow(ih_sd(n, k), 2)});
}

static estimates chain(ih_trial *trial, const char *label, chain_settings settings, uint64_t seed)
{
    const sample *logs = trial->context;
    const estimates found =
        estimate_by_chain(&logs->misfits[logs->count], settings, seed, &trial->pool);
    record(trial, label, "alpha", found.alpha);
    record(trial, label, "k", found.k);
    return found;
}

static bool settles(estimate found)
{
    bool near = true;
    for (size_t i = 29; i < found.count; i++)
        near &= fabs(found.values[i] / found.mean - 1) < 0.01;
    return near;
}

/* Tables 6.9 to 6.11 and 6.15 to 6.17, a row at a time; a zero keeps the case's own value. */
static void vary_settings(ih_trial *trial, chain_settings usual, uint64_t usual_seed,
                          ih_random *random)
{
    static const properties starts[2][3] = {{{0.5e-5, 10}, {0}, {2e-5, 100}},
                                            {{0}, {2e-5, 100}, {3.5e-5, 150}}};
    static const properties means[2][3] = {{{0.5e-5, 10}, {0}, {2e-5, 100}},
                                           {{1e-5, 50}, {0}, {3.5e-5, 150}}};
    static const double spreads[] = {0.1, 0, 0.3};
    const bool carbide = usual.prior.k > 100;
    for (size_t row = 0; row < 3; row++) {
        chain_settings varied[] = {usual, usual, usual};
        const bool changed[] = {starts[carbide][row].k > 0, means[carbide][row].k > 0,
                                spreads[row] > 0};
        varied[0].start = starts[carbide][row];
        varied[1].prior = means[carbide][row];
        varied[2].spread = spreads[row];
        const char *const names[] = {"start", "prior", "spread"};
        for (size_t i = 0; i < IH_LENGTH(names); i++)
            chain(trial, ih_format(&trial->pool, "%s-%zu", names[i], row + 1),
                  changed[i] ? varied[i] : usual, changed[i] ? ih_random_bits(random) : usual_seed);
    }
}

static void analyse(ih_trial *trial)
{
    const sample *logs = trial->context;
    ih_random random = ih_study_stream(trial->study, trial->index);
    const char *const labels[] = {"offline-128", "offline-256", "offline-512"};
    for (size_t i = 0; i < IH_LENGTH(labels); i++)
        offline(trial, labels[i], (size_t)128 << i, 1, &random);
    /* The ratio is free of k, so the rows for other values of it differ only in their draws. */
    offline(trial, "offline-low", 128, 1, &random);
    offline(trial, "offline-high", 128, 1, &random);
    offline(trial, "corrected", 128, area_factor, &random);
    plot_draws(trial, "draws-512",
               estimate_offline(&logs->misfits[logs->count], 512, &random, &trial->pool));

    const chain_settings usual = chain_settings_of(logs->problem);
    const uint64_t usual_seed = ih_random_bits(&random);
    bool settled = true;
    for (chain_settings longer = usual; longer.states <= 1024; longer.states *= 2) {
        const char *label = ih_format(&trial->pool, "chain-%zu", longer.states);
        const estimates found =
            chain(trial, label, longer,
                  longer.states == usual.states ? usual_seed : ih_random_bits(&random));
        plot_draws(trial, label, found);
        settled &= settles(found.alpha) && settles(found.k);
    }
    ih_trial_statement(trial, "settled", settled);
    vary_settings(trial, usual, usual_seed, &random);
}

static void record_settings(ih_study *study, chain_settings usual)
{
    const char *const names[] = {"states",      "start-alpha", "start-k",
                                 "prior-alpha", "prior-k",     "spread"};
    const double values[] = {(double)usual.states, usual.start.alpha, usual.start.k,
                             usual.prior.alpha,    usual.prior.k,     usual.spread};
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        ih_study_number(study, names[i], values[i])->assumed = true;
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const sample logs = sample_read(study);
    ih_study_replicate(study, (ih_experiment){logs.problem, analyse, &logs});
    for (size_t i = 0; i < study->results.count; i++)
        study->results.items[i].assumed = logs.simulated;
    ih_study_number(study, "runs", (double)logs.count);
    record_settings(study, chain_settings_of(logs.problem));
    sample_plot(study, &logs, estimate_exactly(&logs.misfits[logs.count]));
    return ih_study_end(study);
}
