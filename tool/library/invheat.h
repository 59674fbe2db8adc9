/* invheat's samplers and diagnostics, for a case file or a model of your own.
 * Compile with `pkg-config --cflags --libs invheat`. docs/library.md has examples.
 *
 * A call that returns int gives 0, or one of the statuses below with its cause in invheat_message.
 * A fault in setting up is kept, and invheat_run returns it too, so one check is enough. */
#ifndef INVHEAT_H
#define INVHEAT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    INVHEAT_OK = 0,
    INVHEAT_FAILED = 1,
    INVHEAT_BAD_INPUT = 2,
    INVHEAT_UNTRUSTED = 3 /* there are draws, but they did not converge, or the model misfits */
};

typedef struct invheat invheat;

/* Fills `readings`, row by row, for the unknowns in the order they were added. Returns 0, or
 * anything else where the model has no answer. It is called from several threads at once. */
typedef int invheat_model(void *context, const double *unknowns, double *readings);

/* Like it, but also fills `derivatives`: for each unknown value in turn, those of all the readings.
 */
typedef int invheat_derivatives(void *context, const double *unknowns, double *readings,
                                double *derivatives);

/* Copies `observed`: `rows` rows of `sensors` readings, NaN where missing. The sensors are named
 * y1, y2 and so on. Never NULL; running out of memory ends the process. */
invheat *invheat_new(invheat_model *model, void *context, size_t rows, size_t sensors,
                     const double *observed);
/* Reads a case file, to fit it as `invheat fit` does. Never NULL. */
invheat *invheat_open(const char *path);
void invheat_free(invheat *self);

/* Adds a number or, for a count above 1, a vector NAME.1, NAME.2 and so on. The prior is written as
 * under [unknowns] in a case file, such as "loguniform 1 100" or "tv auto". The search for the
 * posterior's mode starts from `guess`, among other places. Only after invheat_new. */
int invheat_unknown(invheat *self, const char *name, size_t count, double guess, const char *prior);
/* A setting of a case file: "noise.sigma=0.1", "unknowns.sigma=loguniform 0.01 1",
 * "sampler.method=smc", "sampler.seed=2". After invheat_open, any that --set takes. */
int invheat_set(invheat *self, const char *setting);
/* As --data: the files, one a call, take the place of the case's own. NULL forgets those given so
 * far. Only after invheat_open. */
int invheat_data(invheat *self, const char *path);
/* Promises that the readings are affine in the unknowns, which admits the exact and Gibbs samplers
 * and calls the model once for each unknown. Only after invheat_new. */
void invheat_linear(invheat *self);
/* Says the same of one unknown, given the others. The unknowns are then not probed for it, and only
 * those that are named are taken as linear. */
int invheat_linear_in(invheat *self, const char *name);
/* Copies the rows' times, in seconds, which must ascend. Faults are then weighed as for a built-in
 * model, and "instruments." and "data.window" can be set. Only after invheat_new. */
int invheat_times(invheat *self, const double *times);
/* A name for each sensor, of letters, digits and _. Only after invheat_new. */
int invheat_sensors(invheat *self, const char *const *names);
/* Spares the calls for differences. It gets the model's context. Only after invheat_new. */
int invheat_jacobian(invheat *self, invheat_derivatives *derivatives);
/* As --solver, --solves and --solver-timeout; NULL and 0 leave the last two as they are by default.
 * Only after invheat_open. */
int invheat_solver(invheat *self, const char *program, const char *folder, double timeout);
/* 0, the default, is as many as OpenMP offers. The draws do not depend on it. */
void invheat_threads(invheat *self, size_t threads);

/* Samples the posterior. It may be called again after further settings. */
int invheat_run(invheat *self);
/* May be called from another thread, from a signal's handler or from the model. The present or next
 * run then calls the model no more, and returns INVHEAT_FAILED. */
void invheat_stop(invheat *self);

/* The rest are for after a run, and what they return lasts until the next. */

/* The variables of summary.csv that follow lp__, in order; NULL past the last. */
const char *invheat_variable(const invheat *self, size_t index);
/* A cell of summary.csv: the column is mean, sd, q2.5, q50, q97.5, mcse_mean, ess_bulk, ess_tail
 * or rhat. NaN for an unknown name. */
double invheat_summary(const invheat *self, const char *variable, const char *column);
/* A variable's draws, chain after chain, with their number in *count; NULL for an unknown name. */
const double *invheat_draws(invheat *self, const char *variable, size_t *count);
size_t invheat_chains(const invheat *self);
/* The variables of derived.csv, which the two calls above also take; NULL past the last. */
const char *invheat_derived(const invheat *self, size_t index);
/* The quantities of histories.csv; NULL past the last. */
const char *invheat_history_name(const invheat *self, size_t index);
/* A value for each row of the readings, with their number in *count. The column is time, mean, q2.5
 * or q97.5. NULL for an unknown name. */
const double *invheat_history(invheat *self, const char *name, const char *column, size_t *count);
/* The inputs of budget.csv, of which "noise" is the last; NULL past it, or if there is none. */
const char *invheat_input(const invheat *self, size_t index);
/* A cell of budget.csv: the column is sensitivity, contribution or percent. NaN if it has none. */
double invheat_budget(const invheat *self, const char *variable, const char *input,
                      const char *column);
/* From a tempered sampler, else NaN. Its standard error goes to *error, unless that is NULL. */
double invheat_log_evidence(const invheat *self, double *error);
/* NULL past the last. */
const char *invheat_warning(const invheat *self, size_t index);
/* What was skipped or assumed in reading the data, then what the fit found; NULL past the last. */
const char *invheat_note(const invheat *self, size_t index);
/* The files of `invheat fit --no-plots`. */
int invheat_write(invheat *self, const char *folder);

const char *invheat_message(const invheat *self);
const char *invheat_version(void);

#ifdef __cplusplus
}
#endif

#endif
