/* A rectangular block, heated on a rectangle of its face y = size[1] and losing heat through every
 * face to surroundings at its initial temperature (Santos Junior 2022, chapter III, with losses
 * added). Rows are times; a sensor is a place (x, y, z). */
#ifndef IH_BLOCK_H
#define IH_BLOCK_H

#include "models/layout.h"
#include "models/profile.h"

typedef struct {
    double size[3];
    double heater[4]; /* x1 x2 z1 z2 */
    double k, alpha, h, initial;
    ih_profile flux;
    double flux_scale;
    double from, until; /* the flux is 0 outside these times */
} ih_block;

/* Accurate to 1e-6 of the heated face's peak rise. */
void ih_block_solve(const ih_block *self, const ih_layout *layout, double *readings);

#endif
