/* One sample's estimates, for every row of the thesis's tables. Each replicate simulates 36 fresh
 * logs; measured logs stay as they are, and only the prior draws and the chains are fresh.
 * Inputs: the case; the published numbers; the measured logs, if any. */
#include "common/statistics.h"
#include "common/text.h"
#include "papers/thermal-properties/sample.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

enum { FIRST_LOG = 2 };
/* The thesis prints diffusivities in units of 1e-5 m2/s, and their variances in SI. */
static const double alpha_unit = 1e-5;

typedef struct {
    method how;
    sample measured; /* of no runs when the logs are simulated, from the next three */
    run exact;
    const model_table *table;
    double gauge_sd;
    double area_factor; /* section 7.3; only for the textured face */
    bool bare, every_state;
} experiment;

typedef struct {
    ih_trial *trial;
    const experiment *setup;
    sample logs;
    ih_random random;
    bool plotted;
} replicate;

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

static void plot_draws(const replicate *self, const char *label, estimates found)
{
    if (!self->plotted)
        return;
    const double alpha_peak = ih_maximum(found.alpha.count, found.alpha.log_densities);
    const double k_peak = ih_maximum(found.k.count, found.k.log_densities);
    FILE *table =
        ih_study_table(self->trial->study, label, "state,alpha,alpha_density,k,k_density");
    for (size_t i = 0; i < found.k.count; i++)
        IH_CSV_ROW(table, (double)i + 1, found.alpha.values[i] / alpha_unit,
                   exp(fmax(-99, found.alpha.log_densities[i] - alpha_peak)), found.k.values[i],
                   exp(fmax(-99, found.k.log_densities[i] - k_peak)));
}

/* Each run on its own; then the mean, and the variance, across the runs. */
static void offline(replicate *self, const char *label, size_t draws, double flux_factor)
{
    const method *how = &self->setup->how;
    const size_t n = self->logs.count;
    double *alpha = ih_doubles(&self->trial->pool, 4 * n), *alpha_map = alpha + n;
    double *k = alpha + 2 * n, *k_map = k + n;
    for (size_t r = 0; r < n; r++) {
        IH_SCRATCH(scratch);
        const estimate found =
            offline_alpha(how, &self->logs.misfits[r], draws, &self->random, &scratch);
        alpha[r] = found.mean, alpha_map[r] = found.map;
    }
    const double mean_alpha = ih_mean(n, alpha);
    for (size_t r = 0; r < n; r++) {
        IH_SCRATCH(scratch);
        misfit fit = self->logs.misfits[r];
        fit.flux_scale *= flux_factor;
        const estimate found = offline_k(how, &fit, how->own_alpha ? alpha[r] : mean_alpha, draws,
                                         &self->random, &scratch);
        k[r] = found.mean, k_map[r] = found.map;
    }
    FILE *table = self->plotted ? ih_study_table(self->trial->study, label, "alpha,k") : NULL;
    for (size_t r = 0; table && r < n; r++)
        IH_CSV_ROW(table, alpha[r] / alpha_unit, k[r]);
    const estimates across = {{mean_alpha, ih_mean(n, alpha_map), pow(ih_sd(n, alpha), 2)},
                              {ih_mean(n, k), ih_mean(n, k_map), pow(ih_sd(n, k), 2)}};
    record(self->trial, label, "alpha", across.alpha);
    record(self->trial, label, "k", across.k);
}

/* On the mean of the runs. */
static estimates chain(replicate *self, const char *label, chain_settings settings)
{
    const estimates found =
        estimate_by_chain(&self->setup->how, &self->logs.misfits[self->logs.count], settings,
                          ih_random_bits(&self->random), &self->trial->pool);
    record(self->trial, label, "alpha", found.alpha);
    record(self->trial, label, "k", found.k);
    return found;
}

/* Section 6.4.1: "results from the 30th iteration on" are within 1 % of the mean. */
static bool settles(estimate found, bool every_state)
{
    const size_t count = found.count - 29;
    const double *states = found.values + 29;
    const double low = every_state ? ih_minimum(count, states) : ih_mean(count, states);
    const double high = every_state ? ih_maximum(count, states) : low;
    return low > 0.99 * found.mean && high < 1.01 * found.mean;
}

/* Section 6.4.2: T1 of the mean run, and the model at the chain's estimates. */
static bool fits(const sample *logs, properties fitted)
{
    IH_SCRATCH(scratch);
    const run *mean = &logs->runs[logs->count];
    const double *model = run_model(mean, fitted, &scratch);
    double worst = 0;
    for (size_t i = 0; i < mean->layout.rows * SENSORS; i += SENSORS)
        worst = fmax(worst, fabs(model[i] - mean->rises[i]));
    return worst <= uncertainty;
}

/* Tables 6.9 to 6.11 and 6.15 to 6.17. A zero marks the row that repeats the usual chain. */
static void vary_settings(replicate *self, chain_settings usual)
{
    static const properties starts[2][3] = {{{0.5e-5, 10}, {0}, {2e-5, 100}},
                                            {{0}, {2e-5, 100}, {3.5e-5, 150}}};
    static const properties means[2][3] = {{{0.5e-5, 10}, {0}, {2e-5, 100}},
                                           {{1e-5, 50}, {0}, {3.5e-5, 150}}};
    static const double spreads[] = {0.1, 0, 0.3};
    const char *const names[] = {"start", "prior", "spread"};
    const bool carbide = ih_same(self->trial->study->name, "carbide");
    for (size_t row = 0; row < 3; row++) {
        chain_settings varied[] = {usual, usual, usual};
        varied[0].start = starts[carbide][row];
        varied[1].prior = means[carbide][row];
        varied[2].spread = spreads[row];
        for (size_t i = 0; i < IH_LENGTH(names); i++)
            if (varied[i].start.k > 0 && varied[i].prior.k > 0 && varied[i].spread > 0)
                chain(self, ih_format(&self->trial->pool, "%s-%zu", names[i], row + 1), varied[i]);
    }
}

static void run_chains(replicate *self)
{
    ih_trial *trial = self->trial;
    const experiment *setup = self->setup;
    const chain_settings usual = chain_settings_of(trial->problem);
    bool settled = true;
    for (chain_settings longer = usual; longer.states <= (setup->bare ? 1024 : 512);
         longer.states *= 2) {
        const char *label = ih_format(&trial->pool, "chain-%zu", longer.states);
        const estimates found = chain(self, label, longer);
        plot_draws(self, label, found);
        settled &= settles(found.alpha, setup->every_state) && settles(found.k, setup->every_state);
        if (longer.states > usual.states)
            continue;
        const properties fitted = {found.alpha.mean, found.k.mean};
        ih_trial_statement(trial, "fits", fits(&self->logs, fitted));
        ih_trial_statement(trial, "stuck",
                           found.alpha.values[BURN_IN] == found.alpha.values[usual.states - 1] ||
                               found.k.values[BURN_IN] == found.k.values[usual.states - 1]);
        if (self->plotted)
            sample_plot(trial->study, &self->logs, fitted);
    }
    ih_trial_statement(trial, "settled", settled);
    if (setup->bare)
        vary_settings(self, usual);
}

static void analyse(ih_trial *trial)
{
    const experiment *setup = trial->context;
    replicate self = {trial, setup, setup->measured, ih_study_stream(trial->study, trial->index),
                      trial->index == 0 && ih_study_is_main(trial->study)};
    if (self.logs.count == 0)
        self.logs = sample_simulate(trial->problem, &setup->exact, setup->table, setup->gauge_sd,
                                    &self.random, &trial->pool);
    offline(&self, "offline-128", 128, 1);
    offline(&self, "offline-256", 256, 1);
    offline(&self, "offline-512", 512, 1);
    /* The ratio is free of k, so the rows for other values of it differ only in their draws. */
    if (setup->bare) {
        offline(&self, "offline-low", 128, 1);
        offline(&self, "offline-high", 128, 1);
    }
    if (setup->area_factor > 0)
        offline(&self, "corrected", 128, setup->area_factor);
    run_chains(&self);
    if (self.plotted)
        plot_draws(&self, "draws-512",
                   estimate_offline(&setup->how, &self.logs.misfits[self.logs.count], 512,
                                    &self.random, &trial->pool));
}

/* The thesis gives one figure for its two bare samples, and one for the two faces. */
static double repeatability(ih_study *study, bool bare)
{
    const char *owner = bare ? "steel" : strstr(study->name, "-face") ? "smooth-face" : study->name;
    const double percent =
        ih_study_published(study, IH_NAME(study, "%s/repeatability", owner), NULL);
    return ih_study_number(study, "repeatability", percent)->values[0] / 100;
}

static void record_settings(ih_study *study, chain_settings usual)
{
    const char *const names[] = {"states",      "start-alpha", "start-k",
                                 "prior-alpha", "prior-k",     "spread"};
    const double values[] = {(double)usual.states, usual.start.alpha, usual.start.k,
                             usual.prior.alpha,    usual.prior.k,     usual.spread};
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        ih_study_number(study, names[i], values[i]);
}

/* Simulated logs were made at the published estimates, with noise chosen from the 0.15 K that the
 * fit is held to. Spreads set no input. Measured logs assume nothing, so this cannot be said in
 * readings.ini. */
static void mark_round_trips(ih_study *study)
{
    for (size_t i = 0; i < study->results.count; i++) {
        ih_result *item = &study->results.items[i];
        item->assumed = fnmatch("*@(-mean|-map|/fits)", item->name, FNM_EXTMATCH) == 0;
    }
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    experiment setup = {method_of(study)};
    setup.bare = ih_same(study->name, "steel") || ih_same(study->name, "carbide");
    setup.every_state = ih_study_choice_among(study, "settled", "mean every-state") == 1;
    if (ih_same(study->name, "textured-face"))
        setup.area_factor = ih_study_published(study, "arithmetic/gauge-area", NULL) /
                            ih_study_published(study, "arithmetic/contact-area", NULL);
    const bool simulated = study->input_count == FIRST_LOG;
    if (simulated) {
        setup.gauge_sd = ih_study_choice_number(study, "gauge") * repeatability(study, setup.bare);
        setup.exact = exact_run(problem, &study->pool);
        setup.table = model_tabulate(&setup.exact, setup.how.lag, &study->pool);
        if (setup.table->pairs == 0)
            IH_MUST(ih_refuse(error, study->name, "choice.lag leaves no pair of readings"));
    } else {
        setup.measured = sample_read(study, FIRST_LOG, setup.how.lag);
    }
    ih_study_replicate(study, (ih_experiment){problem, analyse, &setup});
    if (simulated)
        mark_round_trips(study);
    ih_study_number(study, "runs", simulated ? RUNS : (double)setup.measured.count);
    record_settings(study, chain_settings_of(problem));
    return ih_study_end(study);
}
