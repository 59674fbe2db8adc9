/* One fit: the draws, their summaries, and what a user should be told about them. */
#ifndef IH_FIT_H
#define IH_FIT_H

#include "tool/fit/findings.h"
#include "tool/problem/posterior.h"

/* The predicted readings' moments; NULL when they must be found by solving at the draws. */
typedef struct {
    double *means, *sds;
} ih_curves;

typedef struct {
    double share;        /* of the posterior */
    const size_t *draws; /* those of the fit that lie in it */
    size_t count;
} ih_fit_mode;

/* An estimate from a part of the readings. */
typedef struct {
    const char *name, *unit;
    size_t coordinate;
    double estimate, low, high;
    double z; /* its distance from the whole log's, in their combined sds */
} ih_fit_check;

typedef struct {
    /* Sampling may replace the problem, by a copy with further coordinates, and the posterior. */
    const ih_problem *problem;
    ih_posterior *posterior;
    const ih_sampler *sampler;
    size_t effort; /* that the draws were made with */
    ih_draws draws;
    ih_fit_mode *modes; /* the heaviest first; none unless there are several */
    size_t mode_count;
    ih_summary *summaries;       /* of the log density, then of each coordinate */
    ih_credible_band *predicted; /* of each reading, without noise */
    double *mean;                /* of each coordinate */
    const char *distrust;        /* why the draws are not to be trusted, or NULL */
    const char **warnings;
    size_t warning_count;
    const char **notes; /* what the user should know, but need not act on */
    size_t note_count;
    const char **found; /* a sentence for each fault that the readings show */
    size_t found_count;
    double excess;          /* that the named faults left under white noise; see ih_excess */
    bool has_discrepancy;   /* surely, and without a name */
    const char *misfit;     /* how the model fails to describe the data, or NULL */
    const double *observed; /* windowed and filtered, with the outliers */
    size_t *outliers;       /* those that were set aside, and are NaN in the posterior's */
    size_t outlier_count;

    struct ih_weighing *weighing; /* of the facts and the faults; or NULL */
    /* As the draws would be if the faults were known; without values where none is allowed for. */
    ih_draws faultless;
    /* The first run's derived quantities, a row of draws for each; NULL unless found already. */
    const double *quantities, *faultless_quantities;
    ih_fit_check *checks;
    size_t check_count;

    ih_curves curves;
    struct ih_refinement *refinement; /* while it is sampled, if a finer problem may take over */
    ih_meter *meter;                  /* may be NULL */
    ih_findings findings;             /* empty until ih_fit_explain */
} ih_fit;

/* Fits the problem's data file, or simulated readings if its case asks for them. */
int ih_fit_run(ih_fit *self, const ih_problem *problem, ih_meter *meter, ih_pool *pool,
               ih_error *error);
/* Makes the true readings those that such a case fits, and returns them. */
double *ih_fit_add_simulated_noise(const ih_problem *problem, double *readings);
/* Adds the findings to a finished fit. */
void ih_fit_explain(ih_fit *self, ih_pool *pool);
/* The part of a run that fills the sampler, the draws, their summaries and the distrust. */
int ih_fit_sample(ih_fit *fit, ih_meter *meter, ih_pool *pool, ih_error *error);
/* Why these summaries cannot be trusted, or NULL. */
const char *ih_distrust(size_t count, const char *const *names, const ih_summary *summaries,
                        ih_pool *pool);
void ih_fit_warn(ih_fit *self, const char *warning, ih_pool *pool);
void ih_fit_note(ih_fit *self, const char *note, ih_pool *pool);
void ih_fit_report(ih_fit *self, const char *fault, ih_pool *pool);
/* IH_UNTRUSTED, with the reason, after a misfit or draws that did not converge. */
int ih_fit_verdict(const ih_fit *self, ih_error *error);
/* Needs the predicted readings. */
void ih_fit_check_residuals(ih_fit *self, ih_pool *pool);
/* Adds the warnings that the draws and residuals call for. */
void ih_fit_criticise(ih_fit *self, ih_pool *pool);
void ih_fit_print(const ih_fit *self, FILE *file);
/* As many significant digits of a value as reach the second digit of its sd. */
int ih_digits(double value, double sd);

/* What the draws say of one fault's first coefficient, where it is present. */
typedef struct {
    double count, mean, squares;
} ih_fault_size;

/* powers.c: for each input, the power from 0 (its logarithm) to 1 in which the faults move it. */
double *ih_fit_linear_powers(const ih_fit *self, ih_pool *pool);
/* spread.c: moves the draws by the facts and faults, and gives them a column for each fact. */
void ih_fit_spread(ih_fit *self, ih_pool *pool);
/* found.c: the sentences, from a size for each fault of the catalogue. */
void ih_fit_name_faults(ih_fit *self, const ih_fault_size *sizes, ih_pool *pool);
/* judgement.c: lists the checks, and sets the misfit if the answer fails them or means nothing. */
void ih_fit_judge_answer(ih_fit *self, ih_pool *pool);

/* modes.c: a copy whose summaries, and those of its derived quantities, are of that mode alone. */
ih_fit ih_fit_of_mode(const ih_fit *self, size_t mode, ih_pool *pool);

/* bands.c */
int ih_fit_predict(ih_fit *self, ih_pool *pool, ih_error *error);
int ih_fit_find_histories(ih_fit *self, size_t places, ih_pool *pool, ih_error *error);

/* nuisances.c */
/* Rather than of a sensor, the noise or a prior. */
bool ih_is_of_model(const ih_unknown *unknown);
/* Whether its prior is so narrow that it must state a measurement, rather than ignorance. */
bool ih_is_stated_input(const ih_problem *problem, const ih_unknown *unknown);
/* Whether a fitted problem's readings depend on that coordinate. */
bool ih_is_input_or_fact(const ih_problem *problem, size_t coordinate);
bool ih_fit_is_mostly_prior(const ih_fit *self, size_t coordinate);
/* The bound that the lowest or highest 2.5 % of the draws are squeezed against, or NaN. */
double ih_fit_pressed_bound(const ih_fit *self, size_t coordinate);
/* A fit without inputs has none, unless `always`. */
void ih_fit_draw_up_budget(ih_fit *self, bool always, ih_pool *pool);
/* Takes the budget of the faultless draws, and adds a line for the rest of the variance. */
void ih_fit_add_discrepancy(ih_fit *self, const ih_findings *faultless, ih_pool *pool);

/* combinations.c: warns of each, and returns for each coordinate whether it is in one. */
bool *ih_fit_find_combinations(ih_fit *self, ih_pool *pool);

#endif
