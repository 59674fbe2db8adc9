/* One sample's logs, measured or simulated, and their mean. */
#ifndef THESIS_SAMPLE_H
#define THESIS_SAMPLE_H

#include "papers/thermal-properties/method.h"

enum { RUNS = 36 };

/* The logged flux from one row of `layout` to the next. */
double flux_level(const ih_block *block, const ih_layout *layout, size_t row);
/* The case's run without noise. As in a log, its flux is constant from row to row. */
run exact_run(const ih_problem *problem, ih_pool *pool);
/* The same with the case's noise, and a gauge that is off by a factor of sd `gauge_sd`. */
run noisy_run(const ih_problem *problem, const run *exact, double gauge_sd, ih_random *random,
              ih_pool *pool);

typedef struct {
    size_t count;
    run *runs; /* the mean run follows the last */
    misfit *misfits;
} sample;

sample sample_simulate(const ih_problem *problem, const run *exact, const model_table *table,
                       double gauge_sd, ih_random *random, ih_pool *pool);
/* The logs are the study's inputs from `first` on; its input 0 is the case. */
sample sample_read(ih_study *study, size_t first, double lag);
/* The tables of the mean run: its spread, its sensitivities, and its fit at these properties. */
void sample_plot(ih_study *study, const sample *self, properties fitted);

#endif
