/* Steps a nonlinear body through its log, choosing each step by its error. */
#ifndef IH_LAYERS_MARCH_H
#define IH_LAYERS_MARCH_H

#include "models/layers/start.h"
#include "models/layers/stations.h"
#include "models/layers/step.h"

/* Sees each accepted step, of which the first `share` counts. It holds the rows of those stations.
 */
typedef struct {
    void (*see)(void *context, const ih_step *step, double share, const ih_stations *stations);
    void *context;
} ih_step_watcher;

/* Reads the remaining rows. `roughness` is how far the mesh was from resolving the temperatures:
 * the largest last term of an element's Chebyshev series, as a share of their range. The watcher
 * may be zeroed. */
int ih_march(ih_solution *solution, ih_step_watcher watcher, double *roughness, ih_pool *pool,
             ih_error *error);

#endif
