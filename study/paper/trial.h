/* Replicate studies: the same analysis on many fresh noise draws. Trial 0 is ours, with the
 * readings and random streams that `invheat simulate` and `invheat fit` use for the study's seed.
 */
#ifndef IH_TRIAL_H
#define IH_TRIAL_H

#include "samplers/diagnostics/diagnostics.h"
#include "samplers/posterior/gaussian.h"
#include "study/emulator/emulator.h"
#include "study/paper/study.h"
#include "tool/problem/posterior.h"

typedef struct {
    ih_study *study; /* only trial 0, which runs alone, may write to it */
    size_t index;
    const void *context;
    const char *prefix; /* of the names it records */
    const ih_problem *problem;
    const double *readings;
    const ih_emulator *emulator; /* one for all trials, where the case uses one */
    ih_target target;
    ih_settings settings;
    ih_pool pool;
    ih_results results;
} ih_trial;

typedef struct {
    const ih_problem *problem;
    void (*analyse)(ih_trial *trial);
    const void *context;
    const char *prefix;  /* optional */
    size_t replicates;   /* 0: IH_REPLICATES */
    const double *exact; /* the readings before noise; NULL: the problem's own */
} ih_experiment;

/* An emulator whose ball is wide enough for the posteriors of all noise draws. */
ih_emulator *ih_wide_emulator(const ih_forward *forward, const ih_settings *settings,
                              const char *where, ih_pool *pool);
/* One about these noise-free readings, or NULL when the case uses none. */
const ih_emulator *ih_shared_emulator(const ih_problem *problem, const double *exact,
                                      const char *where, ih_pool *pool);
void ih_study_replicate(ih_study *study, ih_experiment experiment);

void ih_trial_record(ih_trial *self, const char *name, ih_result_kind kind, double value);
#define ih_trial_number(self, name, value) ih_trial_record(self, name, IH_NOISY, value)
#define ih_trial_statement(self, name, holds) ih_trial_record(self, name, IH_RANKED, holds)

/* With the given sampler; for NULL, with the case's. Records emulator-error if emulated. */
ih_draws ih_trial_sample(ih_trial *self, const ih_sampler *sampler);
/* Trusted draws of the same posterior, by the best sampler with its default settings. */
ih_draws ih_trial_reference(ih_trial *self);
ih_gaussian ih_gaussian_given(const ih_problem *problem, const double *readings, ih_pool *pool);
/* The variance that fresh noise gives each posterior mean, under independent normal priors. */
double *ih_noise_variances(const ih_gaussian *posterior, const ih_prior *prior, ih_pool *pool);

/* An estimate of the first unknown against the values that made the data. */
typedef struct {
    double rms, worst; /* the error of the means */
    double coverage;   /* the share of 95 % intervals that hold the truth */
    double sd, width;  /* means over the nodes */
} ih_score;

ih_score ih_score_of(const ih_problem *problem, const ih_summary *summaries);
/* Records NAME-rms, NAME-coverage and NAME-sd. */
ih_score ih_trial_score(ih_trial *self, const char *name, const ih_summary *summaries);
/* In trial 0, writes the table at,mean,q2.5,q97.5,case_value of the first unknown. */
void ih_trial_plot_estimate(ih_trial *self, const char *name, const ih_summary *summaries);
/* Scores and plots the trusted posterior of a function, under that name. */
void ih_study_score(ih_study *study, const char *name, const ih_problem *problem,
                    size_t replicates);
ih_summary *ih_gaussian_summaries(const ih_gaussian *gaussian, ih_pool *pool);
/* The state at which a chain first reaches the posterior's bulk: a density above that of 5 % of the
 * reference draws. A chain that never does gives its length. */
double ih_arrival(const ih_draws *chain, const ih_draws *reference);

#endif
