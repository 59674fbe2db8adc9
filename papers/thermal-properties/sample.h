/* One sample's logs, measured or simulated, and their mean. */
#ifndef THESIS_SAMPLE_H
#define THESIS_SAMPLE_H

#include "papers/thermal-properties/method.h"

typedef struct {
    const ih_problem *problem;
    bool simulated;
    size_t count;
    run *runs; /* the mean run follows the last */
    misfit *misfits;
} sample;

/* The study's inputs are the case, then the logs or the results of the program that simulated them.
 */
sample sample_read(ih_study *study);
/* The tables of the mean run: its spread, its sensitivities, and its fit at these properties. */
void sample_plot(ih_study *study, const sample *self, properties fitted);

#endif
