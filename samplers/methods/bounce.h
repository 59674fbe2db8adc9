/* A Gaussian inside a box, by exact Hamiltonian motion (Pakman and Paninski 2014): the point moves
 * for a quarter period about the mean, and bounces off every wall that it meets. */
#ifndef IH_BOUNCE_H
#define IH_BOUNCE_H

#include "samplers/posterior/prior.h"

/* `root` is the Cholesky factor of the precision. Returns false, leaving x as it was, when the path
 * bounces too often to follow. */
bool ih_bounce(size_t n, const double *root, const double *mean, const ih_coordinate *box,
               ih_random *random, double *x);

#endif
