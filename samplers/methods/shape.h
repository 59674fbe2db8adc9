/* The frame in which the general samplers step. A point x has free coordinates z (the logarithm of
 * x where its prior spans decades) and white coordinates w, with z = centre + L w. */
#ifndef IH_SHAPE_H
#define IH_SHAPE_H

#include "common/packed.h"
#include "samplers/diagnostics/draws.h"

typedef struct {
    size_t dimension;
    double *centre;
    double *lower; /* L, the Cholesky factor of the covariance of z */
    double *inverse;
    ih_packed colouring; /* L again */
} ih_shape;

/* All zeros, until it is set. */
ih_shape ih_shape_make(size_t dimension, ih_pool *pool);
/* Uncorrelated, with the prior's centres and spreads. */
ih_shape ih_shape_of_prior(const ih_prior *prior, ih_pool *pool);
/* Moves to a covariance estimated from `evidence` independent points. The old shape, times
 * old_scale, counts as a few more points; that keeps the result positive definite without a jitter
 * that would depend on units. */
void ih_shape_update(ih_shape *self, const double *covariance, double evidence, double old_scale);
/* The same from the points' free coordinates, and moves the centre to their mean. */
void ih_shape_learn(ih_shape *self, size_t count, const double *points, double evidence,
                    double old_scale);
/* The mean of the draws, and their covariance times `stretch` squared. */
void ih_shape_fit(ih_shape *self, const ih_prior *prior, const ih_draws *draws, double stretch);
void ih_shape_set_diagonal(ih_shape *self, const double *spreads);
/* After L has been written to. */
void ih_shape_refresh(ih_shape *self);
void ih_shape_whiten(const ih_shape *self, const double *z, double *w);
void ih_shape_colour(const ih_shape *self, const double *w, double *z);

void ih_to_free(const ih_prior *prior, const double *x, double *z);
/* Returns the log of the Jacobian dx/dz. */
double ih_from_free(const ih_prior *prior, const double *z, double *x);

/* Proposes white coordinates: a random walk of the given scale, or, for scale 0, an independence
 * proposal from a Student-t density. Returns the log of the Hastings ratio. */
double ih_propose_white(size_t dimension, const double *w, double scale, ih_random *random,
                        double *proposed);
/* The best scale and acceptance rate of a random walk on a Gaussian (Roberts et al. 1997). */
double ih_walk_scale(size_t dimension);
double ih_walk_acceptance(size_t dimension);

#endif
