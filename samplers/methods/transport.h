/* A triangular transport map (Parno and Marzouk 2018), which makes curved ridges straight and
 * funnels even. With the coordinates ranked from the widest to the narrowest,
 *     z_i = m_i(y_1 .. y_(i-1)) + exp(s_i(y_1 .. y_(i-1))) y_i,
 * where m_i and s_i are sparse polynomials that are fitted to a chain's states. */
#ifndef IH_TRANSPORT_H
#define IH_TRANSPORT_H

#include "common/pool.h"

#include <stdbool.h>

typedef struct {
    size_t dimension;
    bool curved; /* else y is z */
    struct ih_transport_row *rows;
} ih_transport;

ih_transport ih_transport_make(size_t dimension, ih_pool *pool);
/* From `count` successive states, a state to a row. Widths are compared in the `units`. */
void ih_transport_learn(ih_transport *self, size_t count, const double *states,
                        const double *units);
/* Both return ln det dz/dy. */
double ih_transport_apply(const ih_transport *self, const double *y, double *z);
double ih_transport_invert(const ih_transport *self, const double *z, double *y);

#endif
