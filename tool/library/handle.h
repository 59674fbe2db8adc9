/* What an `invheat *` points to. */
#ifndef IH_HANDLE_H
#define IH_HANDLE_H

#include "tool/external/external.h"
#include "tool/library/invheat.h"

#include <locale.h>

/* The caller's function, as a model. */
typedef struct {
    invheat_model *function; /* NULL when the model is a case file's */
    void *context;
    locale_t locale; /* that the function is called in */
    double *observed;
    ih_key *keys;
    size_t *counts; /* of the values of each key */
    size_t dimension;
    bool linear;
    bool *linear_keys; /* by key, as the caller has said */
    invheat_derivatives *derivatives;
    const atomic_bool *stopped;
    size_t rows, sensors;
    const double *times; /* NULL when the rows are only numbered */
    ih_model model;
} ih_own_model;

struct invheat {
    ih_pool pool;
    ih_own_model own;
    ih_case source;
    const char **data;
    size_t data_count, threads;
    ih_solver_options solver;
    atomic_bool stopped;
    int fault; /* the first in setting up */
    ih_error error;

    /* Of the last run. It has its own copy of the case, which later settings leave alone. */
    ih_pool run_pool;
    ih_case run_source;
    ih_problem problem;
    ih_fit fit;
    bool fitted;
};

invheat *ih_handle_new(void);
/* Returns the first fault of all. */
int ih_handle_keep(invheat *self, int status);
/* Refuses a handle of invheat_open. */
int ih_handle_require_own(invheat *self, const char *call);
int ih_handle_put(invheat *self, const char *section, const char *key, const char *value);
/* own_solve.c: the model's calls. */
int ih_own_solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error);
int ih_own_solve_near(size_t count, const ih_solve_task *tasks, ih_error *error);
/* Opens self->problem from self->run_source, for a handle of invheat_new. */
int ih_handle_open_own(invheat *self, locale_t locale);
/* Marks the keys that are linear together. False if none is, or all are. */
bool ih_find_linear_keys(const ih_problem *problem, ih_key *keys);
/* NULL when the last run has no such derived quantity. */
const ih_derived_estimate *ih_handle_derived(const invheat *self, const char *name);

#endif
