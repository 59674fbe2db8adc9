/* One pass over a group's readings: its columns are whitened, and multiplied with each other. */
#ifndef IH_PRODUCTS_H
#define IH_PRODUCTS_H

#include "samplers/surrogate/structure.h"

typedef struct {
    const ih_structure *structure;
    const double *values; /* the shared columns, one after another */
    size_t columns;
    bool locals; /* whether the local inputs' columns follow them */
} ih_multiplicands;

/* How many numbers the next function writes. */
size_t ih_products_size(ih_multiplicands from, const ih_group *group);
/* For a slow part of `ratio` times the noise's scale. The layout is that of ih_gram. The products
 * are multiplied by the geometric mean of the innovations' variances, whose logarithm comes last:
 * so scaled, they vary no faster than the likelihood does. */
void ih_products(ih_multiplicands from, const ih_group *group, double ratio, double shape,
                 double *products);

#endif
