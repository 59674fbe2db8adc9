/* The thermal modes of developed laminar flow between parallel plates, on 0 <= Y <= 1:
 *   phi'' + rate U(Y) phi = 0,   phi' = B phi at Y = 0,   phi' = -B phi at Y = 1,
 * by Galerkin's method on Legendre polynomials. The integral of U phi_j phi_k is 1 or 0. */
#ifndef IH_CHANNEL_MODES_H
#define IH_CHANNEL_MODES_H

#include "common/pool.h"

enum { IH_CHANNEL_MODE_LIMIT = 256 };

typedef struct {
    size_t count;
    double *rates;        /* ascending */
    double *coefficients; /* row k: mode k in Legendre polynomials of 2 Y - 1 */
} ih_channel_modes;

/* U(Y), whose mean is 1. The slip length is in channel widths, 0 for no slip. */
double ih_channel_velocity(double slip, double y);
int ih_channel_modes_init(ih_channel_modes *self, size_t count, double slip, double biot,
                          ih_pool *pool, ih_error *error);
/* The value of every mode at Y. */
void ih_channel_modes_at(const ih_channel_modes *self, double y, double *values);

#endif
