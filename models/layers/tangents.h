/* Carries the small differences of nearby bodies along with a solution's own steps. To first order
 * a difference S obeys dS/dt = J S + (the other body's rate - this one's), with the one Jacobian J,
 * so a factorisation serves all of them. */
#ifndef IH_LAYERS_TANGENTS_H
#define IH_LAYERS_TANGENTS_H

#include "models/layers/march.h"

typedef struct ih_tangents ih_tangents;

ih_tangents *ih_tangents_make(const ih_solution *base, ih_pool *pool);
/* False if it cannot follow the base, because its drives turn at other times or it has another
 * number of elements. Both must be at their start. */
bool ih_tangents_add(ih_tangents *self, const ih_solution *other, ih_pool *pool);
/* Reads the others' rows as the base marches. */
ih_step_watcher ih_tangents_watcher(ih_tangents *self);

#endif
