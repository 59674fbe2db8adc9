/* One run of the experiment, and its two misfits: of the ratio of two rises (Eq. 4.17), and of the
 * rises themselves (Eq. 4.18). The model is solved once on a grid of diffusivities; rises are
 * proportional to flux over k, so that gives both misfits anywhere without another solve. */
#ifndef THESIS_MISFIT_H
#define THESIS_MISFIT_H

#include "models/block/block.h"
#include "tool/problem/problem.h"

/* Neighbours on the grid are 3 % apart. */
enum { SENSORS = 2, GRID = 160 };

typedef struct {
    double alpha, k;
} properties;

/* The uniform priors of section 6.3. */
extern const properties least, most;
/* The thermocouples' uncertainty, in K. */
extern const double uncertainty;

typedef struct {
    ih_block block; /* with the flux as logged: its flux_scale is the gauge's error */
    ih_layout layout;
    double *rises; /* rows x SENSORS */
} run;

/* The rises count from each sensor's mean up to t = 0. */
run run_of(ih_block block, ih_layout layout, const double *readings, ih_pool *pool);
/* What the model gives for a run at these properties. */
double *run_model(const run *self, properties at, ih_pool *pool);

/* The readings that are fitted, as indices into a run's rises, and the model at each. */
typedef struct {
    size_t pairs, *near, *far; /* sensor 1 at t1, and sensor 2 at t2 = t1 + lag */
    size_t count, *used;
    double *ratios; /* GRID x pairs */
    double *rises;  /* GRID x count, for k = 1 and a flux_scale of 1 */
} model_table;

/* It serves every run that has the same times, gaps and flux, apart from flux_scale. */
const model_table *model_tabulate(const run *subject, double lag, ih_pool *pool);

typedef struct {
    const model_table *table;
    double flux_scale;
    double *measured; /* the rises that are used */
    double of_ratio[GRID];
} misfit;

misfit misfit_of(const run *subject, const model_table *table, ih_pool *pool);
/* The sum of squares in Eq. 4.17, for alpha within the uniform prior. */
double ratio_misfit(const misfit *self, double alpha);

/* The sum of squares in Eq. 4.18 at one alpha is (model / k - 2 cross) / k + measured. */
typedef struct {
    double model, cross, measured;
} rise_sums;

rise_sums rise_sums_at(const misfit *self, double alpha);
/* The two steps' best fit, free of sampling error. */
properties best_fit(const misfit *self);

#endif
