/* A group's products as functions of its slow part's size and shape: cubic interpolation on a
 * lattice, whose nodes are computed when first needed. Safe to use from several threads. */
#ifndef IH_LATTICE_H
#define IH_LATTICE_H

#include "samplers/surrogate/products.h"

typedef struct ih_lattice ih_lattice;

/* Spaced for the likelihood of `residuals` near x. The nodes go in `nodes`, which it then owns. */
ih_lattice *ih_lattice_make(ih_multiplicands from, const ih_group *group, const double *x,
                            const double *residuals, ih_pool *nodes);
/* As ih_products. */
void ih_lattice_products(ih_lattice *self, double ratio, double shape, double *products);

#endif
