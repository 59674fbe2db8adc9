/* The thesis's two steps: diffusivity from the ratio of two rises (Eq. 4.17), then conductivity
 * from the rises themselves (Eq. 4.18), each by prior draws or by a Markov chain. */
#ifndef THESIS_METHOD_H
#define THESIS_METHOD_H

#include "models/block.h"
#include "study/paper/trial.h"

enum { RUNS = 36, SENSORS = 2, GRID = 160, BURN_IN = 50 };

typedef struct {
    ih_block block; /* with this run's flux */
    ih_layout layout;
    double *rises; /* rows x SENSORS */
} run;

/* The rises count from each sensor's mean up to t = 0. */
run run_of(const ih_problem *problem, const double *readings, ih_pool *pool);
/* What the model gives for a run at these properties. */
double *run_model(const run *self, double alpha, double k, ih_pool *pool);

/* A run's sums of squares on a grid of diffusivities. Rises are proportional to 1 / k, so these
 * give both misfits anywhere without another solve. */
typedef struct {
    double ratio[GRID], cross[GRID], model[GRID], measured;
} misfit;

void misfit_tabulate(misfit *self, const run *subject);

typedef struct {
    double mean, map, variance;
    size_t count;
    double *values, *log_densities; /* of the draws or states */
} estimate;

typedef struct {
    estimate alpha, k;
} estimates;

typedef struct {
    double alpha, k;
} properties;

typedef struct {
    size_t states;
    properties start, prior;
    double spread; /* the prior's sd, and the step's, over its mean */
} chain_settings;

estimates estimate_offline(const misfit *self, size_t draws, ih_random *random, ih_pool *pool);
estimates estimate_by_chain(const misfit *self, chain_settings settings, uint64_t seed,
                            ih_pool *pool);
/* The two steps' best fit, free of sampling error. */
properties estimate_exactly(const misfit *self);
/* Tables 6.7 and 6.13, as a case gives them. */
chain_settings chain_settings_of(const ih_problem *problem);

#endif
