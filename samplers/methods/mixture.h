/* A linear model's posterior as a mixture of Gaussians. A Laplace density is a normal one whose
 * variance is exponential (Park and Casella 2008), so given one stiffness for each difference, the
 * weights and the noise sd, the unknowns are Gaussian, within whatever bounds they have. */
#ifndef IH_MIXTURE_H
#define IH_MIXTURE_H

#include "samplers/posterior/gaussian.h"

typedef struct {
    const ih_target *target;
    size_t n;
    ih_quadratic data;  /* of the likelihood: at unit noise scale, or at the latest noise drawn */
    ih_quadratic fixed; /* of the prior's Gaussian factors, and the ridge */
    /* The precision of a faint normal factor on each coordinate with two bounds. It keeps the
     * Gaussian proper where the data say nothing; the sampler divides it out again. */
    double *ridge;
    bool bounded;
} ih_mixture;

/* One Gaussian of the mixture. */
typedef struct {
    double *stiffness; /* of each total-variation difference, over the weight squared */
    double *root;      /* the Cholesky factor of the precision */
    double *mean;
    double log_mass; /* of its integral, over its density at the point it was built on */
} ih_component;

ih_mixture ih_mixture_make(const ih_target *target, ih_pool *pool);
ih_component ih_component_make(const ih_mixture *mixture, ih_pool *pool);
/* Draws the stiffnesses given all of x. */
void ih_component_draw(ih_component *self, const ih_mixture *mixture, const double *x,
                       ih_random *random);
/* Factors the Gaussian for the weights and noise scale in x. False when it is improper. */
bool ih_component_factor(ih_component *self, const ih_mixture *mixture, const double *x);
/* The log of one factor's Gaussian form at x, weight's power included. */
double ih_component_log_factor(const ih_component *self, const ih_roughness *factor,
                               const double *x);
double ih_mixture_log_ridge(const ih_mixture *self, const double *x);

#endif
