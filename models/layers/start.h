/* A body on its mesh, at time 0: where both solvers begin. */
#ifndef IH_LAYERS_START_H
#define IH_LAYERS_START_H

#include "models/layers/probe.h"

typedef struct {
    const ih_layers_log *log;
    ih_balance *balance;
    ih_probe *probes;
    ih_nodal *temperature;
    double *readings;
    size_t row; /* the first that is still to be read */
} ih_solution;

/* Also reads the rows at time 0. */
int ih_solution_start(ih_solution *self, const ih_layers *body, const ih_layers_log *log, int level,
                      double *readings, ih_pool *pool, ih_error *error);

#endif
