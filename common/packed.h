/* A matrix laid out for many products with vectors, as in a chain's inner loop, where a call to
 * BLAS costs more than the arithmetic. The zeros of a triangular matrix are skipped. */
#ifndef IH_PACKED_H
#define IH_PACKED_H

#include "common/pool.h"

typedef struct {
    size_t rows, columns;
    double *panels;
    size_t (*spans)[2]; /* the columns of each panel that are not all zero */
} ih_packed;

ih_packed ih_packed_make(size_t rows, size_t columns, const double *matrix, ih_pool *pool);
void ih_packed_refill(ih_packed *self, const double *matrix);
/* y = offset + A x */
void ih_packed_apply(const ih_packed *self, const double *offset, const double *x, double *y);

#endif
