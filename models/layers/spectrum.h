/* The eigenvalues of a small symmetric matrix, and a few vectors in the basis of its eigenvectors.
 * Never forming those makes it several times faster than LAPACK at these sizes. */
#ifndef IH_LAYERS_SPECTRUM_H
#define IH_LAYERS_SPECTRUM_H

#include "common/pool.h"
#include "models/layers/element.h"

/* Rows are padded with zeros to whole vectors. */
typedef struct {
    size_t size, width; /* of the matrix; vectors in one of its rows */
    ih_nodal *matrix;
    size_t carried_width;
    ih_nodal *carried; /* `size` rows; each column is one of the vectors */
    double *values;
} ih_spectrum;

IH_INLINE size_t ih_vectors_for(size_t count)
{
    return (count + IH_NODES - 1) / IH_NODES;
}

ih_spectrum ih_spectrum_make(size_t size, size_t carried, ih_pool *pool);
/* Destroys the matrix. Row i of `carried` then belongs to value i; they are in no order. */
bool ih_spectrum_find(ih_spectrum *self, ih_pool *pool);

#endif
