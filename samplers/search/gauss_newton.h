/* Gauss-Newton in a trust region, by variable projection: the linear inputs go to their mode at
 * every point tried (Golub and Pereyra 1973). The coordinates of the noise and of the prior go to
 * their marginal mode. */
#ifndef IH_GAUSS_NEWTON_H
#define IH_GAUSS_NEWTON_H

#include "samplers/surrogate/conditional.h"

typedef struct {
    double *x;
    double density;  /* with the prior's Gaussian; -inf where there is no answer */
    double marginal; /* of the coordinates that are no inputs, by the linearisation */
    double *root;    /* L, where L L' is the precision of the nonlinear inputs' steps */
    double squares;  /* of the whitened residuals */
    size_t arrivals; /* how many further searches have ended there */
} ih_peak;

typedef struct {
    ih_peak *items; /* the highest first */
    size_t count;
    bool crowded;    /* there are more than these */
    double left_out; /* the density of the highest of those */
} ih_peaks;

/* Puts a peak in the place of a lower one, or at `count`. The list stays in order, and drops what
 * becomes negligible or finds no room. */
void ih_peaks_put(ih_peaks *self, size_t place, ih_peak peak);

/* Projects the linear inputs of x out, and returns the density there. */
double ih_project_linear(const ih_structure *structure, double *x);
/* A search that nears one of the `known` peaks, if any are given, returns that one. One that gains
 * too slowly to rival them is given up, with a density of -inf. */
ih_peak ih_gauss_newton(const ih_structure *structure, const double *start, const ih_peaks *known,
                        ih_pool *pool);
/* From the peak to x, in the peak's sds. */
double ih_peak_distance(const ih_peak *self, const ih_structure *structure, const double *x);

/* Moves the coordinates that are no inputs to their mode under a linearisation. False when there is
 * none that a search does not refit as it goes. */
bool ih_fit_hyperparameters(ih_columns *columns, bool widely);
/* Whether a search refits each sd of white noise as it goes. Beside a function's many nodes, that
 * could drive the sd to zero. */
static inline bool ih_refits_noise(const ih_structure *structure)
{
    return structure->forward->prior->roughness_count == 0;
}

/* Searches from the forward model's guess, or from `start` if that is not NULL. A thorough search
 * goes on from draws of the prior, and along each sensor's place. */
ih_peaks ih_find_peaks(const ih_structure *structure, const double *start, bool thorough,
                       ih_pool *pool);

#endif
