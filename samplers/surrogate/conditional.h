/* The Gaussian of the collapsed inputs given the other coordinates, and its integral. Offsets and
 * drifts are eliminated sensor by sensor, so the cost is linear in the sensors. */
#ifndef IH_CONDITIONAL_H
#define IH_CONDITIONAL_H

#include "samplers/surrogate/gaussian_prior.h"
#include "samplers/surrogate/grams.h"

/* The posterior, with columns in place of the model and a Gaussian in place of part of the prior.
 */
typedef struct {
    const ih_columns *columns;
    ih_grams *grams;
    ih_gaussian_prior prior;
} ih_surrogate;

ih_surrogate ih_surrogate_make(const ih_columns *columns, bool lattice, ih_pool *pool);
/* Its posterior of all the coordinates, with the true prior, for any other sampler. */
ih_target ih_surrogate_target(const ih_surrogate *self);

typedef struct {
    const ih_surrogate *surrogate;
    /* Optional, for a search: the precision that holds each shared step near its anchor. */
    const double *holds, *anchors;
    double *form;        /* of the exponent, in (1, shared steps) */
    double *root, *half; /* L, with the shared steps' precision L L'; their mean is -half / L' */
    double *local_rows;  /* the same for each local step, given the shared ones */
    size_t local_width;
    double *amplitudes, *steps, *work;
    double log_peak;   /* of the likelihood times that Gaussian, at their mode */
    double log_volume; /* their integral over their peak */
} ih_conditional;

ih_conditional ih_conditional_make(const ih_surrogate *surrogate, ih_pool *pool);
/* The log posterior density of the coordinates of x that are not collapsed; -inf where impossible.
 */
double ih_conditional_factor(ih_conditional *self, const double *x);
/* Then sets the collapsed inputs of x, from one standard normal each; NULL gives their mode. */
void ih_conditional_draw(ih_conditional *self, const double *normals, double *x);
/* Then gives the surrogate's log likelihood there. */
double ih_conditional_log_likelihood(const ih_conditional *self, const double *normals,
                                     const double *x);
/* Between the modes of two that were factored with one precision, in its sds. */
double ih_conditional_distance(const ih_conditional *self, const ih_conditional *other);

#endif
